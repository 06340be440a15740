// Hands each slice to the next solver that is free: a study worker, or with none, a local thread.
import { randomUUID } from 'node:crypto';

export interface Slice {
  job: { id: string; text: string };
  index: number;
  count: number;
}

export interface Solver {
  /** How many slices it may have in hand. */
  readonly capacity: number;
  solve(slice: Slice): Promise<string>;
}

/** A worker's slice is `lost` if it fails, leaves or dies. */
export type OnSlice = (fate: 'thread' | 'worker' | 'lost') => void;

interface Task {
  slice: Slice;
  /** Times that a worker has failed it. */
  losses: number;
  resolve(solved: string): void;
  reject(error: unknown): void;
}

/** After this, a slice is solved locally, so that it finishes or shows its own fault. */
const MOST_LOSSES = 2;

export class Dispatcher {
  private readonly workers = new Set<Solver>();
  private readonly inHand = new WeakMap<Solver, number>();
  private readonly waiting: Task[] = [];
  private readonly waitingLocally: Task[] = [];

  constructor(
    private readonly threads: Solver,
    private readonly onSlice: OnSlice,
  ) {}

  run(text: string, count: number, urgent = false): Promise<string[]> {
    const job = { id: randomUUID(), text };
    const slices = Array.from({ length: count }, (_, index) => {
      return new Promise<string>((resolve, reject) => {
        const task = { slice: { job, index, count }, losses: 0, resolve, reject };
        this.waiting[urgent ? 'unshift' : 'push'](task);
      });
    });
    this.handOut();
    return Promise.all(slices);
  }

  join(worker: Solver): void {
    this.workers.add(worker);
    this.handOut();
  }

  /** It must also reject the slices that it has in hand. */
  leave(worker: Solver): void {
    this.workers.delete(worker);
    this.handOut();
  }

  private handOut(): void {
    const { threads, workers } = this;
    this.handTo([threads], this.waitingLocally);
    this.handTo(workers.size > 0 ? [...workers] : [threads], this.waiting);
  }

  private handTo(solvers: Solver[], tasks: Task[]): void {
    const loadOf = (solver: Solver) => (this.inHand.get(solver) ?? 0) / solver.capacity;
    while (tasks.length > 0) {
      const solver = solvers.reduce((a, b) => (loadOf(b) < loadOf(a) ? b : a));
      if (loadOf(solver) >= 1) return;
      void this.attend(solver, tasks.shift()!);
    }
  }

  private async attend(solver: Solver, task: Task): Promise<void> {
    const { inHand } = this;
    const isLocal = solver === this.threads;
    inHand.set(solver, (inHand.get(solver) ?? 0) + 1);
    try {
      task.resolve(await solver.solve(task.slice));
      this.onSlice(isLocal ? 'thread' : 'worker');
    } catch (error) {
      if (isLocal) task.reject(error);
      else {
        this.onSlice('lost');
        (++task.losses < MOST_LOSSES ? this.waiting : this.waitingLocally).unshift(task);
      }
    }
    inHand.set(solver, inHand.get(solver)! - 1);
    this.handOut();
  }
}
