// Shortest paths that respect directions: breadth-first by hops, and Dijkstra's method by weight.

import { NONE } from '../arrays/lists.js';
import type { Multigraph } from '../arrays/multigraph.js';
import { edgeOf } from '../arrays/ends.js';

export interface PathTree {
  /** The vertices whose distance is final, nearest first. */
  reached: Int32Array;
  /** By vertex; read it only for those reached. */
  distance: Float64Array;
  /** By vertex: the last edge of its path, or NONE at a source. */
  via: Int32Array;
}

export interface SearchEnd {
  /** By vertex: the search ends with the first that it reaches among those marked above 0. */
  goals?: ArrayLike<number>;
}

function emptyTree(count: number): PathTree {
  return {
    reached: new Int32Array(count),
    distance: new Float64Array(count).fill(Infinity),
    via: new Int32Array(count).fill(NONE),
  };
}

/** The sources must be distinct. */
export function breadthFirst(
  graph: Multigraph,
  sources: number[],
  { goals, hops = Infinity }: SearchEnd & { hops?: number } = {},
): PathTree {
  const { offsets, targets, halves } = graph;
  const { reached, distance, via } = emptyTree(graph.count);
  let found = 0;
  for (const source of sources) distance[(reached[found++] = source)] = 0;
  let done = 0;
  while (done < found) {
    const v = reached[done++];
    if (goals && goals[v] > 0) break;
    if (distance[v] === hops) continue;
    for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      const w = targets[arc];
      if (distance[w] !== Infinity || !graph.allows(halves[arc])) continue;
      distance[w] = distance[v] + 1;
      via[w] = edgeOf(halves[arc]);
      reached[found++] = w;
    }
  }
  return { reached: reached.subarray(0, done), distance, via };
}

/** Weights are by edge, and none may be negative. */
export function dijkstra(
  graph: Multigraph,
  source: number,
  weights: Float64Array,
  { goals }: SearchEnd = {},
): PathTree {
  const { offsets, targets, halves } = graph;
  const { reached, distance, via } = emptyTree(graph.count);
  const heap = new VertexHeap(distance);
  distance[source] = 0;
  heap.lower(source);
  let done = 0;
  while (heap.size > 0) {
    const v = (reached[done++] = heap.pop());
    if (goals && goals[v] > 0) break;
    for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      const w = targets[arc];
      const through = distance[v] + weights[edgeOf(halves[arc])];
      if (through >= distance[w] || !graph.allows(halves[arc])) continue;
      distance[w] = through;
      via[w] = edgeOf(halves[arc]);
      heap.lower(w);
    }
  }
  return { reached: reached.subarray(0, done), distance, via };
}

/** A binary heap of vertices, by keys that its owner may lower. */
class VertexHeap {
  size = 0;
  private readonly vertices: Int32Array;
  private readonly cells: Int32Array;

  constructor(private readonly keys: Float64Array) {
    this.vertices = new Int32Array(keys.length);
    this.cells = new Int32Array(keys.length).fill(NONE);
  }

  /** Adds a vertex, or moves one whose key has fallen. */
  lower(vertex: number): void {
    const { keys, vertices } = this;
    let cell = this.cells[vertex] === NONE ? this.size++ : this.cells[vertex];
    for (; cell > 0 && keys[vertices[(cell - 1) >> 1]] > keys[vertex]; cell = (cell - 1) >> 1) {
      this.put(vertices[(cell - 1) >> 1], cell);
    }
    this.put(vertex, cell);
  }

  pop(): number {
    const { keys, vertices } = this;
    const first = vertices[0];
    const last = vertices[--this.size];
    let cell = 0;
    for (let child = 1; child < this.size; child = 2 * cell + 1) {
      if (child + 1 < this.size && keys[vertices[child + 1]] < keys[vertices[child]]) child++;
      if (keys[vertices[child]] >= keys[last]) break;
      this.put(vertices[child], cell);
      cell = child;
    }
    this.put(last, cell);
    return first;
  }

  private put(vertex: number, cell: number): void {
    this.vertices[cell] = vertex;
    this.cells[vertex] = cell;
  }
}
