import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from './grid.js';

/**
 * The buses of the regions around some buses. Unlike `IslandSearch` it needs no array by bus, so a
 * small region of an 879,000-bus grid costs 1 µs and not 3 ms. On case9241pegase it is 2.5 times slower.
 */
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
