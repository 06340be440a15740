import { setTimeout as sleep } from 'node:timers/promises';
import type { EventText } from '../../../libs/formats/events/text.js';
import { messageOf } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import type { EventResult } from '../../../libs/alerts/schemas.js';
import { schedule, type Pace } from '../../../libs/client/schedule.js';
import { readEventFile, type ReaderFlags } from '../input/study-input.js';
import { Tally } from '../output/tally.js';
import { write } from '../output/terminal.js';
import { connect } from '../input/connect.js';

export interface SendFlags extends Pace, ReaderFlags {
  url: string;
  json?: boolean;
  strict?: boolean;
}

const REQUEST_EVENTS = 1000;
/** A timer cannot be set for weeks. */
const LONGEST_SLEEP_MS = 3_600_000;

/** Gathers the events that are due into requests, and waits for those that are not. */
async function* requests(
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

export async function run(path: string, flags: SendFlags): Promise<void> {
  const client = connect(flags);
  const tally = new Tally(path);
  const results: EventResult[] = [];
  let seq: number | undefined;
  for await (const request of requests(schedule(await readEventFile(path, flags), flags))) {
    const answers = await client.send(request.map(({ text }) => text)).catch((error: unknown) => {
      if (seq === undefined) throw error;
      const progress = `${tally.toString()}; events from line ${request[0].line} on are unconfirmed`;
      throw new Error(`${messageOf(error)} (${progress})`);
    });
    answers.forEach((result, index) => {
      tally.note(request[index], result);
      if (result.status === 'accepted') seq = result.seq;
    });
    if (flags.json) results.push(...answers);
  }
  const closing = `${tally.toString()}${seq === undefined ? '' : `; the last is seq ${seq}`}`;
  await write(`${flags.json ? JSON.stringify({ results }) : closing}\n`);
  tally.conclude(flags.strict);
}
