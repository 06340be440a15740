/** A number of steps, and optionally a time, that a search may take. */
export class Budget {
  used = 0;
  /** Which of the two refused a step. */
  cutShort: 'count' | 'time' | undefined;
  private readonly endMs: number;

  constructor(
    readonly steps: number,
    seconds = Infinity,
  ) {
    this.endMs = performance.now() + 1000 * seconds;
  }

  /** Whether one more step may begin. */
  take(): boolean {
    if (this.used >= this.steps) this.cutShort ??= 'count';
    else if (performance.now() >= this.endMs) this.cutShort ??= 'time';
    else this.used++;
    return this.cutShort === undefined;
  }
}
