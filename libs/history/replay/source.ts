import type { Thresholds } from '../../alerts/thresholds.js';
import type { EventText } from '../../formats/events/text.js';
import type { Point } from '../../events/telemetry/schemas.js';
import { exportedPoints } from '../../grid/exported-points.js';
import type { Grid } from '../../grid/grid.js';

export interface ReplaySource {
  grid: Grid;
  /** What warnings call the events. */
  name: string;
  events: Iterable<EventText>;
  /** Of the monitor that the grid was exported from. */
  seq?: number;
  thresholds?: Partial<Thresholds>;
  points?: Point[];
}

/** An exported grid brings the `seq`, the thresholds and the point map of its monitor. */
export function replaySource(grid: Grid, name: string, events: Iterable<EventText>): ReplaySource {
  const { seq, thresholds } = (grid.attributes.exportedAt ?? {}) as Partial<ReplaySource>;
  return {
    grid,
    name,
    events,
    seq: Number.isSafeInteger(seq) && seq! > 0 ? seq : 0,
    thresholds,
    points: exportedPoints(grid) as Point[] | undefined,
  };
}
