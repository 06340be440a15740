/** A storm must not fill the log with results. */
const LEAST_INTERVAL_MS = 200;
const LONGEST_REST_MS = 10_000;

/** Work that takes the newest state, and is never interrupted by a newer one. */
export class PacedTask {
  private due = false;
  private busy = false;
  private notBeforeMs = 0;

  /** After a run it rests for `rest` times as long, which leaves the rounds their share of the machine. */
  constructor(
    private readonly isReady: () => boolean,
    private readonly work: () => Promise<void>,
    private readonly rest: number,
  ) {}

  wake(): void {
    this.due = true;
    if (this.busy) return;
    this.busy = true;
    setTimeout(() => void this.run(), Math.max(0, this.notBeforeMs - performance.now()));
  }

  private async run(): Promise<void> {
    this.due = false;
    if (this.isReady()) {
      const startMs = performance.now();
      await this.work();
      const endMs = performance.now();
      const restMs = Math.min(LONGEST_REST_MS, (endMs - startMs) * this.rest);
      this.notBeforeMs = Math.max(startMs + LEAST_INTERVAL_MS, endMs + restMs);
    }
    this.busy = false;
    if (this.due) this.wake();
  }
}
