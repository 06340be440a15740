import { isDeepStrictEqual } from 'node:util';
import type { FlowPoint } from '../../alerts/incidents/schemas.js';
import type { Summary } from '../../alerts/schemas.js';
import { parseStudySource } from '../../alerts/study-result.js';
import { limits } from '../../grid/limits.js';
import type { SourceStatus } from '../../stages/messages.js';
import type { TrendPoint } from '../map/schemas.js';

const SHOWN_POINTS = 600;

class Series<Point extends { timeMs: number }> {
  points: Point[] = [];

  /** Thinning keeps the highest point by each of the `peaks`, so that no spike is lost. */
  constructor(private readonly peaks: ((point: Point) => number)[]) {}

  add(point: Point): void {
    if (this.points.push(point) < limits.trendPoints) return;
    const older = this.points.splice(0, limits.trendPoints / 2);
    this.points = this.thin(older, older.length / 4).concat(this.points);
  }

  addOlder(older: Point[]): void {
    this.points = this.thin(older, SHOWN_POINTS).concat(this.points);
  }

  /** Begins with the point that was in force when the stretch began. */
  since(fromMs: number): Point[] {
    const start = this.points.findLastIndex((point) => point.timeMs < fromMs);
    return this.thin(this.points.slice(Math.max(0, start)), SHOWN_POINTS);
  }

  private thin(points: Point[], most: number): Point[] {
    if (points.length <= most) return points;
    const run = Math.ceil(((this.peaks.length + 1) * points.length) / most);
    const kept = new Set([points[0]]);
    for (let start = 0; start < points.length; start += run) {
      const some = points.slice(start, start + run);
      const chosen = this.peaks.map((of) => some.reduce((a, b) => (of(b) > of(a) ? b : a)));
      for (const point of some) if (chosen.includes(point)) kept.add(point);
      kept.add(some.at(-1)!);
    }
    return [...kept];
  }
}

type Extremes = Pick<FlowPoint, 'maxLoading' | 'minVm' | 'maxVm'>;
type FlowStatus = Extremes & { unsolvedIslands?: number };

function extremesOf(partitions: FlowStatus[]): Extremes {
  // The extremes of the other islands would pass for those of the grid.
  const known = partitions.some(({ unsolvedIslands }) => unsolvedIslands) ? [] : partitions;
  const extreme = (field: keyof Extremes, pick: (...values: number[]) => number) => {
    const values = known.flatMap((one) => one[field] ?? []);
    return values.length > 0 ? pick(...values) : undefined;
  };
  return {
    maxLoading: extreme('maxLoading', Math.max),
    minVm: extreme('minVm', Math.min),
    maxVm: extreme('maxVm', Math.max),
  };
}

export type NewestFlow = Omit<FlowPoint, 'timeMs'>;

/** A power flow ends after its event, where a look-back that has reached that event stops reading. */
export function newestFlow(sources: SourceStatus[]): NewestFlow | undefined {
  const flows = sources.filter(({ source }) => parseStudySource(source)?.study === 'flow');
  if (flows.length === 0) return undefined;
  const seq = Math.max(...flows.map(({ seq = 0 }) => seq));
  return { seq, ...extremesOf(flows.map(({ status = {} }) => status)) };
}

/** Loss and unserved load after each event, and the extremes of each power flow. */
export class TrendRecord {
  private readonly totals = new Series<TrendPoint>([
    (p) => p.connectivityLoss,
    (p) => p.unservedMw,
  ]);
  private readonly flows = new Series<FlowPoint>([
    (p) => p.maxLoading ?? 0,
    (p) => -(p.minVm ?? Infinity),
    (p) => p.maxVm ?? 0,
  ]);
  private readonly byPartition = new Map<number, FlowStatus>();

  /** `timeMs` must not fall. */
  add({ seq, connectivityLoss, unservedMw }: Summary, timeMs: number): void {
    if (seq <= (this.totals.points.at(-1)?.seq ?? 0)) return;
    this.totals.add({ seq, timeMs, connectivityLoss, unservedMw });
  }

  /** Takes in a study's status. `eventMs` is the latest time of any event so far, if there was one. */
  addStatus({ source, seq = 0, timeMs, status = {} }: SourceStatus, eventMs: number): void {
    const origin = parseStudySource(source);
    if (origin?.study !== 'flow') return;
    this.byPartition.set(origin.partition, status);
    const extremes = extremesOf([...this.byPartition.values()]);
    this.flows.add({ seq, timeMs: Number.isFinite(eventMs) ? eventMs : timeMs, ...extremes });
  }

  last(minutes = Infinity): TrendPoint[] {
    return this.totals.since(this.startOf(minutes));
  }

  lastFlows(minutes = Infinity, newest?: NewestFlow): FlowPoint[] {
    const points = this.flows.since(this.startOf(minutes));
    const last = points.at(-1);
    if (!newest || (last && isDeepStrictEqual({ ...newest, timeMs: last.timeMs }, last)))
      return points;
    return [...points, { ...newest, timeMs: this.totals.points.at(-1)?.timeMs ?? 0 }];
  }

  save(): string {
    return JSON.stringify([this.totals.points, this.flows.points]);
  }

  /** Puts an earlier stretch before what it holds. False once it is full. */
  addOlder(saved: string): boolean {
    const [totals, flows] = JSON.parse(saved) as [TrendPoint[], FlowPoint[]];
    this.totals.addOlder(totals);
    this.flows.addOlder(flows);
    return this.totals.points.length < limits.trendPoints;
  }

  private startOf(minutes: number): number {
    return (this.totals.points.at(-1)?.timeMs ?? 0) - minutes * 60_000;
  }
}
