// The betweenness of a changed graph from that of its former version: take away what the affected
// pairs gave before and add what they give now, as in Jamour, Skiadopoulos and Kalnis, "Parallel
// algorithm for incremental betweenness centrality on large graphs" (2018). Subtracting loses
// digits, so every score carries an estimate of its rounding error.

import { neighbours, type Adjacency, type WeightedAdjacency } from '../arrays/adjacency.js';
import { affectedSources } from './affected-sources.js';
import type { Betweenness } from './betweenness.js';
import { NONE } from '../arrays/lists.js';

const RELATIVE_ERROR = 1e-9;

export interface ScoredGraph {
  graph: WeightedAdjacency;
  scores: Float64Array;
  /** Estimated absolute error of each score. */
  errors: Float64Array;
  /** What scoring it from nothing last cost, in single-source searches. */
  cost: number;
}

export interface UpdateOptions {
  /** Each vertex's number in the former graph, or NONE. */
  formerly: Int32Array;
  /** The most single-source searches that the update may take. */
  budget: number;
}

export function scoreGraph(kernel: Betweenness, graph: WeightedAdjacency): ScoredGraph {
  const scores = new Float64Array(graph.count);
  const cost = kernel.score(graph, scores);
  const rounding = roundingOfSum(graph.count);
  return { graph, scores, errors: scores.map((score) => score * rounding), cost };
}

/** Undefined if the update is over budget or would lose too many digits. */
export function updateScores(
  kernel: Betweenness,
  former: ScoredGraph,
  graph: WeightedAdjacency,
  { formerly, budget }: UpdateOptions,
): ScoredGraph | undefined {
  const sources = affectedSources(former.graph, graph, formerly, budget);
  if (sources === undefined) return undefined;
  const lost = new Float64Array(former.graph.count);
  const scores = new Float64Array(graph.count);
  const errors = new Float64Array(graph.count);
  kernel.brandes.score(former.graph, lost, sources.before);
  kernel.brandes.score(graph, scores, sources.after);
  const rounding = roundingOfSum(sources.searches / 2);
  for (let v = 0; v < graph.count; v++) {
    const was = formerly[v];
    errors[v] = rounding * scores[v];
    if (was === NONE) continue;
    scores[v] += former.scores[was] - lost[was];
    errors[v] += former.errors[was] + rounding * lost[was];
    if (sources.searches > 0) errors[v] += Number.EPSILON * Math.abs(scores[v]);
    if (errors[v] <= RELATIVE_ERROR * scores[v]) continue;
    if (!neighboursFormClique(graph, v)) return undefined;
    scores[v] = errors[v] = 0;
  }
  return { graph, scores, errors, cost: former.cost };
}

/** Roundings add up as a random walk does; the constant covers those inside each term. */
function roundingOfSum(terms: number): number {
  return (Number.EPSILON / 2) * (8 + Math.sqrt(terms));
}

/** Exactly these vertices lie on no shortest path. */
function neighboursFormClique(graph: Adjacency, vertex: number): boolean {
  const around = new Set(neighbours(graph, vertex));
  for (const v of around) {
    let linked = 0;
    for (const w of neighbours(graph, v)) if (around.has(w)) linked++;
    if (linked < around.size - 1) return false;
  }
  return true;
}
