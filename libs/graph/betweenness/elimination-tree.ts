// The tree of a minimum-degree elimination. Each vertex has a *separator*: the ancestors through
// which its subtree is linked to the rest of the graph. Those of a power grid are small.
import type { Adjacency } from '../arrays/adjacency.js';
import { NONE } from '../arrays/lists.js';
import { EliminationGraph } from '../sparse/ordering.js';

/** Vertices are renumbered in preorder, so a subtree is a range, with the largest child last. */
export interface EliminationTree {
  readonly count: number;
  /** Each vertex's number in the graph, and the inverse. */
  readonly vertices: Int32Array;
  readonly places: Int32Array;
  /** Vertices in each subtree, its root included. */
  readonly sizes: Int32Array;
  /** The separator of `v` is `above[starts[v]]` up to `above[starts[v + 1]]`, from its parent up. */
  readonly starts: Int32Array;
  readonly above: Int32Array;
}

export interface EliminationBudget {
  /** The most that the sizes of the separators may add up to, and their squares. */
  sum: number;
  squares: number;
}

/** Of a connected graph. Undefined if the separators outgrow the budget. */
export function eliminationTree(
  graph: Adjacency,
  budget: EliminationBudget,
): EliminationTree | undefined {
  const { count } = graph;
  const elimination = new EliminationGraph(count, linkEnds(graph));
  const order = new Int32Array(count);
  let sum = 0;
  let squares = 0;
  for (let step = 0; step < count; step++) {
    const width = elimination.length[(order[step] = elimination.eliminateNext(step))];
    sum += width;
    squares += width * width;
    if (sum > budget.sum || squares > budget.squares) return undefined;
  }
  const { places, subtrees } = preorder(order, parentsOf(elimination));
  const vertices = new Int32Array(count);
  const sizes = new Int32Array(count);
  for (let v = 0; v < count; v++) {
    vertices[places[v]] = v;
    sizes[places[v]] = subtrees[v];
  }
  const { first, length, pool } = elimination;
  const starts = new Int32Array(count + 1);
  const above = new Int32Array(sum);
  for (let place = 0, end = 0; place < count; place++) {
    const v = vertices[place];
    for (let p = first[v]; p < first[v] + length[v]; p++) {
      let at = end++;
      for (; at > starts[place] && above[at - 1] < places[pool[p]]; at--) above[at] = above[at - 1];
      above[at] = places[pool[p]];
    }
    starts[place + 1] = end;
  }
  return { count, vertices, places, sizes, starts, above };
}

function linkEnds({ count, offsets, targets }: Adjacency): Int32Array {
  const ends = new Int32Array(offsets[count]);
  for (let v = 0, end = 0; v < count; v++) {
    for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      if (targets[arc] < v) continue;
      ends[end++] = v;
      ends[end++] = targets[arc];
    }
  }
  return ends;
}

function parentsOf({ rank, first, length, pool }: EliminationGraph): Int32Array {
  const parents = new Int32Array(rank.length);
  for (let v = 0; v < rank.length; v++) {
    let parent = NONE;
    for (let p = first[v]; p < first[v] + length[v]; p++) {
      if (parent === NONE || rank[pool[p]] < rank[parent]) parent = pool[p];
    }
    parents[v] = parent;
  }
  return parents;
}

/** `order` has each vertex before its parent. */
function preorder(order: Int32Array, parents: Int32Array) {
  const count = order.length;
  const subtrees = new Int32Array(count).fill(1);
  const largest = new Int32Array(count).fill(NONE);
  for (let step = 0; step < count - 1; step++) {
    const v = order[step];
    const parent = parents[v];
    subtrees[parent] += subtrees[v];
    if (largest[parent] === NONE || subtrees[v] > subtrees[largest[parent]]) largest[parent] = v;
  }
  const places = new Int32Array(count);
  const taken = new Int32Array(count);
  for (let step = count - 2; step >= 0; step--) {
    const v = order[step];
    const parent = parents[v];
    if (v === largest[parent]) places[v] = places[parent] + subtrees[parent] - subtrees[v];
    else {
      places[v] = places[parent] + 1 + taken[parent];
      taken[parent] += subtrees[v];
    }
  }
  return { places, subtrees };
}
