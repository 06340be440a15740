// What a remedy must achieve, and which of two is the better.
import type { Violation } from '../../powerflow/schemas.js';
import { toWatt } from '../../powerflow/supply.js';
import { isNewOrWorse, violationSeverity } from '../../powerflow/violations.js';
import type { Action } from './action.js';
import type { Kind } from './kinds.js';
import type { Figures } from './state.js';

/** Less relief than this, half a point of loading, is not worth an action. */
export const LEAST_RELIEF = 0.005;
/** Loadings closer than this are a tie. */
const SAME_LOADING = 1e-4;
/** Switching costs nothing, a set point little, and a redispatch money. */
const EFFORT: Record<Kind, number> = {
  listed: 1,
  switching: 1,
  restoration: 1,
  voltage: 2.5,
  redispatch: 3,
  shedding: 10,
};

export const senseOf = ({ kind, value, limit }: Violation): 'overload' | 'low' | 'high' =>
  kind === 'overload' ? kind : value < limit ? 'low' : 'high';

export const limitKey = (violation: Violation): string =>
  `${senseOf(violation)} ${violation.line ?? violation.bus}`;

/** Picks those that are new or worse than `earlier`, by the rule of `security`. */
export function worseThan(earlier: Violation[]): (violation: Violation) => boolean {
  const values = new Map(earlier.map((one) => [limitKey(one), one.value]));
  return (one) => {
    const base = values.get(limitKey(one)) ?? NaN;
    return isNewOrWorse({ kind: senseOf(one), slot: 0, value: one.value, limit: one.limit, base });
  };
}

export interface Outcome {
  actions: Action[];
  figures: Figures;
  /** The violations that it makes or worsens. */
  harms: Violation[];
  /** Those, and the targets that are left. */
  open: Violation[];
  /** The root of the sum of the squares of their severities. */
  remaining: number;
  lostMw: number;
}

export class Goal {
  /** The outcome of doing nothing. */
  readonly start: Outcome;
  private readonly keys: Set<string>;
  private readonly isHarm: (violation: Violation) => boolean;

  constructor(
    private readonly before: Figures,
    targets: Violation[],
  ) {
    this.keys = new Set(targets.map(limitKey));
    this.isHarm = worseThan(before.violations);
    this.start = this.judge([], before)!;
  }

  /** Undefined if an island that had a solution, or enough generation, no longer has. */
  judge(actions: Action[], figures: Figures): Outcome | undefined {
    const { before } = this;
    if (figures.diverged > before.diverged) return undefined;
    if (toWatt(figures.shortfallMw - before.shortfallMw) > 0) return undefined;
    const harms = figures.violations.filter(this.isHarm);
    const open = figures.violations.filter(
      (one) => this.keys.has(limitKey(one)) || this.isHarm(one),
    );
    const remaining = Math.sqrt(open.reduce((sum, one) => sum + violationSeverity(one) ** 2, 0));
    const lostMw = toWatt(before.servedMw - figures.servedMw);
    return { actions, figures, harms, open, remaining, lostMw };
  }

  /** The value that a violation may keep, if it stood before and is no target. */
  toleratedValue(violation: Violation): number | undefined {
    const key = limitKey(violation);
    if (this.keys.has(key)) return undefined;
    return this.before.violations.find((one) => limitKey(one) === key)?.value;
  }

  /** What is left of the targets alone, whatever else it breaks. */
  targetsLeft({ open }: Outcome): number {
    const left = open.filter((one) => this.keys.has(limitKey(one)));
    return Math.sqrt(left.reduce((sum, one) => sum + violationSeverity(one) ** 2, 0));
  }
}

export const cures = ({ open }: Outcome): boolean => open.length === 0;

/** It keeps all load, too. */
export const curesFreely = (outcome: Outcome): boolean => cures(outcome) && outcome.lostMw === 0;

export const improves = (outcome: Outcome, on: Outcome): boolean =>
  cures(outcome) || outcome.remaining < on.remaining - LEAST_RELIEF;

function standingOf(outcome: Outcome): number[] {
  const { actions, figures, harms, remaining, lostMw } = outcome;
  const effort = actions.reduce((sum, { kind }) => sum + EFFORT[kind], 0);
  const loading = Math.round(Math.max(0, figures.maxLoading) / SAME_LOADING);
  // More load is not shed for a trifle of relief.
  const left = lostMw > 0 ? Math.ceil(remaining / LEAST_RELIEF) : remaining;
  return [Number(lostMw > 0), Number(harms.length > 0), left, lostMw, effort, loading];
}

/** docs/guides/planner.md states the order. */
export function bestFirst(a: Outcome, b: Outcome): number {
  const [first, second] = [standingOf(a), standingOf(b)];
  return first.reduce((lead, value, k) => lead || value - second[k], 0);
}
