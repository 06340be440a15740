// The search of a graph that is in arrays already. On case9241pegase it takes 0.17 ms, where
// `IslandSearch`, which follows the grid's own lists, takes 0.6 ms.
import type { Adjacency } from '../arrays/adjacency.js';

/** Island `i` is `members[starts[i]]` up to `members[starts[i + 1]]`, in breadth-first order. */
export interface Islands {
  members: Int32Array;
  starts: number[];
}

/** Appends what `source` reaches to the queue from `start`, and returns the new end and the sum of hops. */
export function breadthFirst(
  graph: Adjacency,
  source: number,
  seen: Uint8Array,
  queue: Int32Array,
  start = 0,
): { end: number; hops: number } {
  const { offsets, targets } = graph;
  let end = start;
  let hops = 0;
  queue[end++] = source;
  seen[source] = 1;
  for (let at = start, depth = 1; at < end; depth++) {
    const level = end;
    for (; at < level; at++) {
      const last = offsets[queue[at] + 1];
      for (let arc = offsets[queue[at]]; arc < last; arc++) {
        const next = targets[arc];
        if (seen[next] === 1) continue;
        seen[next] = 1;
        queue[end++] = next;
      }
    }
    hops += depth * (end - level);
  }
  return { end, hops };
}

export function islandsOf(graph: Adjacency): Islands {
  const seen = new Uint8Array(graph.count);
  const members = new Int32Array(graph.count);
  const starts = [0];
  for (let v = 0; v < graph.count; v++) {
    if (seen[v] === 0) starts.push(breadthFirst(graph, v, seen, members, starts.at(-1)).end);
  }
  return { members, starts };
}
