import type { StudyResult } from '../../alerts/study-result.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { SavedMap } from '../saved-map.js';
import type { Outbox } from '../stage.js';
import type { AlertStore } from './alert-store.js';

interface Source {
  seq: number;
  timeMs: number;
  posted: { key: string; alert: string; clearedMessage: string }[];
}

/** Keeps the alerts of each source in line with its newest result. */
export class Reconciler {
  private readonly sources: SavedMap<Source>;

  constructor(
    private readonly store: AlertStore,
    entries: CheckpointEntries,
  ) {
    this.sources = new SavedMap('source', entries);
  }

  /** Returns false for a result that a newer one has overtaken. */
  apply(
    { source, seq, timeMs, notices: candidates, partial }: StudyResult & { seq: number },
    outages: number,
    out: Outbox,
  ): boolean {
    const last = this.sources.get(source);
    if (last && (seq < last.seq || (seq === last.seq && timeMs < last.timeMs))) return false;
    const stamp = { seq, time: new Date(timeMs).toISOString(), outages };
    const before = new Map(last?.posted.map((posted) => [posted.key, posted]));
    const posted = candidates.map((candidate) => {
      const { key, clearedMessage } = candidate;
      const alert = this.store.notify(before.get(key)?.alert, candidate, stamp, out);
      before.delete(key);
      return { key, alert, clearedMessage };
    });
    for (const gone of before.values()) {
      if (partial) posted.push(gone);
      else this.store.withdraw(gone.alert, { ...stamp, message: gone.clearedMessage }, out);
    }
    this.sources.set(source, { seq, timeMs, posted });
    return true;
  }

  save(changed: ChangedEntries): void {
    this.sources.save(changed);
  }
}
