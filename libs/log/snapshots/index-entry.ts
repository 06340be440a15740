// A record of `snapshot-index`. This shape is stored data.
import type { Topic } from '../ports.js';

/** Where a stage reads next. */
export interface StagePlace {
  topic: Topic;
  partition: number;
  offset: number;
}

/** The moment from which a look-back can begin. */
export interface SnapshotMoment {
  /** The snapshot that this one was worked out from. */
  previous?: string;
  step: number;
  seq: number;
  cursor: number;
  /** The first records that it does not include. */
  offsets: Record<'events' | 'alerts', number>;
  /** The range of the times of the events since the previous one, if there are any. */
  timesMs?: [earliest: number, latest: number];
  /** The latest time that any event so far has given itself, and the last arrival of one that gave none. */
  datedMs?: number;
  undated?: { seq: number; arrivalMs: number };
}

export interface IndexEntry {
  id: string;
  takenMs: number;
  /** In `snapshots`: each section's records lie at or after `from`, perhaps among those of others. */
  sections: Record<string, { from: number; parts: number } | undefined>;
  /** The size of its sections, before compression. */
  chars: number;
  /** A stage whose state is held too has a section of its name. */
  stages: Record<string, StagePlace | undefined>;
  /** Absent in the one that a restore writes, which only holds the stages. */
  moment?: SnapshotMoment;
  /** Where `dead-letters` ended. */
  deadLetters: number;
}

/** With the offset of its own record. */
export type ListedSnapshot = IndexEntry & { offset: number };

export type HistorySnapshot = ListedSnapshot & { moment: SnapshotMoment };

/** What a look-back can draw on. */
export interface Kept {
  /** Whether the log still begins with its first record. If not, history begins at the first snapshot. */
  whole: boolean;
  /** Oldest first, each worked out from the one before. */
  snapshots: HistorySnapshot[];
}
