import { AdjacencyBuilder } from '../../../libs/graph/arrays/adjacency.js';
import { Random } from '../../../libs/graph/random/random.js';
import type { LabelledGraph } from '../../../libs/generators/twin/labelled-graph.js';

/**
 * A connected graph on a square of land: most links are short, one in a thousand goes anywhere, a
 * few buses are hubs, and generation is likelier at those.
 */
export function largeGraph(count: number, links: number): LabelledGraph {
  const random = new Random(1);
  const side = Math.ceil(Math.sqrt(count));
  const around = Array.from({ length: count }, (): number[] => []);
  let made = 0;
  const link = (u: number, v: number) => {
    if (v < 0 || v >= count || u === v || around[u].includes(v)) return;
    around[u].push(v);
    around[v].push(u);
    made++;
  };
  for (let v = 1; v < count; v++) link(v, v >= side && random.chance(0.5) ? v - side : v - 1);
  while (made < links) {
    const u = random.below(count);
    const burst = Math.min(100, Math.floor((1 - random.next()) ** -0.6));
    const step = () => Math.round(random.between(-1, 1) * (2 + Math.sqrt(burst)));
    for (let i = 0; i < burst && made < links; i++) {
      link(u, random.chance(0.001) ? random.below(count) : u + step() + side * step());
    }
  }
  const graph = new AdjacencyBuilder();
  const labels = new Int32Array(count);
  around.forEach((neighbours, v) => {
    for (const w of neighbours) graph.addArc(w);
    graph.endVertex();
    labels[v] = Number(random.chance(neighbours.length > 8 ? 0.4 : 0.1));
  });
  const { offsets, targets } = graph;
  return { count, offsets, targets, label: 'generation', values: [false, true], labels };
}
