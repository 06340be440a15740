import { NONE } from '../graph/arrays/lists.js';
import { fingerprint } from '../grid/fingerprint.js';
import type { Grid } from '../grid/grid.js';
import type { BusPowers } from './electrical.js';
import { recordReading } from './reading.js';

/**
 * Data of format 1 knows a file by a fingerprint in which the shunts of lines are their buses'.
 * This adds up each bus's powers as they were then, in the same order, so that the sums are exact.
 */
export class FormerBusPowers {
  private readonly sums = new Map<string, Map<string, number>>();

  add(bus: string, powers: BusPowers): void {
    for (const [name, power] of Object.entries(powers)) {
      if (!power) continue;
      const sums = this.sums.get(name) ?? new Map<string, number>();
      this.sums.set(name, sums.set(bus, (sums.get(bus) ?? 0) + power));
    }
  }

  /** Records the fingerprint that the grid had, unless it has it still. */
  record(grid: Grid): void {
    const { buses } = grid;
    const present = new Map(buses.columns);
    let differs = false;
    for (const [name, sums] of this.sums) {
      const column = new Float64Array(buses.ids.length);
      for (const [id, sum] of sums) if (buses.find(id) !== NONE) column[buses.find(id)] = sum;
      differs ||= column.some((sum, bus) => sum !== buses.number(name, bus, 0));
      buses.columns.set(name, column);
    }
    if (differs) recordReading(grid, { formerFingerprint: fingerprint(grid) });
    buses.columns.clear();
    for (const [name, column] of present) buses.columns.set(name, column);
  }
}
