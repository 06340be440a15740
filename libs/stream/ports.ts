// The two things that stages need from the outside. test/libs/stream/contract.ts holds adapters to it.

export type Topic =
  'events' | 'commands' | 'results' | 'alerts' | 'dead-letters' | 'receipts' | 'reports';

/** Answers to requests in flight. They are read from the end, and need not outlive the process. */
export const transientTopics: ReadonlySet<Topic> = new Set(['receipts', 'reports']);

export interface NewRecord {
  topic: Topic;
  partition: number;
  value: string;
  /** Set by gridwarden's own producers; a record from any other has none. */
  tag?: string;
}

export interface LogRecord {
  /** Ascends within a partition, perhaps with gaps. */
  offset: number;
  /** When the log took it. */
  timeMs: number;
  value: string;
  tag?: string;
}

export interface LogReader {
  /** The next records in order; none if `waitMs` passes first or the reader closes. */
  next(waitMs: number): Promise<LogRecord[]>;
  close(): void;
}

export interface Log {
  /** Resolves once the records are durable. Within a partition they keep the order of the calls. */
  append(records: NewRecord[]): Promise<void>;
  /** Rejects if the log no longer reaches back to `from`. */
  read(topic: Topic, partition: number, from: number | 'end'): Promise<LogReader>;
  /** Says that nobody will read below `before` again, so the log may reclaim the space. */
  release(topic: Topic, partition: number, before: number): Promise<void>;
}

/** A stage's state in named parts. In a commit, null deletes a part. */
export type Parts = Map<string, string>;
export type ChangedParts = Map<string, string | null>;

export interface Checkpoint {
  /** Proof of ownership. A later claim of the same name voids it. */
  epoch: number;
  /** The first offset that the state does not yet include. */
  offset: number;
  parts: Parts;
}

export interface CheckpointStore {
  /** Takes a name over, and returns its last commit: offset 0 and no parts if it has none. */
  claim(name: string): Promise<Checkpoint>;
  /** Stores parts and offset together. Returns false, and stores nothing, if the epoch is void. */
  commit(name: string, epoch: number, offset: number, changed: ChangedParts): Promise<boolean>;
}

export interface Backbone {
  log: Log;
  checkpoints: CheckpointStore;
  /** Of the `commands` topic. Every other topic has one. */
  partitions: number;
  close(): Promise<void>;
}
