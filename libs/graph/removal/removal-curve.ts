// Connectivity after each of a series of removals, in near-linear time: the vertices are put back
// in reverse and their components merged, after Newman and Ziff, "Efficient Monte Carlo algorithm
// and high-precision results for percolation" (2000).
import type { Adjacency } from '../arrays/adjacency.js';

/** Entry k is the sum of n² over the components left once the first k of `order` are gone. */
export function squaredSizesAfter(graph: Adjacency, order: Int32Array): Float64Array {
  const { count, offsets, targets } = graph;
  // 0 for an absent vertex, minus its component's size for a root, else its parent plus one.
  const links = new Int32Array(count);
  const restore = (v: number): number => {
    let root = v;
    let gain = 1;
    links[v] = -1;
    for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      let other = targets[arc];
      if (links[other] === 0) continue;
      while (links[other] > 0) other = links[other] - 1;
      if (other === root) continue;
      gain += 2 * links[root] * links[other];
      const smaller = links[other] <= links[root] ? root : other;
      root += other - smaller;
      links[root] += links[smaller];
      links[smaller] = root + 1;
    }
    return gain;
  };

  const squares = new Float64Array(order.length + 1);
  if (order.length < count) {
    const removed = new Uint8Array(count);
    for (const v of order) removed[v] = 1;
    for (let v = 0; v < count; v++) if (!removed[v]) squares[order.length] += restore(v);
  }
  for (let k = order.length - 1; k >= 0; k--) squares[k] = squares[k + 1] + restore(order[k]);
  return squares;
}
