// What had happened by a time: the events dated up to then, in whatever order they arrived.
import { toSubmission } from '../../stages/codec.js';
import type { Alert } from '../../alerts/schemas.js';
import { limits } from '../../grid/limits.js';
import type { LogRecord } from '../../log/ports.js';
import type { Kept } from '../../log/snapshots/index-entry.js';
import type { Archive } from '../protocol.js';
import type { AsOf } from '../schemas.js';
import type { Clock } from './clock.js';
import { EventTimes, type TimedEvent } from './event-times.js';
import type { PastGrid } from './past-grid.js';

export interface Happened {
  /** All events up to this one had happened. */
  seq: number;
  /** And these, which arrived after one that had not. */
  late: TimedEvent[];
}

/** `recent` has the events after the last snapshot. Reads only the snapshots that leave a doubt. */
export async function happenedBy(
  timeMs: number,
  { whole, snapshots }: Kept,
  archive: Archive,
  recent: EventTimes,
  clock: Clock,
): Promise<Happened> {
  const happened: Happened = { seq: whole ? 0 : snapshots[0].moment.seq, late: [] };
  let seen = happened.seq;
  function take(times: EventTimes) {
    for (const event of times.events(clock)) {
      if (event.seq <= seen) continue;
      seen = event.seq;
      if (event.timeMs > timeMs) continue;
      if (event.seq === happened.seq + 1) happened.seq++;
      else happened.late.push(event);
    }
  }
  for (const snapshot of snapshots) {
    const { seq, timesMs } = snapshot.moment;
    if (seq <= seen || !timesMs) continue;
    const [earliest, latest] = clock.widened(timesMs, seen, seq);
    if (latest <= timeMs && happened.seq === seen) happened.seq = seq;
    else if (earliest <= timeMs)
      take(EventTimes.restore((await archive.section(snapshot, 'times')).get('times')!));
    seen = seq;
  }
  take(recent);
  return happened;
}

export interface Reconstruction {
  past: PastGrid;
  /** What the late events raised, updated and cleared. */
  alerts: Alert[];
  /** Absent if none of them applied. */
  asOf?: AsOf;
  /** Of the last that did. */
  lastMs?: number;
}

/** Applies the late events to `past`, a copy of the state before them. Each keeps its own `seq`. */
export async function reconstruct(
  past: PastGrid,
  { seq: inOrder, late }: Happened,
  timeMs: number,
  read: (from: number) => Promise<LogRecord[]>,
): Promise<Reconstruction> {
  const { router } = past.stages;
  const result: Reconstruction = { past, alerts: [] };
  const applied = new Set<number>();
  let last = inOrder;
  for (let next = 0; next < late.length;) {
    for (const record of await read(past.offset)) {
      const event = record.offset === late.at(next)?.offset ? late[next++] : undefined;
      const { control } = toSubmission(record);
      // Thresholds and point maps apply as they did. An edition is an event, with a time of its own.
      if (!event && (!control || control.type === 'load-end')) {
        past.offset = record.offset + 1;
        continue;
      }
      router.startAt(event ? event.seq - 1 : last);
      for (const alert of past.feed(record)) result.alerts.push(alert);
      if (event && router.position.seq === event.seq) {
        applied.add((last = event.seq));
        result.lastMs = event.timeMs;
      }
      if (next === late.length) break;
    }
  }
  if (applied.size === 0) return result;
  const without: number[] = [];
  for (let seq = inOrder + 1; seq < last && without.length < limits.listedLeftOut; seq++)
    if (!applied.has(seq)) without.push(seq);
  const withoutCount = last - inOrder - applied.size;
  return { ...result, asOf: { time: new Date(timeMs).toISOString(), without, withoutCount } };
}
