import { limits } from '../../grid/limits.js';
import type { Alert } from '../schemas.js';
import { subjectOf } from './subject.js';

/** The listed alerts of one subject that are all critical, or all lesser. */
interface Occurrences {
  key: string;
  /** Oldest first, with their places in the order of clearing. */
  alerts: { id: string; place: number }[];
}

/**
 * Bounds the alerts that cleared without being acknowledged. The first to go is an occurrence of a
 * subject that has a later one, then a lesser alert, and only then a critical one.
 */
export class ClearedList {
  /** By id, oldest first. */
  private readonly listed = new Map<string, Occurrences>();
  private readonly lesser = new Set<string>();
  private readonly byKey = new Map<string, Occurrences>();
  private readonly repeated = new Set<Occurrences>();
  private added = 0;

  /** Returns the id of the alert that must make room, if any. */
  add(alert: Alert): string | undefined {
    if (this.listed.has(alert.id)) return undefined;
    const critical = alert.severity === 'critical' || alert.wasCritical === true;
    const key = `${critical}|${subjectOf(alert)}`;
    let occurrences = this.byKey.get(key);
    if (occurrences === undefined) this.byKey.set(key, (occurrences = { key, alerts: [] }));
    if (occurrences.alerts.push({ id: alert.id, place: this.added++ }) === 2)
      this.repeated.add(occurrences);
    this.listed.set(alert.id, occurrences);
    if (!critical) this.lesser.add(alert.id);
    if (this.listed.size <= limits.clearedAlerts) return undefined;
    const id =
      this.oldestRepeat() ??
      (this.lesser.size > 0 ? this.lesser : this.listed).keys().next().value!;
    this.remove(id);
    return id;
  }

  remove(id: string): void {
    const occurrences = this.listed.get(id);
    if (occurrences === undefined) return;
    this.listed.delete(id);
    this.lesser.delete(id);
    const { key, alerts } = occurrences;
    alerts.splice(
      alerts.findIndex((alert) => alert.id === id),
      1,
    );
    if (alerts.length === 1) this.repeated.delete(occurrences);
    if (alerts.length === 0) this.byKey.delete(key);
  }

  private oldestRepeat(): string | undefined {
    let oldest: Occurrences['alerts'][number] | undefined;
    for (const { alerts } of this.repeated)
      if (oldest === undefined || alerts[0].place < oldest.place) oldest = alerts[0];
    return oldest?.id;
  }
}
