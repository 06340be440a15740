import { availableParallelism } from 'node:os';
import { Thread } from '../concurrency/thread.js';
import { InputError, quote } from '../grid/errors.js';
import { limits } from '../grid/limits.js';
import type { Slice, Solver } from './dispatcher.js';
import type { SolverThread } from './solver-thread.js';

/** Each holds a copy of the grid, so a large machine does not get one for every core unasked. */
const USUAL_MOST = 8;

function threadCount(given = process.env.GRIDWARDEN_ROUND_THREADS): number {
  if (!given) return Math.min(USUAL_MOST, availableParallelism());
  if (/^[1-9]\d*$/.test(given) && Number(given) <= limits.securityThreads) return Number(given);
  throw new InputError(
    `GRIDWARDEN_ROUND_THREADS must be a whole number from 1 to ${limits.securityThreads}, not ${quote(given)}`,
  );
}

/** This process's threads for slices. One starts when the others are busy, and is replaced if it dies. */
export class SolverThreads implements Solver {
  readonly capacity = threadCount();
  /** How many slices each has in hand. */
  private readonly loads = new Map<Thread<SolverThread>, { slices: number }>();
  private closed = false;

  async solve(slice: Slice): Promise<string> {
    if (this.closed) throw new Error('the monitor is stopping');
    const [least] = [...this.loads].sort(([, a], [, b]) => a.slices - b.slices);
    const needsMore = !least || (least[1].slices > 0 && this.loads.size < this.capacity);
    const [thread, load] = needsMore ? this.start() : least;
    load.slices++;
    return thread.call('solve', slice).finally(() => load.slices--);
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.loads.keys()].map((thread) => thread.stop()));
  }

  private start(): [Thread<SolverThread>, { slices: number }] {
    const thread = new Thread<SolverThread>(new URL('solver-thread.js', import.meta.url));
    const load = { slices: 0 };
    const forget = () => this.loads.delete(thread);
    thread.done.then(forget, forget);
    this.loads.set(thread, load);
    return [thread, load];
  }
}
