import { fit } from './lists.js';

/**
 * An undirected graph without loops or repeated links, in compressed sparse rows. The neighbours
 * of `v` are `targets[offsets[v]]` up to `targets[offsets[v + 1]]`, so a link is two *arcs*.
 * The arrays may be longer than the graph needs.
 */
export interface Adjacency {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
}

/** Each vertex stands for `weights[v]` path ends; every weight is positive. */
export interface WeightedAdjacency extends Adjacency {
  readonly weights: Float64Array;
}

/** Builds one graph after another in the same buffers, a vertex at a time. */
export class AdjacencyBuilder implements Adjacency {
  count = 0;
  offsets = new Int32Array(1);
  targets = new Int32Array(0);
  private arcs = 0;

  clear(): void {
    this.count = 0;
    this.arcs = 0;
  }

  /** Gives vertex number `count` a neighbour. */
  addArc(target: number): void {
    if (this.arcs === this.targets.length) this.targets = fit(this.targets, this.arcs);
    this.targets[this.arcs++] = target;
  }

  endVertex(): void {
    if (++this.count === this.offsets.length) this.offsets = fit(this.offsets, this.count);
    this.offsets[this.count] = this.arcs;
  }
}

export function degree({ offsets }: Adjacency, vertex: number): number {
  return offsets[vertex + 1] - offsets[vertex];
}

export function neighbours({ offsets, targets }: Adjacency, vertex: number): Int32Array {
  return targets.subarray(offsets[vertex], offsets[vertex + 1]);
}

/** A copy that outlives the buffers in which the graph was built. */
export function copyGraph(graph: WeightedAdjacency): WeightedAdjacency {
  const { count, offsets, targets, weights } = graph;
  return {
    count,
    offsets: offsets.slice(0, count + 1),
    targets: targets.slice(0, offsets[count]),
    weights: weights.slice(0, count),
  };
}
