// The incidents on show, and the operator's filter and order.
import { computed, signal } from '@preact/signals';
import { SEVERITY_RANK } from '../../../libs/alerts/filter.js';
import { stands } from '../../../libs/alerts/groups.js';
import { incidentsOf } from '../../../libs/alerts/incidents/incidents.js';
import { isStudyAlert } from '../../../libs/alerts/incidents/placing.js';
import type { Incident, Origins } from '../../../libs/alerts/incidents/schemas.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { activeAlerts, listedAlerts } from './alarms.js';
import { follow, type Followed } from './follow.js';
import { liveAlerts, liveSeq } from './live.js';
import { client } from './session.js';
import { at } from './view.js';

/** An incident with the occurrences of each of its subjects. */
export type Shown = Incident & { members: Alert[][] };

const ask = (moment: { seq?: number }) => client.value.get<Origins>('incidents/origins', moment);
const liveOrigins = follow({
  subject: () => ({}),
  revision: () => [liveSeq.value, liveAlerts.value.filter(isStudyAlert).map(({ id }) => id)],
  gapMs: 500,
  ask,
});
const pastOrigins = follow({
  subject: () => (at.value === undefined ? undefined : { seq: at.value }),
  ask,
});
const source = computed(() => (at.value === undefined ? liveOrigins : pastOrigins));

/** Those of the moment on show. */
export const origins: Followed<Origins> = {
  answer: computed(() => source.value.answer.value),
  fault: computed(() => source.value.fault.value),
  waiting: computed(() => source.value.waiting.value),
  behindSinceMs: computed(() => source.value.behindSinceMs.value),
};

/** Alarms never wait for the outages. */
function gather(alerts: Alert[], known: Origins = { seq: -1, outages: [], follows: {} }): Shown[] {
  const byId = new Map(alerts.map((alert) => [alert.id, alert]));
  return incidentsOf(alerts, known).map((incident) => ({
    ...incident,
    members: incident.subjects.map(({ alerts }) => alerts.map((id) => byId.get(id)!)),
  }));
}

const liveIncidents = computed(() => gather(activeAlerts.value, liveOrigins.answer.value));
export const incidents = computed(() =>
  at.value === undefined ? liveIncidents.value : gather(listedAlerts.value, origins.answer.value),
);

/** How many live incidents await acknowledgement: for an alert that stands, or only for cleared ones. */
export const waiting = computed(() => {
  const all = liveIncidents.value.filter(({ unacknowledged }) => unacknowledged > 0);
  const isNew = (alert: Alert) => stands(alert) && !alert.acknowledged;
  const standing = all.filter(({ members }) => members.flat().some(isNew)).length;
  return { standing, cleared: all.length - standing };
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
