// The present: the stream's summary and alerts, and whether they can be trusted.
import { batch, computed, effect, signal } from '@preact/signals';
import {
  defer,
  fromEvent,
  map,
  merge,
  Observable,
  retry,
  switchMap,
  tap,
  throwError,
  timeout,
  timer,
} from 'rxjs';
import type { Client } from '../../../libs/client/client.js';
import { RequestError } from '../../../libs/client/errors.js';
import { ClearedList } from '../../../libs/alerts/incidents/cleared-list.js';
import type { Alert, Summary } from '../../../libs/alerts/schemas.js';
import { access, client, type Access } from './session.js';

const RETRY_MS = 1000;
const ANSWER_MS = 10_000;
const REDRAW_MS = 150;

export type Link =
  | { state: 'connecting' | 'live' }
  /** `stale`: the gateway answers, but says that it has lost its feed. */
  | { state: 'lost' | 'stale' | 'locked'; reason: string };

export const link = signal<Link>({ state: 'connecting' });
export const isLive = computed(() => link.value.state === 'live');
/** When the figures were last known to be current. */
export const confirmedMs = signal<number | undefined>(undefined);
/** Counts connections. The log behind a new one may be another. */
export const epoch = signal(0);
export const liveSummary = signal<Summary | undefined>(undefined);
export const liveSeq = computed(() => liveSummary.value?.seq);
/** Those that stand or await acknowledgement. */
export const liveAlerts = signal<Alert[]>([]);

/** One connection. It starts afresh instead of resuming, so that nothing of another log survives. */
function connection(monitor: Client): Observable<never> {
  return new Observable((observer) => {
    const alerts = new Map<string, Alert>();
    const cleared = new ClearedList();
    /** What the stream has told of while the list was on its way, and knows better. */
    const heard = new Set<string>();
    let summary: Summary | undefined;
    let stale: string | undefined;
    let phase: 'opening' | 'listing' | 'joined' | 'shown' = 'opening';
    let alertsChanged = true;
    let redraw: number | undefined;
    const fail = (error: unknown) => observer.error(error);

    const show = () =>
      batch(() => {
        redraw = undefined;
        if (observer.closed) return;
        if (phase === 'joined') epoch.value++;
        phase = 'shown';
        if (alertsChanged) liveAlerts.value = [...alerts.values()];
        alertsChanged = false;
        liveSummary.value = summary;
        link.value = stale ? { state: 'stale', reason: stale } : { state: 'live' };
        if (!stale) confirmedMs.value = Date.now();
      });

    const file = (alert: Alert) => {
      alerts.set(alert.id, alert);
      alertsChanged = true;
      if (alert.state !== 'cleared') return;
      if (alert.acknowledged) cleared.remove(alert.id);
      const dropped = alert.acknowledged ? alert.id : cleared.add(alert);
      if (dropped !== undefined) alerts.delete(dropped);
    };

    // The stream opens with what stands. Only the list has what cleared without being acknowledged.
    const addCleared = (list: { alerts: Alert[] }) => {
      for (const alert of list.alerts.reverse()) if (!heard.has(alert.id)) file(alert);
      heard.clear();
      phase = 'joined';
      show();
    };

    return monitor.stream({ onConnection: fail }).subscribe({
      error: fail,
      next(message) {
        if (message.type === 'alert') {
          if (phase === 'listing') heard.add(message.alert.id);
          file(message.alert);
        } else if (message.type === 'summary') {
          ({ summary } = message);
          stale = summary.stale;
        } else {
          stale = message.stale;
        }
        if (phase === 'shown') redraw ??= window.setTimeout(show, REDRAW_MS);
        if (phase !== 'opening' || summary === undefined) return;
        phase = 'listing';
        monitor.get<{ alerts: Alert[] }>('alerts', { cleared: true }).then(addCleared, fail);
      },
    });
  });
}

effect(() => {
  const monitor = client.value;
  const silence = () => throwError(() => new Error('the monitor does not answer'));
  const offline = fromEvent(window, 'offline').pipe(
    map(() => {
      throw new Error('this computer has lost its network');
    }),
  );
  // A socket does not say why it was refused, so each attempt asks first.
  const subscription = defer(() => monitor.get<Access>('access'))
    .pipe(
      timeout({ first: ANSWER_MS, with: silence }),
      tap((granted) => {
        if (granted.role === 'producer')
          throw new RequestError('a producer may only send events', 403);
        access.value = granted;
      }),
      switchMap(() => merge(connection(monitor), offline)),
      retry({
        delay({ status, message: reason }: RequestError) {
          const locked = status === 401 || status === 403;
          link.value = { state: locked ? 'locked' : status === 503 ? 'stale' : 'lost', reason };
          return timer(locked ? ANSWER_MS : RETRY_MS);
        },
      }),
    )
    .subscribe();
  return () => subscription.unsubscribe();
});
