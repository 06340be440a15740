import type { StudyRun } from '../../libs/studies/centrality/study.js';
import type { Totals } from '../../libs/topology/totals.js';
import type { Command } from '../../libs/stages/messages.js';
import type { NewRecord, CheckpointEntries } from '../../libs/log/ports.js';

/** A command that the shard has applied. A report request comes with the totals of that moment. */
export type Followed = Command & { totals?: Totals };

export type ToThread = { partition: number } & (
  | { type: 'restore'; entries: CheckpointEntries; seq: number }
  | { type: 'forget' }
  // One string crosses threads far faster than the objects in it would.
  | { type: 'commands'; json: string }
);

export type FromThread = { partition: number } & (
  | {
      type: 'studied';
      seq: number;
      run: Omit<StudyRun, 'study'> & { study: string };
      seconds: number;
    }
  | { type: 'failed'; seq: number; reason: string }
  | { type: 'reply'; records: NewRecord[] }
);
