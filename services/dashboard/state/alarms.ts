// The alarm list, and what an operator does with it.
import { computed, signal } from '@preact/signals';
import { elementOf } from '../../../libs/alerts/cause.js';
import { isShelved } from '../../../libs/alerts/incidents/incidents.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { keysOf } from '../format.js';
import { isLive, liveAlerts } from './live.js';
import { attempt } from './records.js';
import { access, client, now, operator } from './session.js';
import { past } from './shown.js';
import { at, mark, mode } from './view.js';

const IDS_PER_REQUEST = 500;

const shelvedIds = computed(() =>
  liveAlerts.value
    .filter((alert) => isShelved(alert, now.value))
    .map(({ id }) => id)
    .join('\n'),
);

function onShelf(wanted: boolean): Alert[] {
  const ids = new Set(shelvedIds.value.split('\n'));
  return liveAlerts.value.filter(({ id }) => ids.has(id) === wanted);
}

export const shelvedAlerts = computed(() => onShelf(true));
export const activeAlerts = computed(() => onShelf(false));
export const unacknowledged = computed(() => activeAlerts.value.filter((a) => !a.acknowledged));
export const listedAlerts = computed(() =>
  at.value === undefined ? activeAlerts.value : (past.answer.value?.alerts ?? []),
);

export const mayAct = computed(
  () => mode.value === 'live' && isLive.value && access.value?.role !== 'viewer',
);
export const actionFault = signal<string | undefined>(undefined);

export const by = (): string | undefined =>
  access.value?.name ?? (operator.value.trim() || undefined);

export function acknowledge(alerts: Alert[], note?: string): void {
  const ids = alerts.filter((alert) => !alert.acknowledged).map((alert) => alert.id);
  void attempt('acknowledged', actionFault, async () => {
    while (ids.length > 0) {
      await client.value.acknowledgeAll(ids.splice(0, IDS_PER_REQUEST), { by: by(), note });
    }
  });
}

/** Shelves its subject, so that a recurrence stays on the shelf. 0 minutes brings it back. */
export function shelve({ id }: Alert, minutes: number, reason?: string): void {
  const shelving = { minutes, reason, by: by() };
  void attempt('shelved', actionFault, () => client.value.shelveSubject(id, shelving));
}

function elementsOf(alert: Alert): string[] {
  const causes = alert.causes.map((cause) => elementOf(cause).join(':'));
  return [...causes, ...(alert.contingencies?.slice(0, 1).flatMap(keysOf) ?? []), ...keysOf(alert)];
}

export function showOnMap(alerts: Alert[], outages: string[] = []): void {
  const keys = new Set([...outages, ...alerts.flatMap(elementsOf)]);
  mark([...keys], alerts.length === 1 ? alerts[0].id : undefined);
}
