import type { Slice, Solver } from './dispatcher.js';

const WINDOW_MS = 1000;
/** Commands in a window from which the wait for a core shows in the alerts' delay. */
const BUSY_COMMANDS = 100;

/** Local threads that leave one core to the events while those come fast. One thread always works. */
export class SpareCore implements Solver {
  private sinceMs = -Infinity;
  private commands = 0;
  private busyUntilMs = -Infinity;

  constructor(
    private readonly threads: Solver,
    private readonly nowMs = () => performance.now(),
  ) {}

  get capacity(): number {
    const { capacity } = this.threads;
    return this.nowMs() < this.busyUntilMs ? Math.max(1, capacity - 1) : capacity;
  }

  solve(slice: Slice): Promise<string> {
    return this.threads.solve(slice);
  }

  count(commands: number): void {
    const nowMs = this.nowMs();
    if (nowMs - this.sinceMs >= WINDOW_MS) [this.sinceMs, this.commands] = [nowMs, 0];
    this.commands += commands;
    if (this.commands >= BUSY_COMMANDS) this.busyUntilMs = nowMs + WINDOW_MS;
  }
}
