// Remote voltage control within Newton's equations. A regulated node's magnitude is known, so its
// second unknown is the total Q of its controllers instead, of which each feeds in a fixed share.
import { doubles, integers } from '../graph/arrays/slab.js';
import type { Network } from './network.js';

/** Rows are never exchanged, and the total Q may have no pivot of its own. Iteration removes this. */
const PIVOT = 1e-6;

export class RemoteControl {
  /** By node: the voltage at which it is held from afar, or 0. */
  readonly heldVm: Float64Array;
  /** By node: its share of the Q that holds `target`, or 0. */
  readonly share: Float64Array;
  readonly target: Int32Array;

  constructor(private readonly network: Network) {
    this.heldVm = doubles(network.size);
    this.share = doubles(network.size);
    this.target = integers(network.size);
  }

  /** Amends a row of the plain Jacobian. */
  amendRow(node: number, into: Float64Array): void {
    const { heldVm } = this;
    const { start, neighbour } = this.network;
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      const far = neighbour[entry];
      if (heldVm[far] > 0) into[4 * far + 1] = into[4 * far + 3] = 0;
    }
    if (heldVm[node] > 0) {
      into[4 * node + 1] = 0;
      into[4 * node + 3] = -PIVOT;
    }
    if (this.share[node] > 0) into[4 * this.target[node] + 3] -= this.share[node];
  }

  /** Gives the controllers their part of a step. */
  move(step: Float64Array): void {
    const { share, target } = this;
    const { scheduled } = this.network;
    for (let node = 0; node < share.length; node++) {
      if (share[node] > 0) scheduled[2 * node + 1] += share[node] * step[2 * target[node] + 1];
    }
  }
}
