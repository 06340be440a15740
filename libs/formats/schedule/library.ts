import { fromGraph, type Graph } from '../../grid/graphology.js';
import type { ScheduledOutage } from '../../studies/plan/schemas.js';
import type { ReadOptions } from '../read-options.js';

/** The `outages` for `plan`, from a file in any form of an outage log. */
export async function readSchedule(
  path: string,
  graph: Graph,
  options?: ReadOptions,
): Promise<ScheduledOutage[]> {
  return (await import('./read.js')).readScheduleFile(path, fromGraph(graph), options);
}
