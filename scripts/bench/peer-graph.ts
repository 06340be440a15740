import graphology from 'graphology';
import { createRequire } from 'node:module';
import type { Graph } from '../../libs/grid/graphology.js';
import type { Grid } from '../../libs/grid/grid.js';

type Scores = Record<string, number>;
type Centrality = (graph: Graph, options: object) => Scores;

const require = createRequire(import.meta.url);
const brandes = require('graphology-metrics/centrality/betweenness') as Centrality;
const powerIteration = require('graphology-metrics/centrality/pagerank') as Centrality;
const GraphClass = graphology as unknown as new (options: object) => Graph;

/** The links of a grid, in the form on which graphology is fastest: simple and undirected. */
export function peerGraph(grid: Grid): Graph {
  const graph = new GraphClass({ type: 'undirected' });
  for (const bus of grid.buses.inOrder()) {
    if (grid.buses.inService(bus)) graph.addNode(grid.buses.id(bus));
  }
  for (const line of grid.lines.inOrder()) {
    const [from, to] = grid.busIds(grid.lines, line);
    if (from !== to && grid.conducts(line)) graph.mergeEdge(from, to);
  }
  return graph;
}

export const peerBetweenness = (graph: Graph): Scores =>
  brandes(graph, { normalized: false, getEdgeWeight: null });

export const peerPageRank = (graph: Graph): Scores =>
  powerIteration(graph, { getEdgeWeight: null, tolerance: 1e-13, maxIterations: 1000 });
