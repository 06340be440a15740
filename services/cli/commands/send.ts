import { Client } from '../../../libs/client/client.js';
import type { EventText } from '../../../libs/formats/event-text.js';
import { readEvents } from '../../../libs/formats/read-events.js';
import { messageOf } from '../../../libs/model/errors.js';
import { limits } from '../../../libs/model/limits.js';
import type { EventResult } from '../../../libs/model/schemas.js';
import { Tally } from '../tally.js';
import { warn, write } from '../terminal.js';

export interface SendFlags {
  url: string;
  json?: boolean;
  strict?: boolean;
}

const REQUEST_EVENTS = 1000;

function* requests(events: Iterable<EventText>): Generator<EventText[]> {
  let request: EventText[] = [];
  let bytes = 0;
  for (const event of events) {
    // One byte over the limit is enough for the monitor to refuse it, and the rest would not fit.
    const text = event.text.slice(0, limits.eventBytes + 1);
    const size = Buffer.byteLength(text) + 1;
    if (request.length === REQUEST_EVENTS || bytes + size > limits.requestBytes) {
      yield request;
      [request, bytes] = [[], 0];
    }
    request.push({ text, line: event.line });
    bytes += size;
  }
  if (request.length > 0) yield request;
}

export async function run(path: string, flags: SendFlags): Promise<void> {
  const client = new Client(flags.url);
  const tally = new Tally(path);
  const results: EventResult[] = [];
  let seq: number | undefined;
  for (const request of requests(await readEvents(path, warn))) {
    const answers = await client.send(request.map(({ text }) => text)).catch((error: unknown) => {
      if (seq === undefined) throw error;
      const progress = `${tally.toString()}; events from line ${request[0].line} on are unconfirmed`;
      throw new Error(`${messageOf(error)} (${progress})`);
    });
    answers.forEach((result, index) => {
      tally.note(request[index].line, result);
      if (result.status === 'accepted') seq = result.seq;
    });
    if (flags.json) results.push(...answers);
  }
  const closing = `${tally.toString()}${seq === undefined ? '' : `; the last is seq ${seq}`}`;
  await write(`${flags.json ? JSON.stringify({ results }) : closing}\n`);
  tally.conclude(flags.strict);
}
