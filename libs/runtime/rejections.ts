import { limits } from '../grid/limits.js';

/** Tells when rejections deserve an alert: a producer cannot hear of them, or keeps causing them. */
export class Rejections {
  /** Since the last quiet window. */
  private run: { reason: string; recentMs: number[]; serious: boolean } | undefined;

  add(reason: string, arrivalMs: number, answered: boolean): void {
    if (this.isOver(arrivalMs)) this.run = { reason, recentMs: [], serious: false };
    const run = this.run!;
    const { recentMs } = run;
    if (recentMs.push(arrivalMs) > limits.rejectionBurst) recentMs.shift();
    const burst =
      recentMs.length === limits.rejectionBurst &&
      arrivalMs - recentMs[0] < limits.rejectionWindowMs;
    run.serious ||= burst || !answered;
  }

  /** The first reason, while an alert is deserved. */
  standing(nowMs: number): string | undefined {
    return !this.isOver(nowMs) && this.run!.serious ? this.run!.reason : undefined;
  }

  private isOver(nowMs: number): boolean {
    return !this.run || nowMs - this.run.recentMs.at(-1)! >= limits.rejectionWindowMs;
  }
}
