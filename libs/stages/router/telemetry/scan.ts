import { NONE } from '../../../graph/arrays/lists.js';
import { meaningOf } from '../../../events/admission.js';
import { timeOfStamp } from '../../../events/envelopes.js';
import { parseTime } from '../../../events/events.js';
import { STATUS, statusCode } from '../../../events/telemetry/points.js';
import type { DoubtReason, Point } from '../../../events/telemetry/schemas.js';
import { attributeProblem, attributeRules } from '../../../grid/attributes.js';
import { LOAD_POWERS } from '../../../grid/bus-load.js';
import type { Change } from '../../../grid/change.js';
import { InputError, quote } from '../../../grid/errors.js';
import type { Grid } from '../../../grid/grid.js';
import { isObject } from '../../../grid/json.js';
import { limits } from '../../../grid/limits.js';
import type { SavedColumn } from '../../saved-column.js';
import type { FeedAlerts } from '../feed-alerts.js';
import { actionWords, elementWords } from '../rejected-status.js';
import { repeats, type ReportTimes } from '../report-times.js';
import type { PointMap } from './point-map.js';
import type { PointStates } from './point-states.js';
import type { Supply } from './supply.js';

/** The step that a scan's values go into. Each call changes the grid at once. */
export interface ScanTarget {
  change(change: Change): void;
  measure(point: Point, slot: number, value: number): void;
}

export interface ScanContext {
  grid: Grid;
  map: PointMap;
  states: PointStates;
  times: ReportTimes;
  supply: Supply;
  alerts: FeedAlerts;
  /** By place in the map, as far as they have been looked up. */
  bindings: (Binding | undefined)[];
}

export interface Binding {
  slot: number;
  times: SavedColumn;
}

export type Unused = 'unknownPoints' | 'badValues' | 'lateValues';

/** The states of a double point that are neither open nor closed: moving, or faulty. */
const DOUBLE_POINT = /^[0-3]$/;
const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

export function bindingOf({ grid, map, times, bindings }: ScanContext, place: number): Binding {
  const { kind, element, quantity } = map.points[place];
  return (bindings[place] ??= {
    slot: grid.table(kind).resolve(element),
    times: times.of(kind, quantity),
  });
}

/** What a status point's value means; nothing if its element is not in the grid. */
export function statusChanges(grid: Grid, point: Point, closed: boolean): Change[] {
  const action = closed ? 'restore' : 'outage';
  const changes = meaningOf(grid, { kind: point.kind, action, id: point.element });
  return changes.filter(({ kind, id }) => grid.table(kind).find(id) !== NONE);
}

export function rangeProblem({ kind, quantity }: Point, value: number): string | undefined {
  const rule = attributeRules[kind][quantity];
  const { minimum = -Number.MAX_VALUE, maximum = Number.MAX_VALUE } = rule as Record<
    string,
    number
  > &
    typeof rule;
  return value >= minimum && value <= maximum ? undefined : attributeProblem(quantity, rule, value);
}

/** Applies one scan: statuses as they come, then outputs, then the rest, which thus know who has supply. */
export class Scan {
  readonly unused: Record<Unused, number> = { unknownPoints: 0, badValues: 0, lateValues: 0 };
  /** The first of the values that were not used. */
  readonly faults: { reason: string; reading: unknown }[] = [];
  private readonly outputs: number[] = [];
  private readonly others: number[] = [];
  private lastTime: { given: unknown; ms: number } = { given: undefined, ms: NaN };

  constructor(
    private readonly context: ScanContext,
    private readonly target: ScanTarget,
    private readonly arrivalMs: number,
    private readonly timeMs?: number,
  ) {}

  read(reading: unknown): void {
    const { map, states } = this.context;
    const name = isObject(reading) ? reading.point : undefined;
    if (typeof name !== 'string' && typeof name !== 'number')
      return this.skip('badValues', reading, 'a value needs a "point"');
    const place = map.places.get(String(name));
    if (place === undefined)
      return this.skip('unknownPoints', reading, `unknown point ${quote(name)}`);
    states.heardMs.set(place, this.arrivalMs);
    try {
      this.take(place, reading as Record<string, unknown>);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      states.setFault(place, 'bad-value');
      this.skip('badValues', reading, `point ${quote(name)}: ${error.message}`);
    }
  }

  /** Puts the last reported value of a point in force again. */
  resume(place: number): void {
    const { grid, map, states } = this.context;
    const [point, value] = [map.points[place], states.reported.get(place)];
    if (Number.isNaN(value)) return;
    if (point.quantity !== STATUS) {
      if (bindingOf(this.context, place).slot !== NONE) this.others.push(place);
      return;
    }
    for (const change of statusChanges(grid, point, value === 1))
      if (!repeats(grid, change)) this.target.change(change);
  }

  finish(): void {
    for (const place of this.outputs) this.measure(place);
    for (const place of this.others) this.measure(place);
    if (this.context.states.zeros.size > 0) this.reviewZeros();
  }

  private take(place: number, reading: Record<string, unknown>): void {
    const { map, states } = this.context;
    const point = map.points[place];
    const doubt = doubtOf(reading.quality);
    if (doubt !== undefined && doubt !== 'suspect') return states.setFault(place, doubt);
    const timeMs = this.timeOf(reading.time ?? reading.timestamp);
    if (point.quantity === STATUS) return this.takeStatus(place, reading, timeMs, doubt);

    const { slot, times } = bindingOf(this.context, place);
    if (slot === NONE) throw new InputError(`unknown ${elementWords(point.kind, point.element)}`);
    const value = scaled(point, reading.value);
    if (timeMs !== undefined) {
      if (timeMs < times.get(slot)) {
        const reason = `point ${quote(point.point)}: the value is older than the one in force`;
        return this.skip('lateValues', reading, reason);
      }
      times.set(slot, Math.min(timeMs, this.arrivalMs));
    }
    states.setFault(place, doubt);
    states.reported.set(place, value);
    if (!this.isOverridden(point))
      (point.kind === 'generator' ? this.outputs : this.others).push(place);
  }

  private takeStatus(
    place: number,
    reading: Record<string, unknown>,
    timeMs: number | undefined,
    doubt: DoubtReason | undefined,
  ): void {
    const { grid, map, states, times, alerts } = this.context;
    const point = map.points[place];
    const { value } = reading;
    const code =
      typeof value === 'object' || value === undefined ? '' : statusCode(value as string);
    if (code !== point.open && code !== point.closed) {
      if (DOUBLE_POINT.test(code)) return states.setFault(place, 'in-transit');
      throw new InputError(
        `${quote(value)} is neither ${point.open} (open) nor ${point.closed} (closed)`,
      );
    }
    const closed = code === point.closed;
    const reject = (kind: Point['kind'], id: string, reason: string) =>
      alerts.reject(
        { element: elementWords(kind, id), action: actionWords(kind, closed), reason },
        this.arrivalMs,
      );
    const changes = statusChanges(grid, point, closed);
    if (changes.length === 0) {
      const reason = `unknown ${elementWords(point.kind, point.element)}`;
      if (!closed) reject(point.kind, point.element, reason);
      throw new InputError(reason);
    }
    const isOverridden = this.isOverridden(point);
    for (const change of changes) {
      change.timeMs = timeMs;
      const late = times.lateness(change);
      if (late === undefined) continue;
      if (!isOverridden) reject(change.kind, change.id, late);
      return this.skip('lateValues', reading, `point ${quote(point.point)}: ${late}`);
    }
    states.setFault(place, doubt);
    states.reported.set(place, Number(closed));
    if (isOverridden) return;
    for (const change of changes) {
      const { kind, id } = change;
      const table = grid.table(kind);
      // A line's own point cannot say which end is open, so it leaves that as it is.
      const staysOut = point.kind === 'line' && !closed && !table.inService(table.find(id));
      if (!staysOut && !repeats(grid, change)) {
        this.target.change(change);
        continue;
      }
      if (alerts.awaitsStatuses) alerts.accept(elementWords(kind, id));
      if (timeMs !== undefined)
        times.noteRepeat(times.of(kind, STATUS), table.find(id), timeMs, this.arrivalMs);
    }
  }

  private measure(place: number): void {
    const { grid, map, states } = this.context;
    const point = map.points[place];
    const { slot } = bindingOf(this.context, place);
    const value = states.reported.get(place);
    const inForce = grid.table(point.kind).number(point.quantity, slot);
    if (Math.abs(value - inForce) <= (point.deadband ?? 0)) return;
    if (this.isCutOff(point, slot, value)) return;
    this.target.measure(point, slot, value);
    if (isZero(point, value) && isLoad(point) && Math.abs(inForce) > (point.deadband ?? 0))
      states.zeros.set(point.point, { before: inForce, timeMs: this.timeMs ?? this.arrivalMs });
  }

  /** A zero that outran the report of its trip was no real load, so the power before it holds. */
  private reviewZeros(): void {
    const { grid, map, states } = this.context;
    for (const name of [...states.zeros.keys()].sort()) {
      const { before, timeMs } = states.zeros.get(name)!;
      const place = map.places.get(name)!;
      const point = map.points[place];
      const { slot } = bindingOf(this.context, place);
      const stands =
        slot !== NONE &&
        Math.abs((this.timeMs ?? this.arrivalMs) - timeMs) <= limits.earlyZeroMs &&
        isZero(point, grid.table(point.kind).number(point.quantity, slot)) &&
        !this.isOverridden(point);
      if (stands && !this.isCutOff(point, slot, 0)) continue;
      states.zeros.delete(name);
      if (stands) this.target.measure(point, slot, before);
    }
  }

  /** What has no supply measures nothing, and keeps the power that it had before. */
  private isCutOff({ kind, quantity }: Point, slot: number, value: number): boolean {
    const { grid, supply } = this.context;
    if (kind === 'bus') return /^(load|vm)/.test(quantity) && !supply.reaches(slot);
    if (kind === 'line' || !['mw', 'mvar', 'vm'].includes(quantity)) return false;
    const table = grid.table(kind);
    if (!table.inService(slot)) return true;
    // An output may be what brings supply back.
    return !(kind === 'generator' && value > 0) && !supply.reaches(table.bus(slot));
  }

  private isOverridden({ point }: Point): boolean {
    const { overrides } = this.context.states;
    return overrides.size > 0 && overrides.get(point) !== undefined;
  }

  /** Most values of a scan that have a time share it. */
  private timeOf(given: unknown): number | undefined {
    if (given === undefined || given === null) return this.timeMs;
    if (given === this.lastTime.given) return this.lastTime.ms;
    const time = timeOfStamp(given);
    if (time === undefined)
      throw new InputError(`time ${quote(given)} is not a date and time with a zone`);
    this.lastTime = { given, ms: parseTime(time) };
    return this.lastTime.ms;
  }

  private skip(count: Unused, reading: unknown, reason: string): void {
    this.unused[count]++;
    if (this.faults.length < limits.scanListedFaults) this.faults.push({ reason, reading });
  }
}

const isZero = ({ deadband = 0 }: Point, value: number) => Math.abs(value) <= deadband;

const isLoad = ({ kind, quantity }: Point) =>
  LOAD_POWERS.some(([whole, part]) =>
    kind === 'bus' ? quantity === whole : kind === 'load' && quantity === part,
  );

function doubtOf(quality: unknown): DoubtReason | undefined {
  const word = typeof quality === 'string' ? quality.toLowerCase() : (quality ?? 'good');
  if (word === 'good') return undefined;
  if (word === 'suspect' || word === 'invalid' || word === 'test') return word;
  throw new InputError(`quality must be good, suspect, invalid or test, not ${quote(quality)}`);
}

function scaled(point: Point, given: unknown): number {
  if (typeof given !== 'number' && !(typeof given === 'string' && NUMBER.test(given)))
    throw new InputError(`${quote(given)} is not a number`);
  const { scale = 1, offset = 0 } = point;
  const exact = Number(given) * scale + offset;
  // Rounding drops the noise that a scale such as 0.001 leaves; adding 0 turns −0 into 0, as JSON would.
  const value = (scale === 1 && offset === 0 ? exact : Math.round(exact * 1e9) / 1e9) + 0;
  const problem = rangeProblem(point, value);
  if (problem) throw new InputError(problem);
  return value;
}
