import type { Grid } from '../../libs/grid/grid.js';
import { IslandSearch } from '../../libs/grid/island-search.js';
import { loadWatts } from '../../libs/topology/bus-sums.js';

/** The sorted ids of the loads that count towards `unservedMw`. */
export function unsuppliedLoads(grid: Grid): string[] {
  const { buses, generators, loads } = grid;
  const sources = generators
    .inOrder()
    .filter((unit) => generators.inService(unit) && grid.isSource(unit));
  const energised = new Uint8Array(buses.ids.length);
  for (const island of new IslandSearch(grid).around(sources.map((unit) => generators.bus(unit)))) {
    for (const bus of island) energised[bus] = 1;
  }
  // Without any generator, whether an island is energised is unknown.
  const isDark = (bus: number) =>
    !buses.inService(bus) || (generators.count > 0 && !energised[bus]);
  return loads
    .inOrder()
    .filter(
      (load) =>
        loadWatts(grid, load) > 0 &&
        (loads.inService(load) ? isDark(loads.bus(load)) : loads.isOutage(load)),
    )
    .map((load) => loads.id(load))
    .sort();
}
