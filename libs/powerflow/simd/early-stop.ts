// When a contingency may be left before full convergence: once it plainly breaks no limit.
import type { Network } from '../network.js';
import { isNewOrWorse, LimitChecker, type LimitCheck, type LimitViolation } from '../violations.js';

/** The largest mismatch and their sum. */
const ROUGH = { worst: 1e-4, total: 3e-3 };
/** Far more than such a mismatch can move a loading or a voltage, and half the growth that is listed. */
const MARGINS = { loading: 0.005, vm: 0.001 };
/** A voltage that is held moves by less, even if its set point lies on a limit. */
const UNMOVED = 1e-8;

export type BaseValue = (violation: LimitViolation) => number;

export class EarlyStop {
  /** It also finds what lies near a limit. */
  readonly checker: LimitChecker;

  constructor(
    network: Network,
    { bounds }: LimitChecker,
    private readonly baseValue: BaseValue,
  ) {
    this.checker = new LimitChecker(network, {
      ...bounds,
      loadingMargin: bounds.loadingMargin + MARGINS.loading,
      vmMargin: bounds.vmMargin + MARGINS.vm,
    });
  }

  /** Both are counted in the grid's `powerScale`. */
  isNear(worst: number, total: number): boolean {
    return worst < ROUGH.worst && total < ROUGH.total;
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
