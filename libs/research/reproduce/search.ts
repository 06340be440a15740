// Study 5: breadth-first search, shortest paths and PageRank on the lecture's directed graph.
import { toGraph } from '../../grid/graphology.js';
import { Grid } from '../../grid/grid.js';
import { distances, neighbourhood, pagerank } from '../../studies/islanding/library.js';
import type { Figure, Section } from './findings.js';

const WEIGHTS = { sa: 8, sb: 1, ac: 3, as: 9, ba: 6, bc: 2, cd: 5, dc: 4, da: 7 };
const PUBLISHED_DISTANCES = { b: 1, c: 3, a: 7, d: 8 };

export function searchSections(): Section[] {
  const graph = toGraph(new Grid()).nullCopy({ type: 'directed' });
  const edges = Object.entries(WEIGHTS);
  for (const [[from, to], weight] of edges) graph.mergeEdge(from, to, { weight });
  const listed = edges.map(([[from, to], weight]) => `${from}→${to} ${weight}`).join(', ');
  const source = { input: `The lecture's graph: ${listed}`, standIn: false };

  const fromS = distances(graph, { from: 's', weight: 'weight' });
  const paths = Object.entries(PUBLISHED_DISTANCES).map(([node, published]) => ({
    name: `Distance from s to ${node}`,
    published,
    ours: fromS.get(node) ?? 'no path',
  }));
  const reach = [1, 2, 3].map((hops) => ({
    name: `Within ${hops} ${hops === 1 ? 'hop' : 'hops'} of s`,
    published: null,
    ours: neighbourhood(graph, { bus: 's', hops })
      .buses.map(({ id }) => id)
      .join(', '),
  }));

  const rank = (name: string, ours: number): Figure => ({
    name,
    published: null,
    ours,
    decimals: 4,
  });
  const ranks = [...pagerank(graph)].map(([node, value]) => rank(`PageRank of ${node}`, value));
  for (const edge of graph.outEdges('d')) graph.dropEdge(edge);
  const total = [...pagerank(graph).values()].reduce((sum, value) => sum + value);
  return [
    {
      title: 'Shortest paths and neighbourhoods',
      ...source,
      figures: [...paths, ...reach],
      notes: ['Both searches follow the directions of the edges.'],
    },
    {
      title: 'PageRank',
      ...source,
      figures: [...ranks, rank('Their sum, once d has no outgoing edge', total)],
      notes: [
        'Damping is 0.85, and weights are ignored. A node without outgoing edges spreads its ' +
          'mass over all nodes. There is no published figure to compare.',
      ],
    },
  ];
}
