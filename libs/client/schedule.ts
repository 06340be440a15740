import { setTimeout as sleep } from 'node:timers/promises';
import type { EventText } from '../formats/events/text.js';
import { InputError } from '../grid/errors.js';
import { limits } from '../grid/limits.js';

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

const REQUEST_EVENTS = 1000;
/** A timer cannot be set for weeks. */
const LONGEST_SLEEP_MS = 3_600_000;

/** Gathers the events that are due into requests, and waits for those that are not. */
export async function* requests(
  events: Iterable<EventText & { dueMs: number }>,
): AsyncGenerator<EventText[]> {
  const startMs = performance.now();
  let request: EventText[] = [];
  let bytes = 0;
  for (const event of events) {
    // One byte over the limit is enough for the monitor to refuse it, and the rest would not fit.
    const text = event.text.slice(0, limits.eventBytes + 1);
    const size = Buffer.byteLength(text) + 1;
    const waitMs = () => startMs + event.dueMs - performance.now();
    const full = request.length === REQUEST_EVENTS || bytes + size > limits.requestBytes;
    if (request.length > 0 && (full || waitMs() > 0)) {
      yield request;
      [request, bytes] = [[], 0];
    }
    while (waitMs() > 0) await sleep(Math.min(waitMs(), LONGEST_SLEEP_MS));
    request.push({ ...event, text });
    bytes += size;
  }
  if (request.length > 0) yield request;
}
