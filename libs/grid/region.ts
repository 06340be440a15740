import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from './grid.js';

/**
 * The buses of the regions around some buses. Unlike `IslandSearch` it needs no array by bus, so a
 * small region of an 879,000-bus grid costs 1 µs and not 3 ms. On case9241pegase it is 2.5 times slower.
 */
export function regionsAround(grid: Grid, seeds: Iterable<number>): Set<number> {
  const links = (grid.hasSwitches ? [grid.lines, grid.switches] : [grid.lines]).map(
    (table) => table.terminals,
  );
  const found = new Set(seeds);
  for (const bus of found) {
    for (const terminals of links) {
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        found.add(terminals.farBus(t));
      }
    }
  }
  return found;
}

/** As `regionsAround`, with the regions that DC links lead to. */
export function linkedRegionsAround(grid: Grid, seeds: Iterable<number>): Set<number> {
  const found = regionsAround(grid, seeds);
  const links = (grid.attributes.dcLinks ?? [])
    .map(({ from, to }) => [grid.buses.find(from), grid.buses.find(to)])
    .filter((ends) => !ends.includes(NONE));
  for (;;) {
    const leaving = links.find(([from, to]) => found.has(from) !== found.has(to));
    if (leaving === undefined) return found;
    for (const bus of regionsAround(
      grid,
      leaving.filter((end) => !found.has(end)),
    ))
      found.add(bus);
  }
}
