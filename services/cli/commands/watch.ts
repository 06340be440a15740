import { from, lastValueFrom, takeUntil, tap, type Observable } from 'rxjs';
import { Client } from '../../../libs/client/client.js';
import type { StreamMessage } from '../../../libs/model/schemas.js';
import { interrupted } from '../signals.js';
import { alertLine, summaryLine, warn } from '../terminal.js';

export interface WatchFlags {
  url: string;
  after?: number;
  json?: boolean;
  summaries?: boolean;
}

/** The stream of a monitor, printing as it goes. */
export function printedStream(flags: WatchFlags): Observable<unknown> {
  let greeted = false;
  const onConnection = (lost?: Error) =>
    warn(lost ? `${lost.message}; trying again` : 'Connected again.');

  function print(message: StreamMessage) {
    if (message.type === 'heartbeat') return;
    if (message.type === 'summary' && !flags.summaries) {
      if (!greeted) warn(`Watching ${flags.url}: ${summaryLine(message.summary)}`);
      greeted = true;
    } else if (flags.json) {
      console.log(JSON.stringify(message));
    } else if (message.type === 'summary') {
      console.log(summaryLine(message.summary));
    } else {
      const { alert } = message;
      console.log(`${alert.time.replace(/\.\d+Z$/, 'Z')}  ${alertLine(alert)}`);
    }
  }

  return new Client(flags.url).stream({ after: flags.after, onConnection }).pipe(tap(print));
}

export async function run(flags: WatchFlags): Promise<void> {
  const stream = printedStream(flags).pipe(takeUntil(from(interrupted())));
  await lastValueFrom(stream, { defaultValue: undefined });
}
