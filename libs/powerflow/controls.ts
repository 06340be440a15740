// The rounds after a first solution, until the slack is shared and no reactive limit is broken.
import { limits } from '../grid/limits.js';
import type { Dispatch } from './dispatch.js';
import { TOLERANCE, type Newton } from './newton.js';
import type { PowerFlowOptions } from './schemas.js';

export type Controls = Pick<PowerFlowOptions, 'distributedSlack' | 'reactiveLimits'>;

export interface Rounds {
  /** Solves again from the present voltages, at least to this mismatch. */
  converge(tolerance: number): boolean;
  /** The mismatch that is enough while the controls still move, and that the first solution has. */
  rough: number;
  /** The imbalance that may stay on the references, in per unit. */
  gap: number;
  /** Whether the generators furthest beyond their limits are held before the others. */
  gradual?: boolean;
  /** Set if no other attempt follows. Generators that still hunt after the usual rounds then stay at their limits. */
  isLast?: boolean;
}

/** Reactive limits are judged once the imbalance is this small, in per unit. */
const NEAR_BALANCE = 0.01;

export function settle(
  newton: Newton,
  dispatch: Dispatch,
  controls: Controls,
  rounds: Rounds,
): boolean {
  const { slack, voltage } = dispatch;
  const { baseMva } = newton.network;
  let tolerance = rounds.rough;
  let slope = 1;
  let last: { extraMw: number; gapMw: number } | undefined;
  const most = (rounds.isLast ? 2 : 1) * limits.controlRounds;
  for (let round = 0; round < most; round++) {
    if (round === limits.controlRounds) voltage.endReturns();
    const gapMw = controls.distributedSlack ? newton.imbalance() * baseMva - slack.untakenMw : 0;
    const gap = Math.abs(gapMw) / baseMva;
    const switched =
      controls.reactiveLimits &&
      gap < NEAR_BALANCE &&
      voltage.switchAtLimits(newton, tolerance, rounds.gradual);
    if (gap > rounds.gap) {
      // Sharing moves the losses too. A secant allows for that, where it is believable.
      const secant = last ? (last.gapMw - gapMw) / (slack.extraMw - last.extraMw) : slope;
      if (secant > 0.5 && secant < 2) slope = secant;
      last = { extraMw: slack.extraMw, gapMw };
      slack.share(slack.extraMw + gapMw / slope);
    } else if (!switched && tolerance === TOLERANCE) return true;
    if (switched) last = undefined;
    tolerance = switched || gap > NEAR_BALANCE ? rounds.rough : TOLERANCE;
    if (!rounds.converge(tolerance)) return false;
  }
  return false;
}
