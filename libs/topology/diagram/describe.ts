// Reads one substation out of a grid.
import { isNode } from '../../grid/cell.js';
import type { Grid } from '../../grid/grid.js';
import { IslandSearch } from '../../grid/island-search.js';
import { equipmentAt, starPoints } from './equipment.js';
import type { Substation, SubstationSwitch } from './schemas.js';
import type { Substations } from './substations.js';

/** A level takes in whatever its switches reach, so that no switch lies between two levels. */
function voltageLevels({ buses, switches }: Grid, nodes: number[]): number[][] {
  const keyOf = (bus: number) => buses.text('voltageLevelId', bus) ?? buses.number('kv', bus, 0);
  const levels: number[][] = [];
  const placed = new Set<number>();
  for (const first of nodes) {
    if (placed.has(first)) continue;
    const level = new Set([first]);
    const keys = new Set<string | number>();
    for (const node of level) {
      placed.add(node);
      for (const slot of switches.at(node)) for (const end of switches.places(slot)) level.add(end);
      if (keys.has(keyOf(node))) continue;
      keys.add(keyOf(node));
      for (const other of nodes) if (keyOf(other) === keyOf(node)) level.add(other);
    }
    levels.push([...level]);
  }
  return levels.sort(([a], [b]) => buses.number('kv', b, 0) - buses.number('kv', a, 0));
}

function energisedAround(grid: Grid, nodes: number[]): Set<number> {
  const { generators } = grid;
  const here = new Set(nodes);
  const energised = new Set<number>();
  const runs = (unit: number) => generators.inService(unit) && grid.isSource(unit);
  for (const island of new IslandSearch(grid).around(nodes)) {
    if (!island.some((bus) => generators.at(bus).some(runs))) continue;
    for (const bus of island) if (here.has(bus)) energised.add(bus);
  }
  return energised;
}

/** The substation of a bus, with its states and without flows. */
export function describeSubstation(grid: Grid, substations: Substations, bus: number): Substation {
  const { buses, switches } = grid;
  const members = substations.of(bus);
  const stars = starPoints(grid, members);
  const nodes = members.filter((node) => !stars.has(node));
  const levels = voltageLevels(grid, nodes);
  const levelOf = new Map(levels.flatMap((all, level) => all.map((node) => [node, level])));
  const energised = energisedAround(grid, nodes);
  const lead = substations.lead(bus);
  return {
    id: buses.text('substationId', lead) ?? buses.id(lead),
    name: substations.name(bus),
    levels: levels.map(([first]) => ({
      name: buses.text('voltageLevelName', first),
      kv: buses.number('kv', first, 0) || undefined,
    })),
    nodes: nodes.map((node) => ({
      id: buses.id(node),
      name: buses.text('name', node),
      level: levelOf.get(node)!,
      busbar: !isNode(grid, node),
      inService: buses.inService(node),
      energised: grid.generators.count > 0 ? energised.has(node) : null,
    })),
    switches: switches
      .sort([...new Set(nodes.flatMap((node) => switches.at(node)))])
      .map((slot) => {
        const [from, to] = grid.busIds(switches, slot);
        return {
          id: switches.id(slot),
          name: switches.text('name', slot),
          type: (switches.text('switchType', slot) ?? 'breaker') as SubstationSwitch['type'],
          from,
          to,
          closed: switches.inService(slot),
          normallyClosed: switches.normallyInService(slot),
        };
      }),
    equipment: equipmentAt(grid, substations, levelOf, stars),
  };
}
