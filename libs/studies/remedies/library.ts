// Remedies on graphology graphs. docs/guides/planner.md is their manual.
import { fromGraph, type Graph } from '../../grid/graphology.js';
import { remedies as search } from './remedies.js';
import type { Remedies, RemediesOptions, Remedy } from './schemas.js';

export type { Remedies, RemediesOptions, Remedy };

/** What would end the violations, or restore the load, after a contingency or in the present state. */
export function remedies(graph: Graph, options?: RemediesOptions): Remedies {
  return search(fromGraph(graph), options);
}
