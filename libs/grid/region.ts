import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from './grid.js';

/** The buses of the regions around some buses. */
export function regionsAround(grid: Grid, seeds: Iterable<number>): Set<number> {
  const { terminals } = grid.lines;
  const found = new Set(seeds);
  for (const bus of found) {
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      found.add(terminals.farBus(t));
    }
  }
  return found;
}
