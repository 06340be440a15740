import { limits } from '../../grid/limits.js';
import type { Summary } from '../../alerts/schemas.js';
import type { TrendPoint } from '../map/schemas.js';

const SHOWN_POINTS = 600;

/** Of each run of points, keeps the two peaks and the last, so that no spike is lost. */
function thin(points: TrendPoint[], most: number): TrendPoint[] {
  if (points.length <= most) return points;
  const run = Math.ceil((3 * points.length) / most);
  const kept = new Set([points[0]]);
  for (let start = 0; start < points.length; start += run) {
    const some = points.slice(start, start + run);
    const peak = (field: keyof TrendPoint) => some.reduce((a, b) => (b[field] > a[field] ? b : a));
    const chosen = [peak('connectivityLoss'), peak('unservedMw'), some.at(-1)!];
    for (const point of chosen.sort((a, b) => a.seq - b.seq)) kept.add(point);
  }
  return [...kept];
}

/** Loss and unserved load after each event. */
export class TrendRecord {
  private points: TrendPoint[] = [];

  /** `timeMs` must not fall. */
  add({ seq, connectivityLoss, unservedMw }: Summary, timeMs: number): void {
    if (seq <= (this.points.at(-1)?.seq ?? 0)) return;
    if (this.points.push({ seq, timeMs, connectivityLoss, unservedMw }) < limits.trendPoints)
      return;
    const older = this.points.splice(0, limits.trendPoints / 2);
    this.points = thin(older, older.length / 4).concat(this.points);
  }

  /** Begins with the point that was in force when the stretch began. */
  last(minutes = Infinity): TrendPoint[] {
    const fromMs = (this.points.at(-1)?.timeMs ?? 0) - minutes * 60_000;
    const start = this.points.findLastIndex((point) => point.timeMs < fromMs);
    return thin(this.points.slice(Math.max(0, start)), SHOWN_POINTS);
  }
}
