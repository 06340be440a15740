// Puts any cell on a lattice. A vertex is a horizontal stretch at a height, counted from the bars,
// and an edge runs along a column. No two share a place, so every cell can be drawn.
import { across, neighbours, type Cell, type Edge, type Vertex } from './cells.js';
import type { Feeder } from './drawing.js';

export interface Bay {
  columns: number;
  /** Each leads away from the bars, which have no entry in `stretches`. */
  runs: { edge: Edge; from: Vertex; to: Vertex; column: number }[];
  stretches: Map<Vertex, { height: number; first: number; last: number }>;
  feeders: { feeder: Feeder; vertex: Vertex; column: number }[];
}

const SWEEPS = 200;
/** Makes a dead end rise away from the bars, as a feeder does. */
const LEAK = 0.01;

/** From the bars to the feeders, as the voltage would rise if each edge were a resistor. */
function outwards({ roots, vertices }: Cell): Vertex[] {
  const potential = new Map<Vertex, number>();
  const of = (vertex: Vertex) => potential.get(vertex) ?? 0;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const vertex of vertices) {
      const pull = vertex.feeders.length + LEAK;
      const sum = neighbours(vertex).reduce((all, next) => all + of(next), pull);
      potential.set(vertex, sum / (vertex.edges.length + pull));
    }
  }
  const placed = new Set(roots);
  const waiting = vertices.toSorted((a, b) => of(a) - of(b));
  while (waiting.length > 0) {
    const next = waiting.findIndex((vertex) => neighbours(vertex).some((n) => placed.has(n)));
    placed.add(waiting.splice(next, 1)[0]);
  }
  return [...placed].slice(roots.length);
}

export function layOutBay(cell: Cell): Bay {
  const order = outwards(cell);
  const rank = new Map([...cell.roots, ...order].map((vertex, index) => [vertex, index]));
  const isOut = (vertex: Vertex, edge: Edge) => rank.get(across(edge, vertex))! > rank.get(vertex)!;
  // The way to a feeder goes straight on; a dead end or a bypass steps aside.
  const ahead = new Map<Vertex, number>();
  for (const vertex of order.toReversed()) {
    const onward = vertex.edges.filter((edge) => isOut(vertex, edge));
    const own = vertex.feeders.length > 0 ? order.length : 0;
    ahead.set(vertex, Math.max(own, ...onward.map((e) => ahead.get(across(e, vertex))! + 1)));
  }

  const columns: symbol[] = [];
  const columnOf = new Map<Edge | Feeder, symbol>();
  const at = (part: Edge | Feeder) => columns.indexOf(columnOf.get(part)!);
  const addColumn = (place: number) => {
    const column = Symbol();
    columns.splice(place, 0, column);
    return column;
  };
  for (const vertex of order) {
    const source = (edge: Edge) => rank.get(across(edge, vertex))!;
    const incoming = vertex.edges.filter((edge) => !isOut(vertex, edge));
    const chains = incoming.filter((edge) => columnOf.has(edge)).sort((a, b) => at(a) - at(b));
    const legs = incoming
      .filter((edge) => !columnOf.has(edge))
      .sort((a, b) => source(a) - source(b));
    // A bypass goes on the left, since the names are on the right.
    for (const leg of legs)
      columnOf.set(leg, addColumn(chains[0] ? at(chains[0]) : columns.length));
    const free = [...chains, ...(chains[0] ? legs : legs.toReversed())].map((e) =>
      columnOf.get(e)!,
    );
    const onward = vertex.edges.filter((edge) => isOut(vertex, edge));
    onward.sort((a, b) => ahead.get(across(b, vertex))! - ahead.get(across(a, vertex))!);
    let previous: symbol | undefined;
    for (const exit of [...onward, ...vertex.feeders])
      columnOf.set(exit, (previous = free.shift() ?? addColumn(columns.indexOf(previous!) + 1)));
  }

  const bay: Bay = { columns: columns.length, runs: [], stretches: new Map(), feeders: [] };
  for (const vertex of order) {
    const used = [...vertex.edges, ...vertex.feeders].map(at);
    const [first, last] = [Math.min(...used), Math.max(...used)];
    let height = 1;
    for (const edge of vertex.edges.filter((one) => !isOut(vertex, one))) {
      const from = across(edge, vertex);
      height = Math.max(height, (bay.stretches.get(from)?.height ?? 0) + 1);
      bay.runs.push({ edge, from, to: vertex, column: at(edge) });
    }
    const others = [...bay.stretches.values()].filter((s) => s.first <= last && first <= s.last);
    while (others.some((other) => other.height === height)) height++;
    bay.stretches.set(vertex, { height, first, last });
    for (const feeder of vertex.feeders) bay.feeders.push({ feeder, vertex, column: at(feeder) });
  }
  return bay;
}
