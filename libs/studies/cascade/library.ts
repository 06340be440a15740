// Cascades on graphology graphs. docs/guides/planner.md is their manual.
import { fromGraph, type Graph } from '../../grid/graphology.js';
import { cascade as follow } from './cascade.js';
import { rankCascades as rank } from './ranking.js';
import type { Cascade, CascadeOptions, CascadeRanking, CascadeRankingOptions } from './schemas.js';

export type { Cascade, CascadeOptions, CascadeRanking, CascadeRankingOptions };

/** From an initial loss: trips what is overloaded, rebalances each island, and repeats. */
export function cascade(graph: Graph, options: CascadeOptions): Cascade {
  return follow(fromGraph(graph), options);
}

/** The contingencies that would finally cost the most load. */
export function rankCascades(graph: Graph, options?: CascadeRankingOptions): CascadeRanking {
  return rank(fromGraph(graph), options);
}
