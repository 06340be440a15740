// The advice for an alert: its own, or the checked restoration of a supply loss.
import type { Advice } from '../../../libs/alerts/advice.js';
import { stands } from '../../../libs/alerts/groups.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { follow } from './follow.js';
import { liveAlerts } from './live.js';
import { client, now } from './session.js';
import { at } from './view.js';

const POLL_MS = 2000;

const isLoss = (alert: Alert) => alert.kind === 'supply-loss' && stands(alert);

/** A restoration takes no seq and is not on the stream, so it is polled. */
const restorations = follow({
  subject: () => (at.value === undefined && liveAlerts.value.some(isLoss)) || undefined,
  revision: () => Math.floor(now.value / POLL_MS),
  ask: () => client.value.restorations(),
});

export function adviceFor(alert: Alert): Advice | undefined {
  if (!isLoss(alert)) return stands(alert) ? alert.advice : undefined;
  // The loss may have changed since the last answer.
  return restorations.answer.value?.find(
    (one) => one.alert === alert.id && one.advice.seq >= alert.seq,
  )?.advice;
}
