import { concat, defer, from, fromEvent, ignoreElements, takeUntil, type Observable } from 'rxjs';
import type { KindedAlert } from '../../libs/alerts/kinds.js';
import type { EventResult, Summary } from '../../libs/alerts/schemas.js';
import { retry } from '../../libs/concurrency/retry.js';
import type { GridEvent } from '../../libs/events/events.js';
import { messageOf } from '../../libs/grid/errors.js';
import { limits } from '../../libs/grid/limits.js';
import type { Supervisor } from '../../libs/runtime/supervisor.js';
import type { Gateway } from '../gateway/gateway.js';
import { HttpError } from '../gateway/http-error.js';
import type { Composition } from './composition.js';
import { alertStream, summaryStream } from './streams.js';

export interface Monitor {
  url: string;
  summary(): Summary;
  /** Resolves after `stop`; rejects if the monitor fails. */
  done: Promise<void>;
  /** Checkpoints every stage and releases the folder. */
  stop(): Promise<void>;
}

/** Its streams complete after `stop`, and fail if the monitor does. */
export interface RunningMonitor extends Omit<Monitor, 'url'> {
  /** Only if it was given a port. */
  url?: string;
  /** The alerts that stand, then each raise, update and clear, once and in order. */
  alerts$: Observable<KindedAlert>;
  /** The present summary, then each newer one. Events that come together may share one. */
  summary$: Observable<Summary>;
  /**
   * One result for each event, in order; a string is an event's JSON. Calls are taken in the order
   * in which they were made, and wait if events come faster than the monitor's limit.
   */
  send(events: GridEvent | (GridEvent | string)[]): Promise<EventResult[]>;
}

const RATE_LIMIT_BACKOFF = { firstMs: 10, longestMs: 200 };

/** Apart from the start-up, whose closures would keep the caller's copy of the grid alive. */
export function runningMonitor(composition: Composition, supervisor: Supervisor): RunningMonitor {
  const gateway = composition.gateway!;
  const { signal, done } = supervisor;
  const untilStopped = <T>(stream: Observable<T>) =>
    concat(
      defer(() => (signal.aborted ? [] : stream.pipe(takeUntil(fromEvent(signal, 'abort'))))),
      from(done).pipe(ignoreElements()),
    );
  let lastSend: Promise<unknown> = Promise.resolve();
  return {
    url: composition.url,
    alerts$: untilStopped(alertStream(gateway.feed)),
    summary$: untilStopped(summaryStream(gateway.feed)),
    summary: () => ({ ...gateway.feed.view.summary }),
    async send(events) {
      const texts = (Array.isArray(events) ? events : [events]).map((event) =>
        typeof event === 'string' ? event : JSON.stringify(event ?? null),
      );
      const submitted = lastSend.then(() => submit(gateway, texts, signal));
      lastSend = submitted.catch(() => {});
      const results = await submitted;
      // The results hold even if the alerter is late, which the summary then says in `stale`.
      await gateway.view().catch(() => {});
      gateway.feed.changed.next();
      return results;
    },
    done,
    stop: () => supervisor.stop(),
  };
}

async function submit(
  gateway: Gateway,
  texts: string[],
  signal: AbortSignal,
): Promise<EventResult[]> {
  const results: EventResult[] = [];
  const onFailure = (error: unknown) => {
    if (!(error instanceof HttpError && error.statusCode === 429)) throw error;
  };
  try {
    while (results.length < texts.length) {
      const batch = texts.slice(results.length, results.length + limits.requestEvents);
      const options = { backoff: RATE_LIMIT_BACKOFF, signal, onFailure };
      results.push(...(await retry(() => gateway.submit(batch), options)));
    }
  } catch (error) {
    if (results.length === 0) throw error;
    const progress = `events after the first ${results.length} are unconfirmed`;
    throw new Error(`${messageOf(error)} (${progress})`, { cause: error });
  }
  return results;
}
