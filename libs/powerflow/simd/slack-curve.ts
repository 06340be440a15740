// The power that the units take from a shared slack, as a function of their common level.
/** In per unit, counted from its plan, a unit takes `weight` × level, within `least` and `most`. */
export interface Share {
  slot: number;
  node: number;
  weight: number;
  least: number;
  most: number;
}

export const takenBy = ({ weight, least, most }: Share, level: number): number =>
  Math.min(most, Math.max(least, weight * level));

export class SlackCurve {
  /** The levels at which a unit meets a limit, ascending, and the total there. Between them it is straight. */
  private readonly levels: Float64Array;
  private readonly totals: Float64Array;

  constructor(shares: Share[]) {
    const bends = shares
      .flatMap(({ weight, least, most }) => [
        { level: least / weight, slope: weight },
        { level: most / weight, slope: -weight },
      ])
      .concat({ level: 0, slope: 0 })
      .sort((a, b) => a.level - b.level);
    const levels = (this.levels = Float64Array.from(bends, ({ level }) => level));
    const totals = (this.totals = new Float64Array(bends.length));
    // Sums start from level 0, where nothing is taken, so that a vast limit costs no precision.
    const zero = levels.indexOf(0);
    const slopes = new Float64Array(bends.length);
    bends.forEach(({ slope }, k) => (slopes[k] = Math.max(0, (slopes[k - 1] ?? 0) + slope)));
    for (let k = zero + 1; k < levels.length; k++) {
      totals[k] = totals[k - 1] + slopes[k - 1] * (levels[k] - levels[k - 1]);
    }
    for (let k = zero - 1; k >= 0; k--) {
      totals[k] = totals[k + 1] - slopes[k] * (levels[k + 1] - levels[k]);
    }
  }

  /** The level at which all but the lost units take `extra`, and what they cannot take of it. */
  levelFor(extra: number, lost: readonly Share[]): { level: number; untaken: number } {
    const { levels } = this;
    let low = 0;
    let high = levels.length - 1;
    let below = this.totalAt(low, lost);
    let above = this.totalAt(high, lost);
    if (extra <= below) return { level: levels[low], untaken: extra - below };
    if (extra >= above) return { level: levels[high], untaken: extra - above };
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      const total = this.totalAt(middle, lost);
      if (total <= extra) [low, below] = [middle, total];
      else [high, above] = [middle, total];
    }
    const slope = (above - below) / (levels[high] - levels[low]);
    const level =
      levels[low] >= 0
        ? levels[low] + (extra - below) / slope
        : levels[high] - (above - extra) / slope;
    return { level, untaken: 0 };
  }

  private totalAt(bend: number, lost: readonly Share[]): number {
    let total = this.totals[bend];
    for (const share of lost) total -= takenBy(share, this.levels[bend]);
    return total;
  }
}
