// The two things that stages need from the outside. test/libs/log/contract.ts holds adapters to it.
import type { Identity } from './identity.js';

export const topics = [
  'events',
  'commands',
  'results',
  'alerts',
  'dead-letters',
  'snapshots',
  'snapshot-index',
  'receipts',
  'reports',
  // Heartbeats, under the topic's public name.
  'pulses',
  'slices',
  'rounds',
] as const;
export type Topic = (typeof topics)[number];

/** Answers to requests in flight, and heartbeats. They are read from the end, and need not outlive the process. */
export const transientTopics: ReadonlySet<Topic> = new Set([
  'receipts',
  'reports',
  'pulses',
  'slices',
  'rounds',
]);

export interface NewRecord {
  topic: Topic;
  partition: number;
  value: string;
  /** Set by gridwarden's own producers; a record from any other has none. */
  tag?: string;
  /** For the copy of a foreign record that has one. */
  fault?: string;
  /** For a record from a backup: when its first log took it. */
  timeMs?: number;
}

export interface LogRecord {
  /** Ascends within a partition, perhaps with gaps. */
  offset: number;
  /** When the log took it. */
  timeMs: number;
  value: string;
  tag?: string;
  /** Why a foreign record cannot be read. Its value is then only for show. */
  fault?: string;
}

/** A record is more than the log can carry. Nothing of that call was appended. */
export class OversizeError extends Error {}

/** What was asked for lies before the oldest history that is kept. */
export class DroppedError extends Error {}

/** The first offset held, and the one after the last that was written. */
export interface Bounds {
  start: number;
  end: number;
}

/** The disk refused a write. Nothing more is stored until the folder is opened again. */
export class StorageError extends Error {
  constructor(
    folder: string,
    readonly reason: string,
  ) {
    super(`cannot write to ${folder}: ${reason}`);
  }
}

export interface LogReader {
  /** About how many records wait beyond those handed out; Infinity while the log is out of reach. */
  readonly behind: number;
  /** Why there may be records that it cannot get at, while that is so. */
  readonly trouble?: string;
  /** The next records in order; none if `waitMs` passes first or the reader closes. */
  next(waitMs: number): Promise<LogRecord[]>;
  close(): void;
}

export interface Log {
  /** Why an append is waiting, while one has failed and is being tried again. */
  readonly trouble?: string;
  /** Where others can add partitions: how many a topic has now. */
  countPartitions?(topic: Topic): Promise<number>;
  /** Resolves once the records are durable. Within a partition they keep the order of the calls. */
  append(records: NewRecord[]): Promise<void>;
  bounds(topic: Topic, partition: number): Promise<Bounds>;
  /** Rejects with a DroppedError if the log no longer reaches back to `from`. */
  read(topic: Topic, partition: number, from: number | 'end'): Promise<LogReader>;
  /** Says that nobody will read below `before` again, so the log may reclaim the space. */
  release(topic: Topic, partition: number, before: number): Promise<void>;
  /** Deletes the records below `before`. The last may stay. */
  drop(topic: Topic, partition: number, before: number): Promise<void>;
  /** Where one process has the log: deletes nothing until the returned function is called. */
  hold?(): () => void;
}

/** A stage's state in named entries. In a commit, null deletes an entry. */
export type CheckpointEntries = Map<string, string>;
export type ChangedEntries = Map<string, string | null>;

export interface StageState {
  /** The first offset that the state does not yet include. */
  offset: number;
  entries: CheckpointEntries;
}

export interface Checkpoint extends StageState {
  /** Proof of ownership. A later claim of the same name voids it. */
  epoch: number;
}

export interface CheckpointStore {
  /** Why a call is waiting, while one has failed and is being tried again. */
  readonly trouble?: string;
  /** Takes a name over, and returns its last commit: offset 0 and no entries if it has none. */
  claim(name: string): Promise<Checkpoint>;
  /** The last commit, which stays its owner's. */
  peek(name: string): Promise<StageState>;
  /** Stores entries and offset together. Returns false, and stores nothing, if the epoch is void. */
  commit(name: string, epoch: number, offset: number, changed: ChangedEntries): Promise<boolean>;
  /** Whether the epoch stands, with every commit made under it. */
  holds(name: string, epoch: number): Promise<boolean>;
}

/** The stages that processes share out. Every gateway does all of its own work. */
export type Role = 'router' | 'shard' | 'alerter';

export const INPUT_OF: Record<Role | 'study', Topic> = {
  study: 'slices',
  router: 'events',
  shard: 'commands',
  alerter: 'results',
};

export interface Membership {
  /** Why the group was last out of reach, until it confirms again. */
  readonly trouble?: string;
  /** Resolves after `stop`; rejects if the group refuses this process. */
  readonly done: Promise<void>;
  /** Notes a partition's checkpoint where outside tools can see it. */
  reached(partition: number, offset: number): void;
  stop(): Promise<void>;
}

export interface Groups {
  /** `confirm` is told, again and again while it is certain, which partitions this process holds. */
  join(role: Role | 'study', partitions: number, confirm: (held: number[]) => void): Membership;
}

export interface Storage {
  log: Log;
  checkpoints: CheckpointStore;
  /** Absent where one process does everything. */
  groups?: Groups;
  /** Of the `commands` topic. Every other topic has one. */
  partitions: number;
  identity: Identity;
  /** Lets a log that was opened with an origin be opened without. */
  finishRestore?(): Promise<void>;
  close(): Promise<void>;
}
