// The incidents on show, and the operator's filter and order.
import { computed, signal } from '@preact/signals';
import { SEVERITY_RANK } from '../../../libs/alerts/filter.js';
import { stands } from '../../../libs/alerts/groups.js';
import { incidentsOf } from '../../../libs/alerts/incidents/incidents.js';
import type { Incident, Origins } from '../../../libs/alerts/incidents/schemas.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { listedAlerts } from './alarms.js';
import { follow } from './follow.js';
import { liveAlerts, liveSeq } from './live.js';
import { client } from './session.js';
import { at } from './view.js';

/** An incident with the occurrences of each of its subjects. */
export type Shown = Incident & { members: Alert[][] };

export const origins = follow({
  subject: () => ({ seq: at.value }),
  revision: () =>
    at.value ?? [
      liveSeq.value,
      liveAlerts.value.filter((a) => stands(a) && a.causes.length === 0).map(({ id }) => id),
    ],
  gapMs: 500,
  ask: (moment) => client.value.get<Origins>('incidents/origins', moment),
});

/** Alarms never wait for the outages. */
export const incidents = computed((): Shown[] => {
  const byId = new Map(listedAlerts.value.map((alert) => [alert.id, alert]));
  const known = origins.answer.value ?? { seq: -1, outages: [], follows: {} };
  return incidentsOf(listedAlerts.value, known).map((incident) => ({
    ...incident,
    members: incident.subjects.map(({ alerts }) => alerts.map((id) => byId.get(id)!)),
  }));
});

export const NO_FILTER = { text: '', show: 'all' };
/** `show` is all, unacknowledged, the least severity, or a kind of alert. */
export const filter = signal(NO_FILTER);

const startMs = ({ time }: Shown) => Date.parse(time ?? '') || 0;
const lostMw = (one: Shown) => one.unservedMw + Math.max(one.strandedMw, one.trippedMw);
const ORDERS = {
  urgency: () => 0,
  newest: (a: Shown, b: Shown) => startMs(b) - startMs(a) || b.seq - a.seq,
  oldest: (a: Shown, b: Shown) => startMs(a) - startMs(b) || a.seq - b.seq,
  megawatts: (a: Shown, b: Shown) => lostMw(b) - lostMw(a),
};
export const order = signal<keyof typeof ORDERS>('urgency');

function passes(incident: Shown, { text, show }: typeof NO_FILTER): boolean {
  const alerts = incident.members.map(([newest]) => newest);
  const words = [incident.title, ...incident.outages, ...alerts.map(({ message }) => message)];
  if (!words.join('\n').toLowerCase().includes(text.trim().toLowerCase())) return false;
  if (show === 'unacknowledged') return incident.unacknowledged > 0;
  if (show === 'critical' || show === 'warning')
    return alerts.some(({ severity }) => SEVERITY_RANK[severity] >= SEVERITY_RANK[show]);
  return show === 'all' || alerts.some(({ kind }) => kind === show);
}

export const filtered = computed(() =>
  incidents.value.filter((incident) => passes(incident, filter.value)).sort(ORDERS[order.value]),
);
