import type { Alert } from '../schemas.js';

/** What an alert is about: the same for each recurrence, whatever brought it. */
export function subjectOf(alert: Alert): string {
  const { kind, study = '', scope = '', lines = '', buses, loads, message } = alert;
  // The alerts of a monitor name no place, and their figures move.
  if (kind === 'monitor') return `${kind}|${message.replace(/\d+/g, '').slice(0, 200)}`;
  return `${kind}|${study}|${scope}|${String(lines)}|${buses[0] ?? ''}|${loads?.[0] ?? ''}`;
}
