import { defer, map, type Observable, retry, tap, throwError, timeout, timer } from 'rxjs';
import { backoffMs } from '../concurrency/retry.js';
import { limits } from '../grid/limits.js';
import type { StreamMessage } from '../alerts/schemas.js';
import { RequestError } from './errors.js';
import { openSocket } from './socket.js';

const BACKOFF = { firstMs: 100, longestMs: 2000 };
const MISSED_HEARTBEATS = 3;

export interface StreamOptions {
  /** Start after this cursor, instead of with the alerts that stand. */
  after?: number;
  /** Told when the connection is lost, with the reason, and when it is back, without one. */
  onConnection?: (lostBecause: Error | undefined) => void;
  /** Told when the monitor's numbers stop being current, with the reason, and when they are again. */
  onStale?: (because: string | undefined) => void;
}

function connect(url: URL, token?: string): Observable<StreamMessage> {
  const messages = openSocket(url, token).pipe(
    map((text) => {
      try {
        return JSON.parse(text) as StreamMessage;
      } catch {
        throw RequestError.unreachable(url, 'it sent something other than JSON');
      }
    }),
  );
  const silence = () => throwError(() => RequestError.unreachable(url, 'it fell silent'));
  return messages.pipe(timeout({ each: MISSED_HEARTBEATS * limits.heartbeatMs, with: silence }));
}

/**
 * The stream, resumed from its cursor after any break, so that each alert comes once and in order.
 * It fails if the first connection does, or if the monitor refuses the cursor.
 */
export function resumingStream(
  url: URL,
  options: StreamOptions,
  token?: string,
): Observable<StreamMessage> {
  return defer(() => {
    let { after } = options;
    let state: 'new' | 'connected' | 'lost' = 'new';
    let stale: string | undefined;
    const attempt = defer(() => {
      const from = new URL(url);
      if (after !== undefined) from.searchParams.set('after', String(after));
      return connect(from, token);
    });
    return attempt.pipe(
      tap((message) => {
        if (state === 'lost') options.onConnection?.(undefined);
        state = 'connected';
        if ('cursor' in message) after = message.cursor;
        if (message.type === 'alert') return;
        const now = (message.type === 'summary' ? message.summary : message).stale;
        if (now !== stale) options.onStale?.((stale = now));
      }),
      retry({
        resetOnSuccess: true,
        delay(error: RequestError, failures) {
          if (state === 'new' || (error.status ?? 500) < 500) throw error;
          if (state === 'connected') options.onConnection?.(error);
          state = 'lost';
          return timer(backoffMs(BACKOFF, failures));
        },
      }),
    );
  });
}
