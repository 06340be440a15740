// The research tools, for graphology graphs. See docs/guides/research.md.
import { fromGraph, toGraph, type Graph } from '../grid/graphology.js';
import type { AttackOptions, AttackResult } from './attack/schemas.js';
import { attackOnThreads, type ThreadOptions } from './attack/threads.js';
import * as correlation from './correlation/correlate.js';
import * as census from './islands.js';
import { conductanceOf, sumOf, volumeOf } from './sparsifier/measures.js';
import { sparsifyGrid, type SparsifyOptions, type SparsifyReport } from './sparsifier/sparsify.js';
import type { WeightOptions } from './sparsifier/weighted-graph.js';
import type { Distribution } from '../generators/twin/distribution.js';
import type { Fidelity } from './twin-report/fidelity.js';
import type { LabelOptions } from '../generators/twin/labelled-graph.js';
import { extractDistribution, twinOfDistribution, twinOfGrid } from './twin-report/twin.js';
import type { TwinOptions } from './twin-report/twin.js';

export type { Correlation, CorrelationOptions } from './correlation/correlate.js';
export type { Distributions, IslandList, IslandOptions } from './islands.js';
export type { AttackOptions, AttackResult };
export type { Distribution, Fidelity, SparsifyOptions, SparsifyReport, TwinOptions };

/** Removes buses one at a time from a copy of the grid, and follows the loss of connectivity. */
export async function attack(
  graph: Graph,
  options: AttackOptions & ThreadOptions,
): Promise<AttackResult> {
  return (await attackOnThreads(fromGraph(graph), options)).result;
}

/** C(r) of the buses that an attack removes, and its fitted exponent. */
export async function correlate(
  graph: Graph,
  options?: correlation.CorrelationOptions,
): Promise<correlation.Correlation> {
  return correlation.correlate(fromGraph(graph), options);
}

export function islands(graph: Graph, options?: census.IslandOptions): census.IslandList {
  return census.findIslands(fromGraph(graph), options);
}

/** Buses by degree, and islands by size. */
export function distributions(graph: Graph): census.Distributions {
  return census.distributions(fromGraph(graph));
}

/** The labelled joint degree distribution of a graph, as plain JSON that `twin` can build from. */
export function jointDegrees(graph: Graph, options?: LabelOptions): Distribution {
  return extractDistribution(fromGraph(graph), options);
}

/** A random graph that has exactly the distribution of `original`, and a report on how like it is. */
export async function twin(
  original: Graph | Distribution,
  options?: TwinOptions,
): Promise<{ graph: Graph; fidelity: Fidelity }> {
  const { grid, fidelity } = await (isGraph(original)
    ? twinOfGrid(fromGraph(original), options)
    : twinOfDistribution(original, options));
  return { graph: toGraph(grid), fidelity };
}

/** Some of the edges, reweighted so that every xᵀLx stays within a factor of 1 + ε, and the error measured. */
export function sparsify(
  graph: Graph,
  options: SparsifyOptions,
): { graph: Graph; report: SparsifyReport } {
  const { grid, report } = sparsifyGrid(fromGraph(graph), { ...options });
  return { graph: toGraph(grid), report };
}

/** The sum of these nodes' weighted degrees. */
export function volume(graph: Graph, nodes: Iterable<string>, options?: WeightOptions): number {
  return volumeOf(fromGraph(graph), nodes, options);
}

/** The weight of the edges that leave these nodes ÷ the smaller side's volume. */
export function conductance(
  graph: Graph,
  nodes: Iterable<string>,
  options?: WeightOptions,
): number {
  return conductanceOf(fromGraph(graph), nodes, options);
}

/** The graph whose Laplacian is the sum of these two's, with nodes matched by key. */
export function graphSum(first: Graph, second: Graph, options?: WeightOptions): Graph {
  return toGraph(sumOf([fromGraph(first), fromGraph(second)], options));
}

function isGraph(value: Graph | Distribution): value is Graph {
  return typeof (value as Partial<Graph> | undefined)?.export === 'function';
}
