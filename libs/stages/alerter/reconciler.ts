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
  apply(result: StudyResult & { seq: number }, outages: number, out: Outbox): boolean {
    const { source, seq, timeMs, notices: candidates, partial } = result;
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
      else this.store.withdraw(gone.alert, { ...stamp, ...closing(gone, result, posted) }, out);
    }
    this.sources.set(source, { seq, timeMs, posted });
    return true;
  }

  save(changed: ChangedEntries): void {
    this.sources.save(changed);
  }
}

/** Falling off a full list is not an end. */
function closing(
  { key, clearedMessage }: Source['posted'][number],
  { ended, overflow, unlisted }: StudyResult,
  posted: Source['posted'],
): { message: string; mergedInto?: string } {
  const alertOf = (wanted?: string) => posted.find((other) => other.key === wanted)?.alert;
  const reason = ended && Object.hasOwn(ended, key) ? ended[key] : undefined;
  const counter = alertOf(overflow);
  if (counter !== undefined && (unlisted?.includes(key) ?? reason === undefined)) {
    const message = `This risk has not ended. Worse ones fill the list, so alert ${counter} now counts it.`;
    return { message, mergedInto: counter };
  }
  const mergedInto = alertOf(reason?.mergedInto);
  return { message: reason?.message ?? clearedMessage, ...(mergedInto && { mergedInto }) };
}
