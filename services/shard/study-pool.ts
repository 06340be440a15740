import { availableParallelism } from 'node:os';
import type { Handlers } from '../../libs/concurrency/channel.js';
import { Thread } from '../../libs/concurrency/thread.js';
import { messageOf } from '../../libs/grid/errors.js';
import type { Running } from '../../libs/runtime/runner.js';
import type { StudyHost } from './study-protocol.js';

/** Study threads. A partition stays on one, which holds what its incremental studies build on. */
export class StudyPool<Remote extends Handlers<Remote>> implements Running {
  readonly done: Promise<void>;
  private readonly threads: Thread<Remote>[];

  constructor(file: string, partitions: number, host: StudyHost) {
    // One core is left to the per-event path.
    const length = Math.max(1, Math.min(partitions, availableParallelism() - 1));
    const entry = new URL(file, import.meta.url);
    this.threads = Array.from({ length }, () => new Thread(entry, host));
    this.done = Promise.all(this.threads.map((thread) => thread.done)).then(
      () => {},
      (error: unknown) => {
        throw new Error(`a study thread failed: ${messageOf(error)}`);
      },
    );
  }

  threadOf(partition: number): Thread<Remote> {
    return this.threads[partition % this.threads.length];
  }

  async stop(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.stop()));
  }
}
