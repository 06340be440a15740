import { from, lastValueFrom, takeUntil, tap, type Observable } from 'rxjs';
import type { AlertFilter } from '../../../libs/alerts/filter.js';
import type { StreamMessage } from '../../../libs/alerts/schemas.js';
import { interrupted } from '../input/signals.js';
import { alertLine, summaryLine, warn } from '../output/terminal.js';
import { connect } from '../input/connect.js';

export interface WatchFlags extends AlertFilter {
  url: string;
  token?: string;
  after?: number;
  json?: boolean;
  summaries?: boolean;
}

/** The stream of a monitor, printing as it goes. */
export function printedStream(flags: WatchFlags): Observable<unknown> {
  let announced = false;
  const onConnection = (lost?: Error) =>
    warn(lost ? `${lost.message}; trying again` : 'Connected again.');
  const onStale = (because?: string) => warn(because ?? 'The monitor is current again.');

  function print(message: StreamMessage) {
    if (message.type === 'heartbeat') return;
    if (message.type === 'summary' && !flags.summaries) {
      if (!announced) warn(`Watching ${flags.url}: ${summaryLine(message.summary)}`);
      announced = true;
    } else if (flags.json) {
      console.log(JSON.stringify(message));
    } else if (message.type === 'summary') {
      console.log(summaryLine(message.summary));
    } else {
      const { alert } = message;
      console.log(`${alert.time.replace(/\.\d+Z$/, 'Z')}  ${alertLine(alert)}`);
    }
  }

  const { after, kind, severity, area, bus, line, generator, load } = flags;
  const filter = { kind, severity, area, bus, line, generator, load, switch: flags.switch };
  return connect(flags).stream({ after, filter, onConnection, onStale }).pipe(tap(print));
}

export async function run(flags: WatchFlags): Promise<void> {
  const stream = printedStream(flags).pipe(takeUntil(from(interrupted())));
  await lastValueFrom(stream, { defaultValue: undefined });
}
