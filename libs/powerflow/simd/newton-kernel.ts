// Newton's iteration in the kernel. All networks of a thread take turns in one memory, since making
// a memory costs more than a solve of a thousand buses.
import { BlockLu } from '../block-lu.js';
import type { Newton, NewtonSteps } from '../newton.js';
import { Kernel } from './kernel.js';
import { LargeLu } from './large-lu.js';

/** With fewer nodes, copying them in costs more than it saves. */
const LEAST_NODES = 50;
/** Below this angle, the series in `moveNodes` is exact to rounding. */
const LARGE_TURN = 0.8;

let shared: WeakRef<Kernel> | undefined;

function emptyKernel(bytes: number): Kernel | undefined {
  let kernel = shared?.deref();
  if (kernel?.reuse(bytes)) return kernel;
  kernel = Kernel.create(2 * bytes);
  if (kernel) shared = new WeakRef(kernel);
  return kernel;
}

export class NewtonKernel implements NewtonSteps {
  readonly lu: BlockLu;
  /** By entry of the admittance matrix: its weights in B′ and B″, for `factorDecoupled`. */
  readonly weights: Float64Array;
  private readonly large: LargeLu;
  private readonly voltage: Float64Array;
  private readonly scheduled: Float64Array;
  private readonly vm: Float64Array;
  private readonly va: Float64Array;
  /** The size and the addresses with which the loops of assembly/newton.ts begin. */
  private readonly network: number[];

  /** Good until the next call, and while the admittances and the kinds of node stay as they are. */
  static borrow(newton: Newton): NewtonKernel | undefined {
    const { size, pattern, neighbour } = newton.network;
    if (size < LEAST_NODES) return undefined;
    const kernel = emptyKernel(
      LargeLu.bytesFor(pattern) + 2048 + 72 * size + 36 * neighbour.length,
    );
    return kernel && new NewtonKernel(kernel, newton);
  }

  private constructor(
    private readonly kernel: Kernel,
    private readonly newton: Newton,
  ) {
    const { size, pattern, start, neighbour, own, mutual, kind } = newton.network;
    this.large = new LargeLu(kernel, pattern);
    this.large.work.fill(0);
    this.lu = new BlockLu(pattern, this.large);
    this.voltage = kernel.doubles(2 * size);
    this.scheduled = kernel.doubles(2 * size);
    this.vm = kernel.doubles(size);
    this.va = kernel.doubles(size);
    this.weights = kernel.doubles(mutual.length);
    const copies = [start, neighbour, own, mutual, kind].map((array) => kernel.copy(array));
    this.network = [size, ...copies, this.voltage.byteOffset];
  }

  measure(): number {
    const { newton, scheduled } = this;
    const { x } = this.large;
    this.voltage.set(newton.voltage);
    scheduled.set(newton.network.scheduled);
    const worst = this.kernel.loops.measureNodes(
      ...this.network,
      scheduled.byteOffset,
      x.byteOffset,
    );
    newton.mismatch.set(x);
    return worst;
  }

  advance(): void {
    const { newton, vm, va, voltage } = this;
    if (newton.remote) return newton.advance();
    const { x } = this.large;
    x.set(newton.mismatch);
    vm.set(newton.vm);
    va.set(newton.va);
    voltage.set(newton.voltage);
    const addresses = [x.byteOffset, vm.byteOffset, va.byteOffset, voltage.byteOffset];
    let left = this.kernel.loops.moveNodes(vm.length, ...addresses, LARGE_TURN);
    for (let node = 0; left > 0; node++) {
      if (Math.abs(x[2 * node]) < LARGE_TURN) continue;
      voltage[2 * node] = vm[node] * Math.cos(va[node]);
      voltage[2 * node + 1] = vm[node] * Math.sin(va[node]);
      left--;
    }
    newton.vm.set(vm);
    newton.va.set(va);
    newton.voltage.set(voltage);
  }

  /** Takes the place of `lu`'s factors. */
  factorDecoupled(): Pick<BlockLu, 'solve'> {
    const { loops } = this.kernel;
    const { x, at } = this.large;
    const [size, start, neighbour, own, , kind] = this.network;
    const factors = [at.start, at.diagonal, at.column, at.values];
    loops.factorDecoupled(
      size,
      start,
      neighbour,
      own,
      kind,
      this.weights.byteOffset,
      ...factors,
      at.work,
    );
    return {
      solve(given) {
        x.set(given);
        loops.solveDecoupled(size, ...factors, x.byteOffset);
        given.set(x);
      },
    };
  }

  factor(): void {
    if (this.newton.remote) return this.lu.factor(this.newton);
    const { start, diagonal, column, values, work } = this.large.at;
    this.voltage.set(this.newton.voltage);
    this.kernel.loops.factorJacobian(...this.network, start, diagonal, column, values, work);
  }
}
