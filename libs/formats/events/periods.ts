// Outages with a start and an end, as logs and schedules list them.
import type { Attributes, ElementKind } from '../../grid/attributes.js';
import { eventType } from '../../grid/change.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { lineBetween } from '../../grid/line-lookup.js';
import { DURATION } from '../tables/vocabulary.js';
import { NONE } from '../../graph/arrays/lists.js';

export interface OutagePeriod {
  kind: ElementKind;
  /** The event that begins it, less its time: its type, the element, and any id and cause. */
  outage: Attributes;
  startMs: number;
  /** Absent while it lasts. */
  endMs?: number;
  /** Of the file. */
  line: number;
}

/** Reads `1:30`, `1 h 30 min` and `PT1H30M`. Undefined for a bare number. */
export function durationSeconds(text: string): number | undefined {
  if (!/[a-z:]/i.test(text.replace(/\de[+-]?\d+$/i, ''))) return undefined;
  const clock = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (clock) return 3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3] ?? 0);
  let seconds = 0;
  const rest = text
    .toLowerCase()
    .slice(0, 80)
    .replace(/^p(\d+d)?(t|$)/, '$1 ')
    .replace(/(\d+(?:[.,]\d\d?)?) ?([a-z]+)/g, (_, size: string, unit: string) => {
      seconds += Number(size.replace(',', '.')) * DURATION[unit];
      return '';
    });
  if (/^[ ,]*$/.test(rest) && seconds >= 0) return seconds;
  throw new InputError(`${quote(text)} is not a duration, such as 45 min or 1:30`);
}

/** The same for each way of naming one element, as far as the grid tells. */
function elementKey({ kind, outage }: OutagePeriod, grid?: Grid): string {
  const { [kind]: id, from = '', to = '', circuit } = outage as Record<string, string | undefined>;
  if (id !== undefined) {
    const slot = grid?.table(kind).resolve(id) ?? NONE;
    return `${kind} ${slot === NONE ? id : grid!.table(kind).id(slot)}`;
  }
  try {
    if (grid) return `line ${lineBetween(grid, { from, to, circuit })}`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return JSON.stringify([[from, to].sort(), circuit]);
}

/** Makes one of an element's outages that overlap or adjoin. In order of their starts. */
export function mergePeriods(periods: OutagePeriod[], grid?: Grid): OutagePeriod[] {
  const merged: OutagePeriod[] = [];
  const latest = new Map<string, OutagePeriod>();
  for (const period of periods.toSorted((a, b) => a.startMs - b.startMs)) {
    const key = elementKey(period, grid);
    const last = latest.get(key);
    if (last === undefined || period.startMs > (last.endMs ?? Infinity)) {
      merged.push({ ...period, outage: { ...period.outage } });
      latest.set(key, merged.at(-1)!);
      continue;
    }
    const endMs = Math.max(last.endMs ?? Infinity, period.endMs ?? Infinity);
    last.endMs = endMs === Infinity ? undefined : endMs;
    if (last.outage.openEnd !== period.outage.openEnd) delete last.outage.openEnd;
    const causes = [last, period].flatMap(
      ({ outage }) => (outage.cause as string)?.split('; ') ?? [],
    );
    if (causes.length > 0)
      last.outage.cause = [...new Set(causes)].join('; ').slice(0, limits.textChars);
  }
  return merged;
}

/** Its outage, and its restore if it has an end. */
export function eventsOfPeriod({ kind, outage, startMs, endMs }: OutagePeriod): Attributes[] {
  const start = { ...outage, time: new Date(startMs).toISOString() };
  if (endMs === undefined) return [start];
  const id = outage.id && `${outage.id as string}:end`;
  const [type, time] = [eventType(kind, 'restore'), new Date(endMs).toISOString()];
  return [start, { ...outage, type, openEnd: undefined, id, cause: undefined, time }];
}
