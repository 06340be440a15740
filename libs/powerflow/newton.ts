// Newton-Raphson in polar form. Every node has two equations (P, Q) and two unknowns (angle, relative
// change of magnitude). What a node holds fixed becomes a row of the identity, so a change of bus
// type, of reference or of line status leaves the pattern as it is.
import { doubles } from '../graph/arrays/slab.js';
import { limits } from '../grid/limits.js';
import { BlockLu, type BlockRows } from './block-lu.js';
import { ANGLE, DEAD, PQ, PV, REFERENCE, type Network } from './network.js';
import type { RemoteControl } from './remote-control.js';
import { NewtonKernel } from './simd/newton-kernel.js';

/** The largest mismatch of a solution, in per unit. */
export const TOLERANCE = 1e-8;

/** No iteration comes back from a mismatch this many times its first. */
const HOPELESS_GROWTH = 1e6;
/** Nearer than this mismatch, the losses are known well enough. */
const FAR = 0.01;
/** Below this angle, the series in `move` is exact to rounding. */
const SMALL_TURN = 0.02;

/** The costly parts of an iteration, at the present voltages. */
export interface NewtonSteps {
  readonly lu: BlockLu;
  measure(): number;
  /** Factors the Jacobian into `lu`. */
  factor(): void;
  /** Takes the step that `mismatch` has been solved into. */
  advance(): void;
}

export class Newton implements BlockRows, NewtonSteps {
  /** By node: magnitude, angle in radians, and the same voltage as a complex pair. */
  readonly vm: Float64Array;
  readonly va: Float64Array;
  readonly voltage: Float64Array;
  /** By node: scheduled less actual P and Q, as of the last `measure`; 0 where they are free. */
  readonly mismatch: Float64Array;
  remote: RemoteControl | undefined = undefined;
  /** Is given the imbalance before each iteration that is far from a solution, to share it out. */
  rebalance: ((imbalance: number) => void) | undefined = undefined;
  /** A start is given up after this many iterations that bring no smaller mismatch. */
  patience = Infinity;
  iterations = 0;
  private keptLu: BlockLu | undefined = undefined;

  constructor(readonly network: Network) {
    this.vm = doubles(network.size);
    this.va = doubles(network.size);
    this.voltage = doubles(2 * network.size);
    this.mismatch = doubles(2 * network.size);
  }

  /** Factors that last, for whoever works on from a solution. They are empty until `factor`. */
  get lu(): BlockLu {
    return (this.keptLu ??= new BlockLu(this.network.pattern));
  }

  factor(): void {
    this.lu.factor(this);
  }

  advance(): void {
    this.move(this.mismatch, this.vm);
  }

  /** For one run of iterations, which leaves its factors in `lu` only if that is in use. */
  steps(): NewtonSteps {
    return this.keptLu ? this : (NewtonKernel.borrow(this) ?? this);
  }

  /** Puts a node at a voltage, or at its set point if it holds one. */
  place(node: number, vm: number, va: number): void {
    const { kind, setPoint } = this.network;
    if (kind[node] === PV || kind[node] === REFERENCE) vm = setPoint[node];
    else vm = kind[node] === DEAD ? 1 : this.remote?.heldVm[node] || vm;
    this.vm[node] = vm;
    this.va[node] = va;
    this.voltage[2 * node] = va === 0 ? vm : vm * Math.cos(va);
    this.voltage[2 * node + 1] = va === 0 ? 0 : vm * Math.sin(va);
  }

  holdAngles(): void {
    this.network.heldAngles?.forEach((va, node) => this.place(node, this.vm[node], va));
  }

  /** Iterates from the present voltages. With `longestStep`, no unknown moves further at once. */
  converge({ longestStep = Infinity, leastIterations = 0 } = {}): boolean {
    const steps = this.steps();
    const first = steps.measure();
    const best = { worst: Infinity, done: 0 };
    for (let done = 0, worst = first; worst >= TOLERANCE || done < leastIterations; done++) {
      if (done === limits.newtonIterations) return false;
      if (done > 0 && worst < best.worst) Object.assign(best, { worst, done });
      if (done - best.done >= this.patience) return false;
      if (worst >= HOPELESS_GROWTH * Math.max(1, first)) return false;
      if (this.rebalance && worst > FAR) {
        this.rebalance(this.imbalance());
        steps.measure();
      }
      this.iterations++;
      steps.factor();
      steps.lu.solve(this.mismatch);
      if (longestStep < Infinity) shorten(this.mismatch, longestStep);
      steps.advance();
      worst = steps.measure();
    }
    return this.isPhysical();
  }

  /** The equations also have roots with magnitudes of zero or less. */
  isPhysical(): boolean {
    const { vm } = this;
    for (let node = 0; node < vm.length; node++) if (!(vm[node] > 1e-3)) return false;
    return true;
  }

  /** Fills `mismatch`, and returns its largest size. */
  measure(): number {
    const { voltage, mismatch } = this;
    const { size, start, neighbour, own, mutual, kind, scheduled } = this.network;
    let worst = 0;
    let sum = 0;
    for (let node = 0, entry = 0; node < size; node++) {
      const at = node << 1;
      const e = voltage[at];
      const f = voltage[at | 1];
      let re = own[at] * e - own[at | 1] * f;
      let im = own[at] * f + own[at | 1] * e;
      for (const end = start[node + 1]; entry < end; entry++) {
        const far = neighbour[entry] << 1;
        const g = mutual[entry << 1];
        const b = mutual[(entry << 1) | 1];
        re += g * voltage[far] - b * voltage[far | 1];
        im += g * voltage[far | 1] + b * voltage[far];
      }
      const p = kind[node] <= PV ? scheduled[at] - (e * re + f * im) : 0;
      const q =
        kind[node] === PQ || kind[node] === ANGLE ? scheduled[at | 1] - (f * re - e * im) : 0;
      mismatch[at] = p;
      mismatch[at | 1] = q;
      sum += p + q;
      if (Math.abs(p) > worst) worst = Math.abs(p);
      if (Math.abs(q) > worst) worst = Math.abs(q);
    }
    return Number.isNaN(sum) ? Infinity : worst;
  }

  /** Takes a step whose changes of magnitude are shares of `scale`. */
  move(step: Float64Array, scale: Float64Array): void {
    const { vm, va, voltage } = this;
    const heldVm = this.remote?.heldVm;
    this.remote?.move(step);
    for (let node = 0; node < vm.length; node++) {
      const at = node << 1;
      const turn = step[at];
      const before = vm[node];
      const held = heldVm !== undefined && heldVm[node] > 0;
      const after = (vm[node] = held ? before : before + step[at | 1] * scale[node]);
      va[node] += turn;
      if (Math.abs(turn) < SMALL_TURN) {
        // Turning the phasor by a short series is several times quicker than a sine and a cosine.
        const square = turn * turn;
        const growth = after / before;
        const cos = growth * (1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720))));
        const sin =
          growth * turn * (1 - square * (1 / 6 - square * (1 / 120 - square * (1 / 5040))));
        const e = voltage[at];
        const f = voltage[at | 1];
        voltage[at] = e * cos - f * sin;
        voltage[at | 1] = e * sin + f * cos;
      } else {
        voltage[at] = after * Math.cos(va[node]);
        voltage[at | 1] = after * Math.sin(va[node]);
      }
    }
  }

  /** A row of the Jacobian at the present voltages. */
  addRow(node: number, into: Float64Array): void {
    const { voltage } = this;
    const { start, neighbour, own, mutual, kind } = this.network;
    const pivot = 4 * node;
    if (kind[node] === REFERENCE || kind[node] === DEAD) {
      into[pivot] = into[pivot + 3] = 1;
      return;
    }
    const hasQ = kind[node] !== PV;
    const e = voltage[2 * node];
    const f = voltage[2 * node + 1];
    let sumP = 0;
    let sumQ = 0;
    for (let entry = start[node], end = start[node + 1]; entry < end; entry++) {
      const far = neighbour[entry];
      const g = mutual[2 * entry];
      const b = mutual[2 * entry + 1];
      const re = g * voltage[2 * far] - b * voltage[2 * far + 1];
      const im = g * voltage[2 * far + 1] + b * voltage[2 * far];
      const p = e * re + f * im;
      const q = f * re - e * im;
      sumP += p;
      sumQ += q;
      into[4 * far] += q;
      into[4 * far + 1] += p;
      if (!hasQ) continue;
      into[4 * far + 2] -= p;
      into[4 * far + 3] += q;
    }
    const twice = 2 * (e * e + f * f);
    into[pivot] -= sumQ;
    into[pivot + 1] += sumP + twice * own[2 * node];
    into[pivot + 2] += hasQ ? sumP : 0;
    into[pivot + 3] += hasQ ? sumQ - twice * own[2 * node + 1] : 1;
    this.remote?.amendRow(node, into);
    if (kind[node] !== ANGLE) return;
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      into[4 * neighbour[entry]] = into[4 * neighbour[entry] + 1] = 0;
    }
    into[pivot] = 1;
    into[pivot + 1] = 0;
  }

  /** The P that the references will feed in beyond their schedule, once `mismatch` is gone. */
  imbalance(): number {
    const { mismatch } = this;
    let sum = 0;
    for (const node of this.network.references) sum += this.surplus(node)[0];
    for (let at = 0; at < mismatch.length; at += 2) sum -= mismatch[at];
    return sum;
  }

  /** The P and Q that a node feeds in beyond its schedule. */
  surplus(node: number): [number, number] {
    const { voltage } = this;
    const { start, neighbour, own, mutual, scheduled } = this.network;
    const e = voltage[2 * node];
    const f = voltage[2 * node + 1];
    let re = own[2 * node] * e - own[2 * node + 1] * f;
    let im = own[2 * node] * f + own[2 * node + 1] * e;
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      const far = 2 * neighbour[entry];
      re += mutual[2 * entry] * voltage[far] - mutual[2 * entry + 1] * voltage[far + 1];
      im += mutual[2 * entry] * voltage[far + 1] + mutual[2 * entry + 1] * voltage[far];
    }
    return [e * re + f * im - scheduled[2 * node], f * re - e * im - scheduled[2 * node + 1]];
  }
}

function shorten(step: Float64Array, longest: number): void {
  let length = longest;
  for (let i = 0; i < step.length; i++) length = Math.max(length, Math.abs(step[i]));
  if (length === longest) return;
  for (let i = 0; i < step.length; i++) step[i] *= longest / length;
}
