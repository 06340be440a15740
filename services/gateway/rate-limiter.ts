import { limits } from '../../libs/grid/limits.js';
import { HttpError } from './http-error.js';

/** How many events a gateway takes. */
export class RateLimiter {
  /** Events that may still be taken, refilled at the rate limit. */
  private allowance: number = limits.eventsPerSecond;
  private refilledAtMs = performance.now();

  /** Takes all of the events, or refuses all. `pending` others await their verdict. */
  take(events: number, pending: number): void {
    const nowMs = performance.now();
    const earned = ((nowMs - this.refilledAtMs) / 1000) * limits.eventsPerSecond;
    this.allowance = Math.min(limits.eventsPerSecond, this.allowance + earned);
    this.refilledAtMs = nowMs;
    if (events > this.allowance) {
      throw new HttpError(
        429,
        `over ${limits.eventsPerSecond} events a second; none of these were taken`,
      );
    }
    if (pending + events > limits.pendingEvents) {
      throw new HttpError(
        429,
        `over ${limits.pendingEvents} events are waiting; none of these were taken`,
      );
    }
    this.allowance -= events;
  }
}
