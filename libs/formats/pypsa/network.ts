import { Grid } from '../../grid/grid.js';
import type { FrameRow } from '../pandapower/frames.js';
import { Remarks } from '../remarks.js';

export const isActive = (row: FrameRow): boolean => row.flag('active', true);

/** The grid that a PyPSA network is becoming, and what its components need to know. */
export class Network {
  readonly grid = new Grid();
  readonly remarks = new Remarks();
  /** PyPSA keeps the voltage set point on the bus. */
  readonly setPoints = new Map<string, number>();

  /** The id of a bus that must exist. */
  bus(row: FrameRow, column = 'bus'): string {
    return row.busIn(this.grid, column);
  }

  kv(bus: string): number {
    return this.grid.buses.number('kv', this.grid.buses.find(bus), 1);
  }

  /** `s_nom` or `p_nom`, or what an optimisation has extended it to. */
  capacity(row: FrameRow, column: string): number | undefined {
    const extended = row.flag(`${column}_extendable`, false) && row.optional(`${column}_opt`);
    return extended || row.optional(column);
  }
}
