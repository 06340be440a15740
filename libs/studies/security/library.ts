// The power flow on graphology graphs. docs/guides/planner.md is its manual.
import { fromGraph, type Graph } from '../../grid/graphology.js';
import { outageFactors as factorsOf } from '../../powerflow/outage-factors.js';
import { powerFlow as solve } from '../../powerflow/power-flow.js';
import type {
  PowerFlow,
  PowerFlowOptions,
  Security,
  SecurityOptions as Asked,
} from '../../powerflow/schemas.js';
import { securityOnThreads, type ThreadOptions } from './security-threads.js';

export type { PowerFlow, PowerFlowOptions, Security };
export type SecurityOptions = Asked & ThreadOptions;

/** The voltages and flows of every energised island. */
export function powerFlow(graph: Graph, options?: PowerFlowOptions): PowerFlow {
  return solve(fromGraph(graph), options);
}

/** The AC power flow after each contingency, on worker threads. By default each line is lost in turn. */
export async function security(graph: Graph, options?: SecurityOptions): Promise<Security> {
  return securityOnThreads(fromGraph(graph), options);
}

/** The share of a line's DC flow that moves to each line of its island when it is lost. */
export function outageFactors(graph: Graph, line: string | number): Map<string, number> {
  return factorsOf(fromGraph(graph), line);
}
