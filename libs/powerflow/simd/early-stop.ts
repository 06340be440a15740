// When a contingency may be left before full convergence: once it plainly breaks no limit.
import type { Network } from '../network.js';
import { isNewOrWorse, LimitChecker, type LimitCheck, type LimitViolation } from '../violations.js';

/** The largest mismatch and their sum, in per unit, on a grid whose lines carry 1 p.u. or more. */
const ROUGH = { worst: 1e-4, total: 3e-3 };
/** Far more than such a mismatch can move a loading or a voltage, and half the growth that is listed. */
const MARGINS = { loading: 0.005, vm: 0.001 };
/** A voltage that is held moves by less, even if its set point lies on a limit. */
const UNMOVED = 1e-8;

export type BaseValue = (violation: LimitViolation) => number;

export class EarlyStop {
  /** It also finds what lies near a limit. */
  readonly checker: LimitChecker;
  private scale = 1;

  constructor(
    network: Network,
    { bounds, ratings }: LimitChecker,
    private readonly baseValue: BaseValue,
  ) {
    const { size, lines, own } = network;
    this.checker = new LimitChecker(network, {
      ...bounds,
      loadingMargin: bounds.loadingMargin + MARGINS.loading,
      vmMargin: bounds.vmMargin + MARGINS.vm,
    });
    for (let line = 0; line < lines.length; line++) {
      this.scale = Math.min(this.scale, ratings.lowest(line));
    }
    for (let node = 0; node < size; node++) {
      this.scale = Math.min(this.scale, Math.hypot(own[2 * node], own[2 * node + 1]));
    }
  }

  isNear(worst: number, total: number): boolean {
    return worst < ROUGH.worst * this.scale && total < ROUGH.total * this.scale;
  }

  /** Whether all that `checker` has found is as it was in the base case, or clearly no worse. */
  isHarmless({ violations }: LimitCheck): boolean {
    return violations.every((violation) => {
      const base = this.baseValue(violation);
      const isHeld = violation.kind !== 'overload' && Math.abs(violation.value - base) < UNMOVED;
      return isHeld || !isNewOrWorse({ ...violation, base }, 0.5);
    });
  }
}
