// A node's second equation, which the voltage controllers decide.
import { NONE } from '../../graph/arrays/lists.js';
import { weightIn, type Controller } from '../controllers.js';

/** Either the voltage at `held` is `value`, or else its Q, less `ratio` × the Q at `leader`, is. */
export interface Equation {
  held: number;
  leader: number;
  ratio: number;
  value: number;
}

export const fixedQ = (value: number): Equation => ({ held: NONE, leader: NONE, ratio: 0, value });

/** Of those that hold one voltage, the first that is free leads, and the others follow its Q. */
export function equationOf(one: Controller, limitOf: (one: Controller) => number): Equation {
  const limit = limitOf(one);
  if (limit !== 0) return fixedQ(one.otherQ + (limit > 0 ? one.maxQ : one.minQ));
  const leader = one.group?.find((member) => limitOf(member) === 0) ?? one;
  if (leader === one) return { held: one.target, leader: NONE, ratio: 0, value: one.vm };
  const weigh = weightIn(one.group!);
  const ratio = weigh(one) / weigh(leader);
  return { held: NONE, leader: leader.node, ratio, value: one.otherQ - ratio * leader.otherQ };
}

export const haveOneRow = (a: Equation, b: Equation): boolean =>
  a.held === b.held && a.leader === b.leader && a.ratio === b.ratio;
