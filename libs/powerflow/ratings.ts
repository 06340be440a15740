// The limits of each end of a network's lines, and the loading that they give.
import { doubles } from '../graph/arrays/slab.js';
import type { Grid } from '../grid/grid.js';
import { numberIn } from '../grid/table.js';
import type { Network } from './network.js';

export const RATINGS = ['permanent', 'short-term'] as const;
export type Rating = (typeof RATINGS)[number];

interface TemporaryLimit {
  end?: 'from' | 'to';
  mva?: number;
  amperes?: number;
  seconds: number;
}

const SIDES = [
  { name: 'from', mva: 'fromRatingMva', amperes: 'fromRatingA' },
  { name: 'to', mva: 'toRatingMva', amperes: 'toRatingA' },
];

/** A limit in amperes and one in MVA that are meant to be equal differ by their rounding. */
const ROUNDING = 0.999;

/** Those of one end, or else the line's short-term rating. */
function temporaryLimits({ lines }: Grid, slot: number, side: number): TemporaryLimit[] {
  const all = (lines.notes.get(slot)?.temporaryLimits ?? []) as TemporaryLimit[];
  const { name } = SIDES[side];
  if (all.length > 0) return all.filter(({ end = name }) => end === name);
  const mva = lines.number('shortTermMva', slot);
  return mva > 0 ? [{ mva, seconds: 0 }] : [];
}

/** Likely a placeholder or a slip. It still applies, as in PowSyBl, but is pointed out. */
function isBelowPermanent(grid: Grid, slot: number, side: number, limit: TemporaryLimit): boolean {
  const { lines, buses } = grid;
  const inMva = (end: number, mva = NaN, amperes = NaN) => {
    const kv = buses.number('kv', lines.bus(slot, end));
    return Math.min(mva || Infinity, (Math.sqrt(3) * kv * amperes) / 1000 || Infinity);
  };
  const own = SIDES.map(({ mva, amperes }, end) =>
    inMva(end, lines.number(mva, slot), lines.number(amperes, slot)),
  );
  const permanent = own.some(Number.isFinite) ? own[side] : lines.number('ratingMva', slot);
  return permanent < Infinity && inMva(side, limit.mva, limit.amperes) < ROUNDING * permanent;
}

export function hasRatingsOutOfOrder(grid: Grid, slot: number): boolean {
  return SIDES.some((_, side) =>
    temporaryLimits(grid, slot, side).some((limit) => isBelowPermanent(grid, slot, side, limit)),
  );
}

export class Ratings {
  /** By end, in per unit, and Infinity where there is none: apparent power, and current. */
  readonly mva: Float64Array;
  readonly current: Float64Array;

  constructor(
    private readonly network: Network,
    rating: Rating = 'permanent',
  ) {
    const { grid, lines, baseMva } = network;
    const table = grid.lines;
    this.mva = doubles(2 * lines.length).fill(Infinity);
    this.current = doubles(2 * lines.length).fill(Infinity);
    const ratingMva = table.column('ratingMva');
    const perEnd = SIDES.some(
      (side) => table.columns.has(side.mva) || table.columns.has(side.amperes),
    );
    for (let line = 0; line < lines.length; line++) {
      const slot = lines[line];
      let own = false;
      for (let side = 0; perEnd && side < 2; side++) {
        const { mva, amperes } = SIDES[side];
        if (this.set(line, side, table.number(mva, slot), table.number(amperes, slot))) own = true;
      }
      if (!own) {
        this.mva[2 * line] = this.mva[2 * line + 1] =
          numberIn(ratingMva, slot) / baseMva || Infinity;
      }
      if (rating === 'short-term') this.readShortTerm(line);
    }
  }

  /** That of the more loaded end; NaN without a limit. Without `vm`, every voltage is 1 p.u. */
  loading(flows: Float64Array, line: number, vm?: Float64Array): number {
    const { mva, current } = this;
    let worst = -1;
    for (let end = 2 * line; end < 2 * line + 2; end++) {
      let limit = current[end];
      if (limit < Infinity && vm) limit *= vm[this.network.nodeOfEnd[end]];
      if (mva[end] < limit) limit = mva[end];
      if (limit === Infinity) continue;
      const p = flows[2 * end];
      const q = flows[2 * end + 1];
      const square = (p * p + q * q) / (limit * limit);
      if (square > worst) worst = square;
    }
    return worst < 0 ? NaN : Math.sqrt(worst);
  }

  /** The lowest of a line's limits at 1 p.u. */
  lowest(line: number): number {
    const { mva, current } = this;
    return Math.min(mva[2 * line], mva[2 * line + 1], current[2 * line], current[2 * line + 1]);
  }

  /** An end's temporary limit that lasts longest. */
  private readShortTerm(line: number): void {
    const { grid, lines } = this.network;
    const slot = lines[line];
    for (let side = 0; side < 2; side++) {
      const limits = temporaryLimits(grid, slot, side);
      const seconds = Math.max(...limits.map((limit) => limit.seconds));
      const lowest = (unit: 'mva' | 'amperes') =>
        Math.min(...limits.map((limit) => (limit.seconds === seconds && limit[unit]) || Infinity));
      this.set(line, side, lowest('mva'), lowest('amperes'));
    }
  }

  /** Returns false, and changes nothing, if neither is a limit. A current needs its bus's `kv`. */
  private set(line: number, side: number, mva: number, amperes: number): boolean {
    const { grid, lines, baseMva } = this.network;
    const kv = grid.buses.number('kv', grid.lines.bus(lines[line], side));
    const power = mva / baseMva || Infinity;
    const current = (Math.sqrt(3) * kv * amperes) / 1000 / baseMva || Infinity;
    if (power === Infinity && current === Infinity) return false;
    this.mva[2 * line + side] = power;
    this.current[2 * line + side] = current;
    return true;
  }
}
