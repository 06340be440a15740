import type { TelemetryEvent } from '../../events/events.js';
import type { Grid } from '../../grid/grid.js';
import { scans } from './scans.js';

const DAY_SECONDS = 24 * 60 * 60;
/** Fixed, so that a seed always gives the same file. */
const START_MS = Date.UTC(2025, 0, 15);

/** `count` scans, evenly spread over one day. */
export function* dayOfScans(grid: Grid, seed: number, count: number): Generator<TelemetryEvent> {
  const all = scans(grid, { seed, startMs: START_MS, intervalSeconds: DAY_SECONDS / count });
  for (let left = count; left > 0; left--) yield all.next().value;
}
