import { exhaustMap, interval, type Observable } from 'rxjs';
import type { GridEvent } from '../../libs/events/events.js';
import type { RunningMonitor } from './running-monitor.js';

const SHORTEST_TICK_MS = 10;

/** Sends a storm's events to a monitor, `rate` a second, for as long as it is subscribed to. */
export function playStorm(
  monitor: RunningMonitor,
  events: Iterator<GridEvent, never>,
  rate: number,
): Observable<unknown> {
  // On a kept folder the storm goes on from where it was, so that its outages get their repairs.
  for (let played = monitor.summary().seq; played > 0; played--) events.next();
  const length = Math.ceil((rate * SHORTEST_TICK_MS) / 1000);
  return interval((1000 * length) / rate).pipe(
    exhaustMap(() => monitor.send(Array.from({ length }, () => events.next().value))),
  );
}
