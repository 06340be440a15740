// Minimal cuts of three edges. A cycle crosses a cut an even number of times, so any cycle through
// one edge of such a cut holds exactly one of the other two, and their labels give the third.
// Each class therefore searches one cycle, and a breadth-first forest keeps those cycles short.

import { NONE } from '../arrays/lists.js';
import type { Multigraph } from '../arrays/multigraph.js';
import type { Series } from './series.js';
import { breadthFirst } from '../paths/shortest-paths.js';

/** Three classes at a time, each triple once. One edge from each of the three is a minimal cut. */
export function seriesTriples(graph: Multigraph, series: Series, roots: number[]): number[] {
  const { distance, via } = breadthFirst(graph, roots);
  const triples: number[] = [];
  const searched = new Uint8Array(series.count);
  const lastCycle = new Int32Array(series.count).fill(NONE);
  const cycle = new Int32Array(series.count);
  for (let edge = 0; edge < graph.from.length; edge++) {
    let u = graph.from[edge];
    let v = graph.to[edge];
    if (u === v || via[u] === edge || via[v] === edge) continue;
    let length = 0;
    for (let step = edge; ;) {
      const c = series.of[step];
      if (lastCycle[c] !== edge) cycle[length++] = c;
      lastCycle[c] = edge;
      if (u === v) break;
      if (distance[u] >= distance[v]) u = graph.otherEnd((step = via[u]), u);
      else v = graph.otherEnd((step = via[v]), v);
    }
    for (let i = 0; i < length; i++) {
      const a = cycle[i];
      if (searched[a] === 1) continue;
      searched[a] = 1;
      for (let j = 0; j < length; j++) {
        if (cycle[j] <= a) continue;
        const third = series.third(a, cycle[j]);
        if (third > a) triples.push(a, cycle[j], third);
      }
    }
  }
  return triples;
}
