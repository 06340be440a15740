import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from './grid.js';

/** The buses of the regions around some buses; or, given `joins`, of what those lines join to them. */
export function regionsAround(
  grid: Grid,
  seeds: Iterable<number>,
  joins: (line: number) => boolean = () => true,
): Set<number> {
  const { terminals } = grid.lines;
  const found = new Set(seeds);
  for (const bus of found) {
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      if (joins(t >> 1)) found.add(terminals.bus(t ^ 1));
    }
  }
  return found;
}
