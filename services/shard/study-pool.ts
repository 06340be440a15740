import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Running } from '../../libs/runtime/runner.js';
import type { FromThread, ToThread } from './study-protocol.js';

/** Study threads. A partition stays on one, which holds what its incremental studies build on. */
export class StudyPool implements Running {
  readonly done: Promise<void>;
  private readonly threads: Worker[];
  private stopping = false;

  constructor(partitions: number, receive: (message: FromThread) => void) {
    // One core is left to the per-event path.
    const length = Math.max(1, Math.min(partitions, availableParallelism() - 1));
    // The host program's flags, such as --input-type, may not suit a worker.
    const start = () => new Worker(new URL('./study-thread.js', import.meta.url), { execArgv: [] });
    this.threads = Array.from({ length }, start);
    const lives = this.threads.map(
      (thread) =>
        new Promise<void>((resolve, reject) => {
          thread.on('message', (message: FromThread) => this.stopping || receive(message));
          thread.on('error', (error) =>
            reject(new Error(`a study thread failed: ${error.message}`)),
          );
          thread.on('exit', () => resolve());
        }),
    );
    this.done = Promise.all(lives).then(() => {});
  }

  post(message: ToThread): void {
    this.threads[message.partition % this.threads.length].postMessage(message);
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await Promise.all(this.threads.map((thread) => thread.terminate()));
  }
}
