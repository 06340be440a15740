// Outage plans on graphology graphs. docs/guides/planner.md is their manual.
import { fromGraph, type Graph } from '../../grid/graphology.js';
import { plan as study } from './plan.js';
import type { Plan, PlanOptions, ScheduledOutage } from './schemas.js';

export type { Plan, PlanOptions, ScheduledOutage };

/** Studies each period of a schedule with N-1, and finds the outages that are safe only apart. */
export function plan(graph: Graph, options: PlanOptions): Plan {
  return study(fromGraph(graph), options);
}
