import { fromGraph, type Graph } from '../../grid/graphology.js';
import { faults as faultsOfGrid } from './faults.js';
import type { FaultsOptions, FaultsResult } from './schemas.js';

export type { FaultsOptions, FaultsResult };

/** The breakers that clear a fault on each busbar section and line, and the load that is lost. */
export function faults(graph: Graph, options?: FaultsOptions): FaultsResult {
  return faultsOfGrid(fromGraph(graph), options);
}
