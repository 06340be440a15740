import type { ParsedEvent, PointOrder } from '../../../events/events.js';
import { STATUS } from '../../../events/telemetry/points.js';
import {
  doubtReasons,
  type DoubtNews,
  type Override,
  type Point,
  type PointMapReport,
  type Points,
  type PointsQuery,
} from '../../../events/telemetry/schemas.js';
import type { Change } from '../../../grid/change.js';
import { InputError, quote } from '../../../grid/errors.js';
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import type { ChangedEntries, CheckpointEntries } from '../../../log/ports.js';
import type { PointsPart } from '../../messages.js';
import { readEntry } from '../../saved-map.js';
import type { FeedAlerts } from '../feed-alerts.js';
import { elementWords } from '../rejected-status.js';
import { iso, repeats, type ReportTimes } from '../report-times.js';
import { describePoints, doubtOf, isMatched } from './descriptions.js';
import { PointMap } from './point-map.js';
import { PointStates } from './point-states.js';
import { bindingOf, rangeProblem, Scan, statusChanges } from './scan.js';
import type { ScanContext, ScanTarget, Unused } from './scan.js';
import { Supply } from './supply.js';

interface State {
  counts: Points['counts'];
  silent: boolean;
  /** If absent, the default where there is a map, and otherwise none. 0 is none. */
  silenceSeconds?: number;
  /** The last arrival that showed the feed to be alive, or else when the watch began. */
  heardMs?: number;
  /** When the map came. A point that has never reported is silent from here. */
  mapMs?: number;
  scanMs?: number;
}

export interface FeedFigures extends Pick<Points, 'counts' | 'silent'> {
  points: number;
  /** How many points, by the reason for doubt. */
  doubtful: Record<string, number>;
}

/** An overridden point has the value that its release would put in force. */
type ExportedPoint = Point & { override?: Override; reported?: number | null };

/** The point map, the state of its points, and whether the feed is alive. */
export class Telemetry {
  private readonly state: State;
  private readonly context: ScanContext;
  private ended: string[] = [];

  constructor(grid: Grid, times: ReportTimes, alerts: FeedAlerts, entries: CheckpointEntries) {
    const counts = { scans: 0, values: 0, unknownPoints: 0, badValues: 0, lateValues: 0 };
    this.state = readEntry<State>(entries, 'telemetry') ?? { counts, silent: false };
    const [map, states] = [new PointMap(entries), new PointStates(entries)];
    this.context = { grid, map, states, times, alerts, supply: new Supply(grid), bindings: [] };
    this.unbind();
  }

  get fingerprint(): string {
    return this.context.map.fingerprint;
  }

  get hasMap(): boolean {
    return this.context.map.points.length > 0;
  }

  get points(): Point[] {
    return this.context.map.points;
  }

  exported(): ExportedPoint[] | undefined {
    if (!this.hasMap) return undefined;
    const { overrides, reported } = this.context.states;
    return this.points.map((point, place) => {
      const override = overrides.get(point.point);
      return override ? { ...point, override, reported: reported.get(place) } : point;
    });
  }

  /** For a replay that begins while they are in force. `points` are those of the map. */
  resumeOverrides(points: ExportedPoint[]): void {
    const { states } = this.context;
    points.forEach(({ override, reported }, place) => {
      if (!override) return;
      states.overrides.set(this.points[place].point, override);
      states.reported.set(place, reported ?? NaN);
      states.touched.add(place);
    });
  }

  describe(query: PointsQuery, seq: number): Points {
    const { counts, silent, scanMs } = this.state;
    const lastScan = scanMs === undefined ? undefined : iso(scanMs);
    return { seq, counts, silent, lastScan, ...describePoints(this.context, query) };
  }

  figures(): FeedFigures {
    const { map, states } = this.context;
    const { counts, silent } = this.state;
    const doubtful = Object.fromEntries(doubtReasons.map((reason) => [reason, 0]));
    for (const place of map.points.keys()) {
      const reason = states.doubt(place);
      if (reason) doubtful[reason]++;
    }
    return { counts, silent, points: map.points.length, doubtful };
  }

  /** Returns a report once the map is whole. */
  takePart(part: PointsPart, arrivalMs: number): PointMapReport | undefined {
    const { grid, map, states } = this.context;
    const before = map.points;
    if (!map.take(part)) return undefined;
    this.ended = states.carryOver(before, map.points);
    this.unbind();
    this.touchAll();
    // A replay has no clock until its first scan.
    this.state.mapMs = arrivalMs || undefined;
    if (before.length === 0 || !this.hasMap) this.hear(arrivalMs);
    const unmatched = map.points.filter((point) => !isMatched(grid, point));
    return {
      fingerprint: map.fingerprint,
      pointCount: map.points.length,
      unmatchedCount: unmatched.length,
      unmatched: unmatched.slice(0, limits.scanListedFaults).map(({ point }) => point),
    };
  }

  watch(silenceSeconds: number | undefined, arrivalMs: number): void {
    if (silenceSeconds === this.state.silenceSeconds) return;
    this.state.silenceSeconds = silenceSeconds;
    this.hear(arrivalMs);
  }

  /** An event has arrived. Where there is a map, only a scan shows that the feed is alive. */
  noteEvent(arrivalMs: number): void {
    if (!this.hasMap && this.state.silenceSeconds) this.hear(arrivalMs);
  }

  noteChange({ action, attributes, repeat }: Change): void {
    if (repeat) return;
    this.context.supply.forget();
    if (action === 'add' || action === 'remove' || attributes?.aliasId !== undefined) this.unbind();
  }

  /** A generator has become a source, or ceased to be one. */
  noteSource(): void {
    this.context.supply.forget();
  }

  /** Throws unless a scan or an order can be taken. */
  check({ order }: ParsedEvent): void {
    const { grid, map, states } = this.context;
    if (!this.hasMap) throw new InputError('there is no point map; give one with --points');
    if (order === undefined) return;
    const { value, point: name } = order;
    const place = map.places.get(name);
    if (place === undefined) throw new InputError(`unknown point ${quote(name)}`);
    const point = map.points[place];
    if (value === undefined) {
      if (states.overrides.get(name)) return;
      throw new InputError(`point ${quote(name)} is not overridden`);
    }
    if (!isMatched(grid, point))
      throw new InputError(`unknown ${elementWords(point.kind, point.element)}`);
    if (point.quantity === STATUS && typeof value === 'number')
      throw new InputError(`point ${quote(name)} is a status, so give "open" or "closed"`);
    const problem = point.quantity !== STATUS && rangeProblem(point, value as number);
    if (problem) throw new InputError(problem);
  }

  scan({ readings = [], timeMs }: ParsedEvent, target: ScanTarget, arrivalMs: number): Scan {
    const { state } = this;
    const scan = new Scan(this.context, target, arrivalMs, timeMs);
    for (const reading of readings) scan.read(reading);
    scan.finish();
    state.counts.scans++;
    state.counts.values += readings.length;
    for (const count in scan.unused) state.counts[count as Unused] += scan.unused[count as Unused];
    state.scanMs = arrivalMs;
    state.mapMs ??= arrivalMs;
    this.hear(arrivalMs);
    return scan;
  }

  obey(order: PointOrder, reason: string | undefined, target: ScanTarget, arrivalMs: number): void {
    const { context } = this;
    const { grid, map, states } = context;
    const { value, by } = order;
    const place = map.places.get(order.point)!;
    const point = map.points[place];
    states.touched.add(place);
    if (value === undefined) {
      states.overrides.delete(point.point);
      const scan = new Scan(context, target, arrivalMs);
      scan.resume(place);
      return scan.finish();
    }
    states.overrides.set(point.point, { value, time: iso(arrivalMs), by, reason });
    if (typeof value === 'number')
      return target.measure(point, bindingOf(context, place).slot, value);
    for (const change of statusChanges(grid, point, value === 'closed'))
      if (!repeats(grid, change)) target.change(change);
  }

  /** Whether a tick at this time would change anything. */
  isDue(nowMs: number): boolean {
    return this.fallsSilent(nowMs) || this.pointsFallingSilent(nowMs).length > 0;
  }

  tick(nowMs: number): void {
    const { state, context } = this;
    for (const place of this.pointsFallingSilent(nowMs)) context.states.setFault(place, 'silent');
    if (!this.fallsSilent(nowMs)) return;
    state.silent = true;
    context.alerts.setSilence(state.heardMs);
    this.touchAll();
  }

  /** What the alerter has yet to be told. */
  takeDoubts(nowMs: number): DoubtNews[] {
    const { grid, map, states } = this.context;
    const news: DoubtNews[] = this.ended.splice(0);
    if (states.touched.size === 0) return news;
    for (const place of states.touched) {
      const point = map.points[place];
      const own = states.overrides.get(point.point) ? 'overridden' : states.fault(place);
      const reason = own ?? (this.state.silent ? 'silent' : undefined);
      if (reason === states.doubt(place)) continue;
      states.setDoubt(place, reason, nowMs);
      news.push(reason ? doubtOf(grid, point, reason, nowMs) : point.point);
    }
    states.touched.clear();
    return news;
  }

  save(changed: ChangedEntries): void {
    changed.set('telemetry', JSON.stringify(this.state));
    this.context.map.save(changed);
    this.context.states.save(changed);
  }

  private fallsSilent(nowMs: number): boolean {
    const { silent, heardMs = NaN, silenceSeconds } = this.state;
    const seconds = silenceSeconds ?? (this.hasMap ? limits.feedSilenceSeconds : 0);
    return !silent && seconds > 0 && nowMs - heardMs >= 1000 * seconds;
  }

  private pointsFallingSilent(nowMs: number): number[] {
    const { map, states } = this.context;
    const places: number[] = [];
    map.points.forEach(({ silenceSeconds }, place) => {
      if (!silenceSeconds || states.fault(place) === 'silent') return;
      const heardMs = states.heardMs.get(place) || (this.state.mapMs ?? NaN);
      if (nowMs - heardMs >= 1000 * silenceSeconds) places.push(place);
    });
    return places;
  }

  private hear(arrivalMs: number): void {
    const { state } = this;
    state.heardMs = arrivalMs || undefined;
    if (!state.silent) return;
    state.silent = false;
    this.context.alerts.setSilence(undefined);
    this.touchAll();
  }

  private touchAll(): void {
    const { map, states } = this.context;
    map.points.forEach((_, place) => states.touched.add(place));
  }

  private unbind(): void {
    const { context } = this;
    context.bindings = new Array<undefined>(context.map.points.length).fill(undefined);
  }
}
