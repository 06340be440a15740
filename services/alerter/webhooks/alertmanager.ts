import type { Alert } from '../../../libs/alerts/schemas.js';
import type { Identity } from '../../../libs/log/identity.js';

/** An item of Alertmanager's POST /api/v2/alerts. Its labels are its identity. */
export interface Postable {
  labels: Record<string, string>;
  annotations: Record<string, string>;
  startsAt: string;
  endsAt?: string;
}

/** Alertmanager refuses an alert that ends before it starts, and an event's time is its producer's. */
const earlier = (a: string, b: string) => (a < b ? a : b);

/** What to send for a change of an alert, given what was last sent for it. The last item is the alert now. */
export function toPostables(
  alert: Alert,
  before: Postable | undefined,
  now: string,
  { name, logId }: Identity,
): Postable[] {
  const { id, kind, severity, message, buses, lines = [], seq, acknowledged } = alert;
  const startsAt = before?.startsAt ?? earlier(alert.raisedTime, now);
  const current: Postable = {
    // One that an earlier release sent keeps its labels, or it would never end there.
    labels: before
      ? { ...before.labels, severity }
      : { alertname: kind, service: 'gridwarden', monitor: name, log: logId, id, severity },
    annotations: {
      summary: message,
      buses: buses.join(', '),
      lines: lines.join(', '),
      seq: String(seq),
      acknowledged: String(acknowledged),
    },
    startsAt,
    endsAt: alert.state === 'cleared' ? now : undefined,
  };
  // With another severity it is another alert there, so the former one has to end.
  return before && before.labels.severity !== severity
    ? [{ ...before, endsAt: now }, current]
    : [current];
}
