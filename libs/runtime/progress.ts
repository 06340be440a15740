import type { LogRecord } from '../log/ports.js';

/** The longest that a stage waits for input before it comes round again. */
export const IDLE_MS = 1000;

/** How far a stage is behind its input. */
export class Progress {
  /** Records that waited behind the last batch; Infinity while the log is out of reach. */
  behind = 0;
  /** Whether it has reached the end of its input since it started. */
  caughtUp = false;
  /** The last moment at which nothing had arrived that the stage has not finished with. */
  private currentAtMs = performance.now();
  private takenAtMs = 0;
  /** When the log took the record that the stage has come to. Undefined while it has none. */
  private recordMs: number | undefined;

  /** The record's age, bounded by this machine's own clock, so that a broker's skew is no lag. */
  get lagMs(): number {
    const sinceMs = performance.now() - this.currentAtMs;
    if (this.recordMs === undefined) return Math.max(0, sinceMs - 2 * IDLE_MS);
    return Math.max(0, Math.min(sinceMs, Date.now() - this.recordMs));
  }

  took(records: LogRecord[], behind: number): void {
    this.takenAtMs = performance.now();
    this.behind = behind;
    this.recordMs = records.at(0)?.timeMs ?? this.recordMs;
  }

  finished(): void {
    if (this.behind > 0) return;
    this.caughtUp = true;
    this.currentAtMs = this.takenAtMs;
    this.recordMs = undefined;
  }
}
