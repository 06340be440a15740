// The DC power flow, as MATPOWER defines it, and its line outage distribution factors.
import { doubles } from '../graph/arrays/slab.js';
import { BlockLu, type BlockRows } from './block-lu.js';
import { REFERENCE, type Network } from './network.js';
import { TOLERANCE } from './newton.js';
import { edgeOf } from '../graph/arrays/ends.js';

const REFINEMENTS = 5;
/** A line that carries all but this much of a transfer between its ends is the only way. */
const BRIDGE_REMAINDER = 1e-9;

/** Both halves of each block hold the same matrix, so one solve serves two right-hand sides. */
export class DcModel implements BlockRows {
  private readonly lu: BlockLu;
  private readonly weight: Float64Array;
  private readonly work: Float64Array;

  constructor(private readonly network: Network) {
    const { entryOfEnd, susceptance } = network;
    this.weight = doubles(entryOfEnd.length);
    entryOfEnd.forEach((entry, end) => (this.weight[entry] = susceptance[edgeOf(end)]));
    this.work = doubles(2 * network.size);
    this.lu = new BlockLu(network.pattern);
    this.lu.factor(this);
  }

  addRow(node: number, into: Float64Array): void {
    const { start, neighbour, kind } = this.network;
    if (kind[node] === REFERENCE) {
      into[4 * node] = into[4 * node + 3] = 1;
      return;
    }
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      for (let half = 0; half < 4; half += 3) {
        into[4 * node + half] += this.weight[entry];
        into[4 * neighbour[entry] + half] -= this.weight[entry];
      }
    }
  }

  /** The angle of each node, given what each feeds in; undefined if the reactances cancel. */
  angles(injection: Float64Array): Float64Array | undefined {
    const { work } = this;
    const { size, references, heldAngles, nodeOfEnd } = this.network;
    const va = doubles(size);
    heldAngles?.forEach((angle, node) => (va[node] = angle));
    for (let round = 0; round < REFINEMENTS; round++) {
      work.fill(0);
      injection.forEach((power, node) => (work[2 * node] = power));
      for (let line = 0; 2 * line < nodeOfEnd.length; line++) {
        const flow = this.flow(va, line);
        work[2 * nodeOfEnd[2 * line]] -= flow;
        work[2 * nodeOfEnd[2 * line + 1]] += flow;
      }
      for (const node of references) work[2 * node] = 0;
      if (work.every((power) => Math.abs(power) < TOLERANCE)) return va;
      this.lu.solve(work);
      for (let node = 0; node < size; node++) va[node] += work[2 * node];
    }
    return undefined;
  }

  flow(va: Float64Array, line: number): number {
    const { nodeOfEnd, susceptance, shift } = this.network;
    return (
      susceptance[line] * (va[nodeOfEnd[2 * line]] - va[nodeOfEnd[2 * line + 1]] - shift[line])
    );
  }

  /**
   * For one or two lines, each lost alone: fills `into[k]` with the share of its flow that moves
   * to each line. Returns false for a line that has no factors: a bridge or a tie.
   */
  outageFactors(lost: number[], into: Float64Array[]): boolean[] {
    const { work } = this;
    const { nodeOfEnd, susceptance, kind } = this.network;
    work.fill(0);
    lost.forEach((line, half) => {
      const [from, to] = [nodeOfEnd[2 * line], nodeOfEnd[2 * line + 1]];
      if (kind[from] !== REFERENCE) work[2 * from + half] += 1;
      if (kind[to] !== REFERENCE) work[2 * to + half] -= 1;
    });
    this.lu.solve(work);
    return lost.map((line, half) => {
      const across =
        work[2 * nodeOfEnd[2 * line] + half] - work[2 * nodeOfEnd[2 * line + 1] + half];
      const remainder = 1 - susceptance[line] * across;
      if (susceptance[line] === 0 || Math.abs(remainder) < BRIDGE_REMAINDER) return false;
      const factors = into[half];
      const scale = 1 / remainder;
      for (let l = 0; l < factors.length; l++) {
        const angle = work[2 * nodeOfEnd[2 * l] + half] - work[2 * nodeOfEnd[2 * l + 1] + half];
        factors[l] = susceptance[l] * angle * scale;
      }
      factors[line] = -1;
      return true;
    });
  }
}
