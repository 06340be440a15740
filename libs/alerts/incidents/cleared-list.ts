import { limits } from '../../grid/limits.js';
import type { Alert } from '../schemas.js';
import { subjectOf } from './subject.js';

interface Listed {
  key: string;
  critical: boolean;
}

/**
 * Bounds the alerts that cleared without being acknowledged. The first to go is an occurrence of a
 * subject that has a later one, then a lesser alert, and only then a critical one.
 */
export class ClearedList {
  /** By id, oldest first. */
  private readonly listed = new Map<string, Listed>();
  private readonly occurrences = new Map<string, number>();

  /** Returns the id of the alert that must make room, if any. */
  add(alert: Alert): string | undefined {
    if (this.listed.has(alert.id)) return undefined;
    const critical = alert.severity === 'critical' || alert.wasCritical === true;
    const key = `${critical}|${subjectOf(alert)}`;
    this.listed.set(alert.id, { key, critical });
    this.occurrences.set(key, (this.occurrences.get(key) ?? 0) + 1);
    if (this.listed.size <= limits.clearedAlerts) return undefined;
    const hasRepeats = this.occurrences.size < this.listed.size;
    const id =
      this.oldest((one) => (hasRepeats ? this.occurrences.get(one.key)! > 1 : !one.critical)) ??
      this.oldest(() => true)!;
    this.remove(id);
    return id;
  }

  remove(id: string): void {
    const key = this.listed.get(id)?.key;
    if (key === undefined) return;
    this.listed.delete(id);
    const left = this.occurrences.get(key)! - 1;
    if (left > 0) this.occurrences.set(key, left);
    else this.occurrences.delete(key);
  }

  private oldest(test: (one: Listed) => boolean): string | undefined {
    for (const [id, one] of this.listed) if (test(one)) return id;
    return undefined;
  }
}
