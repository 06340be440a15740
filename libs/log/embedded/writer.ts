import { messageOf } from '../../grid/errors.js';
import { StorageError } from '../ports.js';
import type { Store } from './store.js';

interface Job {
  write(): void;
  committed?(): void;
  resolve(): void;
  reject(error: Error): void;
}

/**
 * Commits writes in order, one transaction at a time, each taking all that has queued meanwhile.
 * After a failure it refuses everything, so the store never holds a write without its forerunners.
 */
export class Writer {
  private queue: Job[] = [];
  private draining: Promise<void> | undefined;
  private failure: Error | undefined;

  constructor(
    private readonly store: Store,
    private readonly folder: string,
  ) {}

  /** `committed` runs as soon as the write is on disk, before that of any later write. */
  submit(write: () => void, committed?: () => void): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.queue.push({ write, committed, resolve, reject });
      this.draining ??= this.drain();
    });
  }

  async close(): Promise<void> {
    this.failure ??= new Error('the store is closed');
    await this.draining;
  }

  private async drain(): Promise<void> {
    while (this.queue.length > 0) {
      // The stages work through what has just been passed on, so their outputs share its flush.
      await new Promise(setImmediate);
      const jobs = this.queue;
      this.queue = [];
      try {
        await this.store.commit(() => jobs.forEach((job) => job.write()));
      } catch (error) {
        const failure = (this.failure = new StorageError(this.folder, messageOf(error)));
        for (const job of [...jobs, ...this.queue.splice(0)]) job.reject(failure);
        break;
      }
      for (const job of jobs) {
        job.committed?.();
        job.resolve();
      }
    }
    this.draining = undefined;
  }
}
