import { messageOf } from '../../../libs/grid/errors.js';
import type { EventResult } from '../../../libs/alerts/schemas.js';
import { requests, schedule, type Pace } from '../../../libs/client/schedule.js';
import { readEventFile, type ReaderFlags } from '../input/study-input.js';
import { Tally } from '../output/tally.js';
import { write } from '../output/terminal.js';
import { connect } from '../input/connect.js';

export interface SendFlags extends Pace, ReaderFlags {
  url: string;
  json?: boolean;
  strict?: boolean;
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
