// PageRank by power iteration, for graphs with directions, where the system is not symmetric.

import { NONE } from '../arrays/lists.js';
import type { Multigraph } from '../arrays/multigraph.js';

const ERROR = 1e-13;

/** Parallel edges count as one link. A vertex without links spreads its mass over all. */
export function directedPageRank(graph: Multigraph, damping: number): Float64Array {
  const { count } = graph;
  const { offsets, targets } = outLinks(graph);
  let rank = new Float64Array(count).fill(1 / count);
  let next = new Float64Array(count);
  // Each round shrinks the error by the damping, which bounds both the rounds and what is left.
  for (let bound = 2; bound > ERROR;) {
    let dangling = 0;
    next.fill(0);
    for (let v = 0; v < count; v++) {
      const links = offsets[v + 1] - offsets[v];
      if (links === 0) dangling += rank[v];
      const share = (damping * rank[v]) / links;
      for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) next[targets[arc]] += share;
    }
    const uniform = (1 - damping + damping * dangling) / count;
    let change = 0;
    for (let v = 0; v < count; v++) change += Math.abs((next[v] += uniform) - rank[v]);
    [rank, next] = [next, rank];
    bound = damping * Math.min(bound, change / (1 - damping));
  }
  return rank;
}

function outLinks(graph: Multigraph): { offsets: Int32Array; targets: Int32Array } {
  const offsets = new Int32Array(graph.count + 1);
  const targets = new Int32Array(graph.targets.length);
  const linkedFrom = new Int32Array(graph.count).fill(NONE);
  for (let v = 0, links = 0; v < graph.count; offsets[++v] = links) {
    for (let arc = graph.offsets[v]; arc < graph.offsets[v + 1]; arc++) {
      const w = graph.targets[arc];
      if (linkedFrom[w] === v || !graph.allows(graph.halves[arc])) continue;
      linkedFrom[w] = v;
      targets[links++] = w;
    }
  }
  return { offsets, targets };
}
