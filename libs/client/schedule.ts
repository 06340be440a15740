import type { EventText } from '../formats/events/text.js';
import { InputError } from '../grid/errors.js';

export interface Pace {
  /** Events a second. */
  rate?: number;
  /** How many times faster than the events' own times. */
  speed?: number;
}

/** An event's own time, or that of its arrival if it comes from an export; otherwise NaN. */
function timeOf(text: string): number {
  try {
    const { time, logTime } = JSON.parse(text) as { time?: string; logTime?: string };
    return Date.parse(time ?? logTime ?? '');
  } catch {
    // The monitor will say what is wrong with it.
    return NaN;
  }
}

/** When each event is due, from the start. One that is undated, or out of order, follows at once. */
export function* schedule(
  events: Iterable<EventText>,
  { rate, speed }: Pace,
): Generator<EventText & { dueMs: number }> {
  if (speed === undefined) {
    let index = 0;
    for (const event of events) yield { ...event, dueMs: rate ? (1000 * index++) / rate : 0 };
    return;
  }
  const dated = Array.from(events, (event) => ({ event, timeMs: timeOf(event.text) }));
  const first = dated.find(({ timeMs }) => !Number.isNaN(timeMs));
  if (!first) throw new InputError('--speed needs events with a time; use --rate for these');
  let dueMs = 0;
  for (const { event, timeMs } of dated) {
    dueMs = Math.max(dueMs, (timeMs - first.timeMs) / speed || 0);
    yield { ...event, dueMs };
  }
}
