// The risks that a grid runs even in its normal state, as its first round found them.
import { fit } from '../../../graph/arrays/lists.js';
import type { Outcome } from './job.js';
import { risksOf, type Risk } from './risks.js';

/** A known risk is news again once it has grown by 5% of a rating, or by 0.01 p.u. */
const GROWN_SEVERITY = 0.05;

export class KnownRisks {
  private readonly severity = new Map<string, number>();
  private learnt = new Uint8Array(0);

  /** One that is `listed` already must shrink further to be known again. */
  covers({ key, harms }: Risk, listed: boolean): boolean {
    const known = this.severity.get(key) ?? -Infinity;
    return harms[0].severity <= known + GROWN_SEVERITY / (listed ? 2 : 1);
  }

  /** Whether some of these buses have yet to be studied in their normal state; from now on they count as such. */
  begin(buses: number[]): boolean {
    if (buses.every((bus) => this.learnt[bus] === 1)) return false;
    for (const bus of buses) (this.learnt = fit(this.learnt, bus))[bus] = 1;
    return true;
  }

  /** What is known already stays, so that a risk that has grown with the load remains news. */
  learn(outcomes: Outcome[]): void {
    for (const { key, harms } of risksOf(outcomes).values()) {
      if (!this.severity.has(key)) this.severity.set(key, harms[0].severity);
    }
  }

  /** The slot is, or will be, another bus's. */
  forget(bus: number): void {
    if (bus < this.learnt.length) this.learnt[bus] = 0;
  }

  forgetAll(): void {
    this.severity.clear();
    this.learnt.fill(0);
  }
}
