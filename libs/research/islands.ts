import { degree, type Adjacency } from '../graph/arrays/adjacency.js';
import { closeBySquaring } from '../graph/connectivity/matrix-squaring.js';
import { islandsOf } from '../graph/connectivity/breadth-first.js';
import { InputError, quote } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { checkChoice } from '../grid/options.js';
import { busGraph } from '../grid/bus-graph.js';
import { busBranch, countedIds } from '../topology/bus-branch/bus-branch.js';

export interface IslandOptions {
  /** Graph search, the default, or squaring the Boolean adjacency matrix. */
  method?: 'search' | 'matrix';
  /** Runs both methods, and throws if they differ. */
  check?: boolean;
}

export interface IslandList {
  method: 'search' | 'matrix';
  /** Present if the matrix method ran. */
  squarings?: number;
  checked: boolean;
  /** Largest first. An island's id is that of its first bus, and its buses are in file order. */
  islands: { id: string; buses: string[] }[];
}

export interface Distributions {
  buses: number;
  /** Pairs of buses that a conducting line joins. */
  links: number;
  islands: number;
  degrees: { degree: number; buses: number }[];
  islandSizes: { buses: number; islands: number }[];
}

export function findIslands(source: Grid, options: IslandOptions = {}): IslandList {
  const { method = 'search', check = false } = options;
  checkChoice('method', method, ['search', 'matrix']);
  const view = busBranch(source);
  const { grid } = view;
  const graph = busGraph(grid);
  const idOf = (v: number) => grid.buses.id(graph.slots[v]);
  const closure = method === 'matrix' || check ? square(graph) : undefined;
  const firsts = closure && !check ? closure.firsts : search(graph);
  const odd = closure?.firsts.findIndex((first, v) => first !== firsts[v]) ?? -1;
  if (odd >= 0) throw new Error(`the two methods differ on the island of bus ${quote(idOf(odd))}`);

  const islands = new Map<number, IslandList['islands'][number]>();
  firsts.forEach((first, v) => {
    for (const id of countedIds(view, graph.slots[v])) {
      if (!islands.get(first)?.buses.push(id)) islands.set(first, { id, buses: [id] });
    }
  });
  return {
    method,
    ...(closure && { squarings: closure.squarings }),
    checked: check,
    islands: [...islands.values()].sort((a, b) => b.buses.length - a.buses.length),
  };
}

/** Of the electrical buses in service, over conducting lines. A degree counts distinct neighbours. */
export function distributions(grid: Grid): Distributions {
  const graph = busGraph(busBranch(grid).grid);
  const members = new Int32Array(graph.count);
  for (const first of search(graph)) members[first]++;
  const sizes = members.filter((size) => size > 0);
  const degrees = new Int32Array(graph.count).map((_, v) => degree(graph, v));
  return {
    buses: graph.count,
    links: graph.offsets[graph.count] / 2,
    islands: sizes.length,
    degrees: histogram(degrees).map(([degree, buses]) => ({ degree, buses })),
    islandSizes: histogram(sizes).map(([buses, islands]) => ({ buses, islands })),
  };
}

function search(graph: Adjacency): Int32Array {
  const { members, starts } = islandsOf(graph);
  const firsts = new Int32Array(graph.count);
  for (let island = 1; island < starts.length; island++) {
    const start = starts[island - 1];
    for (let at = start; at < starts[island]; at++) firsts[members[at]] = members[start];
  }
  return firsts;
}

function square(graph: Adjacency) {
  if (graph.count <= limits.matrixBuses) return closeBySquaring(graph);
  throw new InputError(
    `the matrix method takes at most ${limits.matrixBuses} buses, and this grid has ` +
      `${graph.count} in service; graph search has no such limit`,
  );
}

function histogram(values: Int32Array): [number, number][] {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => a[0] - b[0]);
}
