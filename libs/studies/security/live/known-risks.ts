// The risks that a grid runs even in its normal state, as its first round found them.
import { fit } from '../../../graph/arrays/lists.js';
import type { Outcome } from './job.js';
import { risksOf, type Risk } from './risks.js';

/** A known risk is news again once it has grown by 5% of a rating, or by 0.01 p.u. */
const GROWN_SEVERITY = 0.05;
/** A lack of generation is, once it has grown by this share. */
const GROWN_SHORTFALL = 0.2;

const sizeOf = ({ kind, harms: [worst] }: Risk) =>
  kind === 'shortfall' ? worst.value : worst.severity;

export class KnownRisks {
  private readonly sizes = new Map<string, number>();
  private learnt = new Uint8Array(0);

  /** One that is `listed` already must shrink further to be known again. */
  covers(risk: Risk, listed: boolean): boolean {
    const known = this.sizes.get(risk.key) ?? -Infinity;
    const growth = risk.kind === 'shortfall' ? GROWN_SHORTFALL * known : GROWN_SEVERITY;
    return sizeOf(risk) <= known + growth / (listed ? 2 : 1);
  }

  /** Whether some of these buses have yet to be studied in their normal state; from now on they count as such. */
  begin(buses: number[]): boolean {
    if (buses.every((bus) => this.learnt[bus] === 1)) return false;
    for (const bus of buses) (this.learnt = fit(this.learnt, bus))[bus] = 1;
    return true;
  }

  /** What is known already stays, so that a risk that has grown with the load remains news. */
  learn(outcomes: Outcome[]): void {
    for (const risk of risksOf(outcomes).values()) {
      if (!this.sizes.has(risk.key)) this.sizes.set(risk.key, sizeOf(risk));
    }
  }

  /** The slot is, or will be, another bus's. */
  forget(bus: number): void {
    if (bus < this.learnt.length) this.learnt[bus] = 0;
  }

  forgetAll(): void {
    this.sizes.clear();
    this.learnt.fill(0);
  }
}
