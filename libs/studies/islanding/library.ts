// Screening, cuts and paths on graphology graphs. docs/guides/planner.md is their manual.
import { directedPageRank } from '../../graph/pagerank/directed-pagerank.js';
import { fromGraph, type Graph } from '../../grid/graphology.js';
import { checkFields, checkNumber } from '../../grid/options.js';
import { GraphIndex, topologyOf } from './graph-topology.js';
import { findMinCut } from './min-cut.js';
import { findDistances, findNeighbourhood, findPath, type DistancesOptions } from './paths.js';
import * as queries from './queries.js';
import type * as Shapes from './schemas.js';

export { GraphIndex };
export type { DistancesOptions };
export type {
  ContingenciesOptions,
  ContingenciesResult,
  EvaluateOptions,
  EvaluateResult,
  ExposuresOptions,
  ExposuresResult,
  MinCutOptions,
  MinCutResult,
  NeighbourhoodOptions,
  NeighbourhoodResult,
  PathOptions,
  PathResult,
} from './schemas.js';

const MOST_DAMPING = 0.999;

/** Counts every minimal splitting set of lines, and ranks them with every bus. Ignores directions. */
export function contingencies(
  graph: Graph,
  options?: Shapes.ContingenciesOptions,
): Shapes.ContingenciesResult {
  return queries.contingencies(fromGraph(graph), options);
}

/** The loss from each of a list of sets of lines, buses and generators. Ignores directions. */
export function evaluateContingencies(
  graph: Graph,
  options: Shapes.EvaluateOptions,
): Shapes.EvaluateResult {
  return queries.evaluateContingencies(fromGraph(graph), options);
}

/** The maximum flow from `from`, or from all generation, to `to`, and a cut of that capacity. */
export function minCut(
  graph: Graph | GraphIndex,
  options: Shapes.MinCutOptions,
): Shapes.MinCutResult {
  return findMinCut(() => topologyOf(graph), options);
}

/** A shortest path or, without `to`, the supply path to the nearest generator. */
export function shortestPath(
  graph: Graph | GraphIndex,
  options: Shapes.PathOptions,
): Shapes.PathResult {
  return findPath(() => topologyOf(graph), options);
}

/** The distance to each node that `from` can reach, nearest first. */
export function distances(
  graph: Graph | GraphIndex,
  options: DistancesOptions,
): Map<string, number> {
  return findDistances(() => topologyOf(graph), options);
}

/** The nodes within some hops of one, and the edges between them. */
export function neighbourhood(
  graph: Graph | GraphIndex,
  options: Shapes.NeighbourhoodOptions,
): Shapes.NeighbourhoodResult {
  return findNeighbourhood(() => topologyOf(graph), options);
}

/** The PageRank of each in-service node. One without outgoing links spreads its mass over all. */
export function pagerank(
  graph: Graph | GraphIndex,
  options: { damping?: number } = {},
): Map<string, number> {
  checkFields('options', options, ['damping']);
  const { damping = 0.85 } = options;
  checkNumber('damping', damping, 0, MOST_DAMPING);
  const topology = topologyOf(graph);
  const rank = directedPageRank(topology.graph, damping);
  // Nodes that are out have no links, so leaving them out only rescales the others.
  const present = [...rank.keys()].filter((v) => topology.inService(v));
  const total = present.reduce((sum, v) => sum + rank[v], 0);
  return new Map(present.map((v) => [topology.busId(v), rank[v] / total]));
}
