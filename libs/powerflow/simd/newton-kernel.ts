// Newton's iteration in the kernel. All networks of a thread take turns in one memory, since making
// a memory costs more than a solve of a thousand buses.
import { BlockLu } from '../block-lu.js';
import type { Newton, NewtonSteps } from '../newton.js';
import { Kernel } from './kernel.js';
import { LargeLu } from './large-lu.js';

/** With fewer nodes, copying them in costs more than it saves. */
const LEAST_NODES = 50;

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
  private readonly large: LargeLu;
  private readonly voltage: Float64Array;
  private readonly scheduled: Float64Array;
  /** The size and the addresses with which both loops begin. */
  private readonly network: number[];

  /** Good until the next call, and while the admittances and the kinds of node stay as they are. */
  static borrow(newton: Newton): NewtonKernel | undefined {
    const { size, pattern, neighbour } = newton.network;
    if (size < LEAST_NODES) return undefined;
    const kernel = emptyKernel(
      LargeLu.bytesFor(pattern) + 1024 + 56 * size + 20 * neighbour.length,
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

  factor(): void {
    if (this.newton.remote) return this.lu.factor(this.newton);
    const { start, diagonal, column, values, work } = this.large.at;
    this.voltage.set(this.newton.voltage);
    this.kernel.loops.factorJacobian(...this.network, start, diagonal, column, values, work);
  }
}
