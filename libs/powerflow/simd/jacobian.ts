// Parts of rows of the Jacobian at the base case's voltages. As in newton.ts, a node's unknowns are
// its angle and the relative change of its magnitude.
import { oppositeOf } from '../../graph/arrays/ends.js';
import type { Network } from '../network.js';

/** A node's two equations. */
export const ACTIVE = 0;
export const REACTIVE = 1;

/** Takes a row's derivatives by a node's angle and magnitude. */
export interface Row {
  add(node: number, byAngle: number, byMagnitude: number): void;
}

/**
 * Rows are never exchanged, so a node that holds a far voltage needs a pivot of its own. This much
 * is as little as single precision bears, and the iteration removes it.
 */
const REMOTE_PIVOT = 1e-4;

export class Jacobian {
  constructor(
    private readonly network: Network,
    private readonly voltage: Float64Array,
  ) {}

  /** The row of a node that holds the voltage at `held`. */
  addVoltage(row: Row, node: number, held: number, times: number): void {
    row.add(held, 0, times);
    if (held !== node) row.add(node, 0, times * REMOTE_PIVOT);
  }

  /** Adds a multiple of the derivatives of the P or Q that a node feeds in. */
  addInjection(row: Row, node: number, part: number, times: number): void {
    const { start, neighbour, own, mutual } = this.network;
    this.addTerm(row, node, node, part, times * own[2 * node], times * own[2 * node + 1]);
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      const g = times * mutual[2 * entry];
      this.addTerm(row, node, neighbour[entry], part, g, times * mutual[2 * entry + 1]);
    }
  }

  /** The same for what enters one end of a line. */
  addFlow(row: Row, end: number, part: number, times: number): void {
    const { nodeOfEnd, endAdmittance: y } = this.network;
    const node = nodeOfEnd[end];
    const at = 4 * end;
    this.addTerm(row, node, node, part, times * y[at], times * y[at + 1]);
    this.addTerm(row, node, nodeOfEnd[oppositeOf(end)], part, times * y[at + 2], times * y[at + 3]);
  }

  private addTerm(row: Row, node: number, far: number, part: number, g: number, b: number): void {
    const { voltage } = this;
    const re = g * voltage[2 * far] - b * voltage[2 * far + 1];
    const im = g * voltage[2 * far + 1] + b * voltage[2 * far];
    const p = voltage[2 * node] * re + voltage[2 * node + 1] * im;
    const q = voltage[2 * node + 1] * re - voltage[2 * node] * im;
    const byAngle = part === ACTIVE ? q : -p;
    const byMagnitude = part === ACTIVE ? p : q;
    row.add(far, byAngle, byMagnitude);
    row.add(node, -byAngle, byMagnitude);
  }
}
