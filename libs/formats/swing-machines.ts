import type { Grid } from '../grid/grid.js';
import { IslandSearch } from '../grid/island-search.js';

/**
 * The programs that write these files let a swing bus supply its island whatever its machines'
 * capacity, and let several in one island each hold an angle. Here that takes `externalGrid`.
 */
export function markSwingMachines(grid: Grid): void {
  const { buses, generators } = grid;
  const running = (bus: number) => generators.at(bus).filter((unit) => generators.inService(unit));
  const swingBuses = new Set<number>();
  for (const [bus, { busType }] of buses.notes) {
    if (busType === 'reference' && running(bus).length > 0) swingBuses.add(bus);
  }
  const groups =
    swingBuses.size > 1
      ? [...new IslandSearch(grid).around(swingBuses)].map((island) =>
          island.filter((bus) => swingBuses.has(bus)),
        )
      : [[...swingBuses]];
  // Several nodes of a substation may be one swing bus.
  const busOf = (node: number) => buses.text('voltageLevelId', node) ?? buses.id(node);
  for (const group of groups) {
    const several = new Set(group.map(busOf)).size > 1;
    const machines = group.flatMap(running);
    if (!several && machines.some((machine) => grid.isSource(machine))) continue;
    for (const machine of machines) {
      const vaDeg = several ? buses.number('vaDeg', generators.bus(machine), 0) : undefined;
      generators.assign(machine, { externalGrid: true, vaDeg });
    }
  }
}
