// For a thread that keeps state or calls back. Piscina, which does neither, runs the batch studies.
import { parentPort, Worker } from 'node:worker_threads';
import { Channel, type Handlers } from './channel.js';

/** A worker thread, as its parent sees it. */
export class Thread<Remote extends Handlers<Remote>> extends Channel<Remote> {
  /** Resolves when the thread ends, and rejects if it fails. */
  readonly done: Promise<void>;
  private readonly worker: Worker;

  constructor(entry: URL, handlers: object = {}, workerData?: unknown) {
    // The host program's flags, such as --input-type, may not suit a worker.
    const worker = new Worker(entry, { workerData, execArgv: [] });
    super(worker, handlers);
    this.worker = worker;
    this.done = new Promise((resolve, reject) => {
      worker.on('error', (error) => {
        reject(error);
        this.close(error.message);
      });
      worker.on('exit', () => {
        resolve();
        this.close('it was stopped');
      });
    });
    // An owner that only calls learns of a failure from its calls.
    this.done.catch(() => {});
  }

  async stop(): Promise<void> {
    this.close('it was stopped');
    await this.worker.terminate();
  }
}

/** Call once, in a thread's entry. */
export function connectToParent<Remote extends Handlers<Remote>>(
  handlers: object,
): Channel<Remote> {
  return new Channel(parentPort!, handlers);
}
