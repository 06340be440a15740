import type { StudyRun } from '../../libs/studies/study.js';
import type { Totals } from '../../libs/topology/totals.js';
import type { Command } from '../../libs/stages/messages.js';
import type { NewRecord, CheckpointEntries } from '../../libs/log/ports.js';

/** A command that the shard has applied. A report request comes with the totals of that moment. */
export type Followed = Command & { totals?: Totals };

export interface StudyThread {
  restore(state: { partition: number; entries: CheckpointEntries; seq: number }): void;
  forget(partition: number): void;
  /** `json` is a list of `Followed`: one string crosses threads far faster than its objects would. */
  follow(commands: { partition: number; json: string }): void;
}

export interface SecurityThread extends StudyThread {
  /** A gateway wants the partition's latest round. */
  report(wanted: { partition: number; request: string }): void;
}

export interface SecurityHost extends StudyHost {
  /** The result of each slice, as JSON. */
  solve(order: { job: string; slices: number; urgent?: boolean }): Promise<string[]>;
}

export interface StudyHost {
  receive(message: FromThread): void;
}

export type FromThread = { partition: number } & (
  | {
      type: 'studied';
      seq: number;
      run: StudyRun;
      seconds: number;
    }
  | { type: 'failed'; seq: number; reason: string }
  | { type: 'reply'; records: NewRecord[] }
);
