// What the summary must be after some line switching, worked out with graphology and none of the engine.
import { connectedComponents } from 'graphology-components';
import type { Grid } from '../../../libs/grid/grid.js';
import type { Summary } from '../../../libs/alerts/schemas.js';
import { peerGraph } from '../peer-graph.js';
import type { Switching } from '../switching.js';

export type Recount = Pick<
  Summary,
  'seq' | 'linesOut' | 'islands' | 'largestIsland' | 'connectivity' | 'unservedMw'
>;

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

/** Changes the grid. */
export function recount(grid: Grid, events: Switching[]): Recount {
  const { buses, lines, generators } = grid;
  for (const { type, line } of events)
    lines.setInService(lines.find(line), type === 'line.restore');
  const islands = connectedComponents(peerGraph(grid));

  const units = generators.inOrder();
  const running = units.filter((unit) => generators.inService(unit) && grid.capacityMw(unit) > 0);
  const sources = new Set(running.map((unit) => buses.id(generators.bus(unit))));
  const served = new Set(
    islands.filter((island) => units.length === 0 || island.some((id) => sources.has(id))).flat(),
  );
  const unserved = buses.inOrder().filter((bus) => !served.has(buses.id(bus)));
  return {
    seq: events.length,
    linesOut: lines.inOrder().filter((line) => !lines.inService(line)).length,
    islands: islands.length,
    largestIsland: islands.reduce((most, { length }) => Math.max(most, length), 0),
    connectivity: sum(islands.map(({ length }) => length * (length - 1))),
    unservedMw: sum(unserved.map((bus) => Math.max(0, buses.number('loadMw', bus, 0)))),
  };
}
