// Between a gateway and its query thread, which rebuilds any moment from the log and studies it.
import type { CheckpointEntries, LogRecord } from '../log/ports.js';
import type { IndexEntry, Kept, SnapshotMoment } from '../log/snapshots/index-entry.js';

/** The live state if neither is given. */
export interface Moment {
  seq?: number;
  timeMs?: number;
}

/** How far the gateway's view has come. */
export interface Head {
  step: number;
  seq: number;
  /** Studies go on raising alerts after the newest step. */
  cursor?: number;
}

export interface Query {
  name: string;
  options: unknown;
  moment: Moment;
  head: Head;
}

export type HistoryTopic = 'events' | 'alerts';

export type ReadHistory = (topic: HistoryTopic, from: number) => Promise<LogRecord[]>;

/** The snapshots in the log. */
export interface Archive {
  kept(): Promise<Kept>;
  section(snapshot: IndexEntry, name: string): Promise<CheckpointEntries>;
}

export interface TakenSnapshot {
  moment: SnapshotMoment;
  sections: [name: string, entries: CheckpointEntries][];
}

/** The text of an answer in pieces, since the whole can be longer than a string may be. */
export type Reply = { pieces: string[] } | { fault: string; status: number };

export interface QueryThread {
  answer(query: Query, signal: AbortSignal): Promise<Reply>;
  snapshot(head: Head): Promise<TakenSnapshot | undefined>;
}

export interface QueryHost {
  /** Each gives null if retention has dropped it. */
  read(position: { topic: HistoryTopic; from: number }): Promise<LogRecord[] | null>;
  section(wanted: { snapshot: IndexEntry; name: string }): Promise<CheckpointEntries | null>;
  kept(nothing: undefined): Promise<Kept>;
}
