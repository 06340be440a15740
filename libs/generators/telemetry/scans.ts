import type { TelemetryEvent } from '../../events/events.js';
import { STATUS } from '../../events/telemetry/points.js';
import type { Point, Reading } from '../../events/telemetry/schemas.js';
import type { Grid } from '../../grid/grid.js';
import { startingPoints } from './points.js';

/** Load at each hour, as a share of the evening peak. */
const HOURLY = [
  0.7, 0.66, 0.64, 0.63, 0.64, 0.68, 0.77, 0.87, 0.92, 0.93, 0.93, 0.92, 0.91, 0.9, 0.89, 0.9, 0.94,
  0.99, 1, 0.98, 0.94, 0.88, 0.81, 0.75,
];
/** How far a load strays from the curve, and how many times a day. */
const WANDER = { share: 0.01, cycles: 17 };

export interface ScanOptions {
  seed?: number;
  /** The time of the first scan. Without it, scans are undated. */
  startMs?: number;
  /** Where on the curve to begin; midnight if absent. */
  hour?: number;
  /** How far along the curve each scan is from the last. */
  intervalSeconds?: number;
  /** Whether the first scan also reports every status, as a general interrogation does. */
  statuses?: boolean;
}

function loadShare(hour: number): number {
  const [from, to] = [HOURLY[Math.floor(hour) % 24], HOURLY[Math.floor(hour + 1) % 24]];
  return from + (to - from) * (hour % 1);
}

/** Endless scans for `startingPoints`, in which loads and outputs follow a daily curve up to the grid's own. */
export function* scans(grid: Grid, options: ScanOptions = {}): Generator<TelemetryEvent, never> {
  const {
    seed = 1,
    startMs,
    hour: firstHour = 0,
    intervalSeconds = 300,
    statuses = true,
  } = options;
  const all = startingPoints(grid);
  const slotOf = ({ kind, element }: Point) => grid.table(kind).find(element);
  const powers = all.filter(({ quantity }) => quantity !== STATUS);
  const peaks = powers.map((point) =>
    grid.table(point.kind).number(point.quantity, slotOf(point), 0),
  );
  let opening: Reading[] = all
    .filter(({ quantity }) => statuses && quantity === STATUS)
    .map((each) => ({ point: each.point, value: +grid.table(each.kind).inService(slotOf(each)) }));
  for (let seconds = 0; ; seconds += intervalSeconds, opening = []) {
    const hour = firstHour + seconds / 3600;
    const [share, angle] = [loadShare(hour), (2 * Math.PI * WANDER.cycles * hour) / 24];
    const values = powers.map(({ point, kind }, index) => {
      const wander =
        kind === 'generator' ? 0 : WANDER.share * Math.sin(angle + (seed + index) ** 2);
      return { point, value: Math.round(1e4 * peaks[index] * share * (1 + wander)) / 1e4 };
    });
    const time =
      startMs === undefined ? undefined : new Date(startMs + 1000 * seconds).toISOString();
    yield { type: 'telemetry', time, values: [...opening, ...values] };
  }
}
