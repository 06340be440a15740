// Limits that a solution breaks.
import { NONE } from '../graph/arrays/lists.js';
import { doubles } from '../graph/arrays/slab.js';
import type { Grid } from '../grid/grid.js';
import { numberIn } from '../grid/table.js';
import { DEAD, type Network } from './network.js';
import { Ratings, type Rating } from './ratings.js';
import type { Violation } from './schemas.js';

/** A violation by slot. `base` is the value before a contingency, or NaN. */
export interface LimitViolation {
  kind: 'overload' | 'low' | 'high';
  slot: number;
  value: number;
  limit: number;
  base: number;
}

export interface Bounds {
  /** The limit of every line's loading. */
  loading: number;
  /** Lines and buses count from this far inside their limits. */
  loadingMargin: number;
  vmMargin: number;
  /** Permanent if absent. */
  rating?: Rating;
  /** For buses that state no such limit. */
  defaultMinVm?: number;
  defaultMaxVm?: number;
}

/** A set point that lies on its limit does not break it. */
export const ROUNDING = 1e-6;
export const RATED: Bounds = { loading: 1, loadingMargin: 0, vmMargin: 0 };

export interface LimitCheck {
  /** −Infinity if no line has a rating. */
  maxLoading: number;
  minVm: number;
  violations: LimitViolation[];
}

/** How far a value is beyond a violation's limit. */
export function excessOf({ kind, limit }: LimitViolation, value: number): number {
  return kind === 'low' ? limit - value : value - limit;
}

/** By how much a violation of the base case must grow to be listed again. */
const WORSENED = { overload: 0.01, low: 0.002, high: 0.002 };

/** `share` scales the growth that counts. */
export function isNewOrWorse(violation: LimitViolation, share = 1): boolean {
  const before = excessOf(violation, violation.base);
  const growth = excessOf(violation, violation.value) - before;
  return !(before > ROUNDING) || growth > share * WORSENED[violation.kind];
}

/** For ranking, 0.01 p.u. of voltage weighs as much as 5% of a rating. */
const VOLTAGE_WEIGHT = 5;

export function severityOf(violation: LimitViolation): number {
  return (
    excessOf(violation, violation.value) * (violation.kind === 'overload' ? 1 : VOLTAGE_WEIGHT)
  );
}

export function violationSeverity({ kind, value, limit }: Violation): number {
  return Math.abs(value - limit) * (kind === 'overload' ? 1 : VOLTAGE_WEIGHT);
}

export const worstFirst = (a: LimitViolation, b: LimitViolation): number =>
  severityOf(b) - severityOf(a);

export function toViolation(grid: Grid, { kind, slot, value, limit }: LimitViolation): Violation {
  return kind === 'overload'
    ? { kind, line: grid.lines.id(slot), value, limit }
    : { kind: 'voltage', bus: grid.buses.id(slot), value, limit };
}

/** Where the legs of a three-winding transformer meet there is no voltage to measure. */
export function isStarPoint({ lines }: Grid, bus: number): boolean {
  const { terminals } = lines;
  const owners: unknown[] = [];
  for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
    owners.push(lines.notes.get(terminals.line(t))?.transformerId);
  }
  return owners.length === 3 && owners.every((id) => id !== undefined && id === owners[0]);
}

/** Holds any number of solutions of one network against its limits. */
export class LimitChecker {
  readonly ratings: Ratings;
  /** By place: the lowest and the highest voltage. */
  readonly band: Float64Array;

  constructor(
    private readonly network: Network,
    readonly bounds: Bounds,
  ) {
    const { grid, buses } = network;
    const { defaultMinVm = -Infinity, defaultMaxVm = Infinity } = bounds;
    const hasDefault = defaultMinVm > -Infinity || defaultMaxVm < Infinity;
    this.ratings = new Ratings(network, bounds.rating);
    this.band = doubles(2 * buses.length);
    const minVm = grid.buses.column('minVm');
    const maxVm = grid.buses.column('maxVm');
    for (let place = 0; place < buses.length; place++) {
      const bus = buses[place];
      const takes = hasDefault && !isStarPoint(grid, bus);
      this.band[2 * place] = numberIn(minVm, bus, 0) || (takes ? defaultMinVm : -Infinity);
      this.band[2 * place + 1] = numberIn(maxVm, bus, 0) || (takes ? defaultMaxVm : Infinity);
    }
  }

  /** Without `vm`, only the lines. `only` gives the places of the lines and buses to look at. */
  check(
    flows: Float64Array,
    vm?: Float64Array,
    only?: { lines: ArrayLike<number>; places: ArrayLike<number> },
  ): LimitCheck {
    const { network, band, ratings } = this;
    const { buses, lines, kind, nodeOfBus, nodeOfEnd } = network;
    const limit = this.bounds.loading;
    const least = limit - this.bounds.loadingMargin + ROUNDING;
    const margin = this.bounds.vmMargin - ROUNDING;
    const violations: LimitViolation[] = [];
    let maxLoading = -Infinity;
    let minVm = Infinity;
    for (let k = 0, count = (only?.lines ?? lines).length; k < count; k++) {
      const line = only ? only.lines[k] : k;
      const value = ratings.loading(flows, line, vm);
      if (!(value > maxLoading || value > least) || kind[nodeOfEnd[2 * line]] === DEAD) continue;
      if (value > maxLoading) maxLoading = value;
      if (value <= least) continue;
      violations.push({ kind: 'overload', slot: lines[line], value, limit, base: NaN });
    }
    for (let k = 0, count = (only?.places ?? buses).length; vm !== undefined && k < count; k++) {
      const place = only ? only.places[k] : k;
      if (kind[nodeOfBus[place]] === DEAD) continue;
      const value = vm[nodeOfBus[place]];
      if (value < minVm) minVm = value;
      const low = band[2 * place];
      const high = band[2 * place + 1];
      if (value >= low + margin && value <= high - margin) continue;
      const slot = buses[place];
      if (value - low < high - value)
        violations.push({ kind: 'low', slot, value, limit: low, base: NaN });
      else violations.push({ kind: 'high', slot, value, limit: high, base: NaN });
    }
    return { maxLoading, minVm, violations };
  }
}
