import type { RootDatabase } from 'lmdb';
import { messageOf } from '../../model/errors.js';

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
  private refusal: Error | undefined;

  constructor(
    private readonly root: RootDatabase,
    private readonly folder: string,
  ) {}

  /** `committed` runs as soon as the write is on disk, before that of any later write. */
  submit(write: () => void, committed?: () => void): Promise<void> {
    if (this.refusal) return Promise.reject(this.refusal);
    return new Promise((resolve, reject) => {
      this.queue.push({ write, committed, resolve, reject });
      this.draining ??= this.drain();
    });
  }

  async close(): Promise<void> {
    this.refusal ??= new Error('the store is closed');
    await this.draining;
  }

  private async drain(): Promise<void> {
    // Stages that woke on the same commit get to share the next.
    await Promise.resolve();
    while (this.queue.length > 0) {
      const jobs = this.queue;
      this.queue = [];
      try {
        await this.root.batch(() => jobs.forEach((job) => job.write()));
      } catch (error) {
        const refusal = new Error(`cannot write to ${this.folder}: ${await causeOf(error)}`);
        this.refusal = refusal;
        for (const job of [...jobs, ...this.queue.splice(0)]) job.reject(refusal);
        break;
      }
      for (const job of jobs) {
        job.committed?.();
        job.resolve();
      }
      await new Promise(setImmediate);
    }
    this.draining = undefined;
  }
}

/** lmdb gives the real cause, such as a full disk, in a second promise. */
async function causeOf(error: unknown): Promise<string> {
  const detail = (error as { commitError?: Promise<unknown> }).commitError;
  return messageOf((await detail?.catch((cause: unknown) => cause)) ?? error);
}
