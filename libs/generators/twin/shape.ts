// The figures of a simple graph that its degrees do not settle.
import {
  AdjacencyBuilder,
  degree,
  neighbours,
  type Adjacency,
} from '../../graph/arrays/adjacency.js';
import { Blocks } from '../../graph/connectivity/blocks.js';
import { NONE } from '../../graph/arrays/lists.js';
import { breadthFirst, islandsOf, type Islands } from '../../graph/connectivity/breadth-first.js';

export interface Shape {
  islands: number;
  largestIsland: number;
  /** The mean number of hops between two buses of one island; 0 if there is no such pair. */
  pathLength: number;
  /** The share of paths of two links whose ends are linked too. */
  transitivity: number;
}

/** The vertices and arcs that the searches for one reported path length may visit. */
const REPORT_EFFORT = 6e7;
const FEWEST_SOURCES = 12;

export function largestOf({ starts }: Islands): number {
  return starts.reduce((most, end, i) => Math.max(most, end - (starts[i - 1] ?? 0)), 0);
}

/** How many searches each island can have within an effort. */
export function sourcesFor(
  { count, offsets }: Adjacency,
  effort = REPORT_EFFORT,
  fewest = FEWEST_SOURCES,
): number {
  return Math.max(fewest, Math.floor(effort / (count + offsets[count])));
}

/**
 * Exact for islands of up to `sources` buses. A larger one is searched from that many, evenly
 * spaced in its breadth-first order, which spreads them from its middle to its rim.
 */
export function pathLength(graph: Adjacency, sources: number, islands = islandsOf(graph)): number {
  const { members, starts } = islands;
  const seen = new Uint8Array(graph.count);
  const queue = new Int32Array(graph.count);
  let hops = 0;
  let pairs = 0;
  for (let island = 0; island + 1 < starts.length; island++) {
    const size = starts[island + 1] - starts[island];
    const searches = Math.min(size, sources);
    let sum = 0;
    for (let i = 0; i < searches; i++) {
      const source = members[starts[island] + Math.floor(((i + 0.5) * size) / searches)];
      sum += breadthFirst(graph, source, seen, queue).hops;
      if (16 * size > graph.count) seen.fill(0);
      else for (let at = 0; at < size; at++) seen[queue[at]] = 0;
    }
    hops += (sum * size) / searches;
    pairs += size * (size - 1);
  }
  return pairs === 0 ? 0 : hops / pairs;
}

/** Paths of two links. The degrees fix their number, so transitivity follows the triangles alone. */
export function wedges(graph: Adjacency): number {
  let sum = 0;
  for (let v = 0; v < graph.count; v++) sum += (degree(graph, v) * (degree(graph, v) - 1)) / 2;
  return sum;
}

/** Each link is followed toward its end of higher degree only, so that hubs cost little. */
export function triangles(graph: Adjacency): number {
  const { count, offsets, targets } = graph;
  const starts = new Int32Array(count + 1);
  const higher = new Int32Array(offsets[count] / 2);
  for (let v = 0, end = 0; v < count; starts[++v] = end) {
    for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      const w = targets[arc];
      if ((degree(graph, w) - degree(graph, v) || w - v) > 0) higher[end++] = w;
    }
  }
  const markedBy = new Int32Array(count).fill(NONE);
  let found = 0;
  for (let v = 0; v < count; v++) {
    if (starts[v + 1] - starts[v] < 2) continue;
    for (let i = starts[v]; i < starts[v + 1]; i++) markedBy[higher[i]] = v;
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const last = starts[higher[i] + 1];
      for (let j = starts[higher[i]]; j < last; j++) if (markedBy[higher[j]] === v) found++;
    }
  }
  return found;
}

export function shapeOf(graph: Adjacency): Shape {
  const islands = islandsOf(graph);
  return {
    islands: islands.starts.length - 1,
    largestIsland: largestOf(islands),
    pathLength: pathLength(graph, sourcesFor(graph), islands),
    transitivity: (3 * triangles(graph)) / Math.max(1, wedges(graph)),
  };
}

export function bridges(graph: Adjacency): number {
  const { members, starts } = islandsOf(graph);
  const place = new Int32Array(graph.count);
  const island = new AdjacencyBuilder();
  const blocks = new Blocks();
  let found = 0;
  for (let i = 0; i + 1 < starts.length; i++) {
    const buses = members.subarray(starts[i], starts[i + 1]);
    buses.forEach((v, at) => (place[v] = at));
    island.clear();
    for (const v of buses) {
      for (const w of neighbours(graph, v)) island.addArc(place[w]);
      island.endVertex();
    }
    blocks.find(island);
    for (let block = 0; block < blocks.count; block++) if (blocks.size(block) === 2) found++;
  }
  return found;
}
