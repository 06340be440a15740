// From a list of outages to the periods in which the same ones are in force.
import { parseTime } from '../../events/events.js';
import { NONE } from '../../graph/arrays/lists.js';
import { elementKinds, type ElementKind } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { legsOf } from '../../grid/line-lookup.js';
import { checkChoice, checkFields, refuse } from '../../grid/options.js';
import type { ScheduledOutage } from './schemas.js';

/** Its times are infinite where it has no start or no end. */
export interface Outage extends Pick<ScheduledOutage, 'openEnd' | 'cause'> {
  kind: ElementKind;
  id: string;
  slot: number;
  fromMs: number;
  toMs: number;
}

/** Elements in the state that a schedule gives them. All others are as the grid has them. */
export interface Switching {
  out: Outage[];
  /** Their outages are over. */
  back: Outage[];
}

export interface Period extends Switching {
  fromMs: number;
  toMs: number;
}

export const elementOf = ({ kind, id }: Pick<Outage, 'kind' | 'id'>): string => `${kind} ${id}`;

function timeOf(name: string, time: unknown, absent: number): number {
  if (time === undefined || time === null) return absent;
  return typeof time === 'string' ? parseTime(time) : refuse(name, 'a time in ISO 8601', time);
}

/** A three-winding transformer is one for each leg. */
function resolve(grid: Grid, given: ScheduledOutage): Outage[] {
  const { kind, id, openEnd, cause } = given;
  checkChoice('kind', kind, elementKinds);
  if (openEnd !== undefined) checkChoice('openEnd', openEnd, kind === 'line' ? ['from', 'to'] : []);
  const table = grid.table(kind);
  const own = table.resolve(String(id));
  const slots = own !== NONE ? [own] : kind === 'line' ? legsOf(grid, String(id)) : [];
  if (slots.length === 0) throw new InputError(`unknown ${kind} ${quote(id)}`);
  const [fromMs, toMs] = [timeOf('from', given.from, -Infinity), timeOf('to', given.to, Infinity)];
  if (toMs < fromMs) throw new InputError('it ends before it starts');
  if (toMs === Infinity && fromMs === -Infinity) throw new InputError('it has no start and no end');
  return slots.map((slot) => ({ kind, id: table.id(slot), slot, fromMs, toMs, openEnd, cause }));
}

/** Checked, in order of their starts, and with those of one element that overlap or adjoin made one. */
export function outagesOf(grid: Grid, schedule: ScheduledOutage[]): Outage[] {
  if (!Array.isArray(schedule)) refuse('outages', 'a list', schedule);
  if (schedule.length > limits.scheduleOutages)
    throw new InputError(`the schedule is over ${limits.scheduleOutages} outages`);
  const listed = schedule.flatMap((given, index) => {
    checkFields(`outage ${index + 1}`, given, ['kind', 'id', 'from', 'to', 'openEnd', 'cause']);
    try {
      return resolve(grid, given);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`outage ${index + 1}: ${error.message}`);
    }
  });
  const latest = new Map<string, Outage>();
  return listed
    .sort((a, b) => a.fromMs - b.fromMs || 0)
    .filter((outage) => {
      if (outage.fromMs === outage.toMs) return false;
      const last = latest.get(elementOf(outage));
      if (last === undefined || outage.fromMs > last.toMs)
        return Boolean(latest.set(elementOf(outage), outage));
      last.toMs = Math.max(last.toMs, outage.toMs);
      if (last.openEnd !== outage.openEnd) last.openEnd = undefined;
      last.cause ??= outage.cause;
      return false;
    });
}

/** A normally open element that is open, as the grid has it, is no outage. */
export function isNormallyOpen(grid: Grid, { kind, slot }: Outage): boolean {
  const table = grid.table(kind);
  return !table.normallyInService(slot) && !table.inService(slot);
}

export function periodsOf(grid: Grid, outages: Outage[]): Period[] {
  const bounds = new Set(outages.flatMap(({ fromMs, toMs }) => [fromMs, toMs]));
  const times = [...bounds].filter(Number.isFinite).sort((a, b) => a - b);
  return times.flatMap((fromMs, k) => {
    const begun = outages.filter((outage) => outage.fromMs <= fromMs);
    const latest = [...new Map(begun.map((outage) => [elementOf(outage), outage])).values()];
    const out = latest.filter((outage) => outage.toMs > fromMs && !isNormallyOpen(grid, outage));
    const back = latest.filter((outage) => outage.toMs <= fromMs);
    return out.length > 0 ? { fromMs, toMs: times[k + 1] ?? Infinity, out, back } : [];
  });
}
