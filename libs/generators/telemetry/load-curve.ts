import type { TelemetryEvent } from '../../events/events.js';
import type { Grid } from '../../grid/grid.js';
import { scans } from './scans.js';

const EVENTS_PER_SCAN = 9;

/** Endless events with a scan now and then, from the evening peak on. Each has a fixed place, so a demo can resume. */
export function* withLoadCurve<Event>(
  events: Iterator<Event>,
  grid: Grid,
  seed: number,
): Generator<Event | TelemetryEvent, never> {
  const curve = scans(grid, { seed, hour: 18, intervalSeconds: 900, statuses: false });
  for (;;) {
    for (let count = 0; count < EVENTS_PER_SCAN; count++) yield events.next().value as Event;
    yield curve.next().value;
  }
}
