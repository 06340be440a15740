// The client is bundled for browsers, so nothing here comes from Node.js.

/** The wait doubles with each failure in a row, from `firstMs` up to `longestMs`. */
export interface Backoff {
  firstMs: number;
  longestMs: number;
}

export interface RetryOptions {
  backoff: Backoff;
  /** Called before each wait. Throwing ends the retries. */
  onFailure(error: unknown, failures: number): void | Promise<void>;
  /** Failures to count on from, as after a restart. */
  failures?: number;
  signal?: AbortSignal;
}

/** For a library that runs the loop itself, as ioredis and RxJS do. */
export function backoffMs({ firstMs, longestMs }: Backoff, failures: number): number {
  return Math.min(longestMs, firstMs * 2 ** (failures - 1));
}

/** Repeats `attempt` until it succeeds, `onFailure` throws, or the signal aborts. */
export async function retry<T>(attempt: () => Promise<T>, options: RetryOptions): Promise<T> {
  const { backoff, signal } = options;
  for (let failures = (options.failures ?? 0) + 1; ; failures++) {
    signal?.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      await options.onFailure(error, failures);
    }
    await sleep(backoffMs(backoff, failures), signal);
  }
}

/** Ends early if the signal aborts. */
function sleep(waitMs: number, signal?: AbortSignal): Promise<void> {
  if (signal?.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, waitMs);
    signal?.addEventListener('abort', wake);
  });
}
