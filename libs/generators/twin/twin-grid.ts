// Makes a grid of a labelled graph, with ids of its own.
import { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { CLOSED } from '../../grid/table.js';
import { GENERATION, type LabelledGraph } from './labelled-graph.js';

const PLACEHOLDER_LOAD_MW = 1;
const RESERVE = 1.25;

/**
 * Vertex `order[i]` becomes bus `${prefix}b${i + 1}`. Under the label `generation` the buses get
 * placeholder generators and loads, so that a monitor has supply to lose.
 */
export function gridOf(graph: LabelledGraph, order: Int32Array, prefix: string): Grid {
  const { offsets, targets, label, values, labels } = graph;
  const grid = new Grid();
  const { buses, lines, generators } = grid;
  grid.attributes.name = 'twin';
  const busOf = new Int32Array(graph.count);
  const attributes = values.map((value) => ({ [label]: value }));
  order.forEach((vertex, bus) => {
    busOf[vertex] = buses.insert(`${prefix}b${bus + 1}`, CLOSED, []);
    buses.assign(bus, attributes[labels[vertex]]);
  });
  const ends = new Int32Array(2);
  order.forEach((vertex, bus) => {
    ends[0] = bus;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      ends[1] = busOf[targets[arc]];
      if (ends[1] > bus) lines.insert(`${prefix}l${lines.count + 1}`, CLOSED, ends);
    }
  });

  const generates = (vertex: number) => label === GENERATION && values[labels[vertex]] === true;
  const plants = order.filter(generates).length;
  if (plants === 0) return grid;
  const shareMw = (PLACEHOLDER_LOAD_MW * graph.count) / plants;
  const rounded = (mw: number) => Math.min(limits.megawatts, Number(mw.toFixed(3)));
  const output = { mw: rounded(shareMw), maxMw: rounded(RESERVE * shareMw) };
  order.forEach((vertex, bus) => {
    buses.setNumber('loadMw', bus, PLACEHOLDER_LOAD_MW);
    if (!generates(vertex)) return;
    const id = `${prefix}g${generators.count + 1}`;
    generators.assign(generators.insert(id, CLOSED, [bus]), output);
  });
  return grid;
}

/** A prefix under which `gridOf` repeats none of this grid's ids. */
export function freshPrefix(grid: Grid): string {
  let longest = 0;
  for (const { ids } of [grid.buses, grid.lines, grid.generators]) {
    for (const id of ids) {
      if (id?.[0] === 't') longest = Math.max(longest, /^(t+)[blg]\d+$/.exec(id)?.[1].length ?? 0);
    }
  }
  return 't'.repeat(longest + 1);
}
