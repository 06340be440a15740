// Whether each island of the normal state can supply its load.
import type { Grid } from '../../grid/grid.js';
import { figure } from '../output/text.js';
import { finding, normalRows, overall } from './findings.js';
import type { Finding } from './schemas.js';

const sum = (slots: number[], value: (slot: number) => number) =>
  slots.reduce((total, slot) => total + value(slot), 0);

export function supplyProblems(grid: Grid, islands: number[][]): Finding[] {
  const { buses, generators, lines } = grid;
  const units = normalRows(generators);
  const unitsByIsland = islands.map((): number[] => []);
  const islandOf = new Int32Array(buses.ids.length).fill(-1);
  islands.forEach((island, place) => island.forEach((bus) => (islandOf[bus] = place)));
  for (const unit of units) unitsByIsland[islandOf[generators.bus(unit)]]?.push(unit);
  const links = (grid.attributes.dcLinks ?? []).filter(({ inService }) => inService);
  const linked = new Set(
    links.flatMap(({ from, to }) => [from, to].map((id) => islandOf[buses.find(id)])),
  );
  const imports = (unit: number) =>
    generators.flag('externalGrid', unit) || generators.text('injectionType', unit);

  const hasSource = unitsByIsland.map((own) => own.some((unit) => grid.isSource(unit)));
  const dark = islands.flatMap((island, place) =>
    hasSource[place] ? [] : island.filter((bus) => grid.demandMw(bus) > 0),
  );
  const short = islands.filter((island, place) => {
    const own = unitsByIsland[place];
    if (!hasSource[place] || linked.has(place) || own.some(imports)) return false;
    return (
      sum(island, (bus) => grid.loadMw(bus)) > sum(own, (unit) => grid.capacityMw(unit)) + 1e-6
    );
  });
  const alone = islands.filter(
    ([bus], place) => islands.length > 1 && lines.terminals.first(bus) < 0 && !linked.has(place),
  );
  const energised = hasSource.includes(true);
  return [
    ...overall(
      'no-source',
      generators.count > 0 && !energised,
      'no source: no generator is in service, can hold an island, and has maxMw above 0',
      'all load counts as unserved',
    ),
    ...finding(
      'load-without-path',
      buses,
      energised ? buses.sort(dark) : [],
      'buses with load and no path to a source',
      `${figure(
        sum(dark, (bus) => grid.demandMw(bus)),
        1,
      )} MW is unserved from the start`,
    ),
    ...finding(
      'short-of-capacity',
      buses,
      short.map(([bus]) => bus),
      'islands with more load than capacity, by their first bus',
      'their power flow lacks generation; is the load in kW?',
    ),
    ...finding(
      'isolated-bus',
      buses,
      alone.map(([bus]) => bus),
      'buses without a line',
      'each is an island',
    ),
  ];
}
