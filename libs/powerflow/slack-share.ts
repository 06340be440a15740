// The sharing of an island's imbalance among its generators.
import type { Network } from './network.js';
import { isForming } from './supply.js';
import type { Unit } from './units.js';

export interface Taker {
  unit: Unit;
  /** Its capacity, which is also its upper limit. */
  weight: number;
  plannedMw: number;
  minMw: number;
}

const roomOf = ({ weight, plannedMw, minMw }: Taker, sign: number) =>
  Math.max(0, sign * ((sign > 0 ? weight : minMw) - plannedMw));

export class SlackShare {
  /** What is asked beyond the plan, and the part of it that the units could not take. */
  extraMw = 0;
  untakenMw = 0;
  private found: Taker[] | undefined;
  /** By direction: the takers in the order in which they meet their limits. */
  private readonly orders = new Map<number, Taker[]>();

  constructor(
    private readonly network: Network,
    private readonly units: Unit[],
  ) {}

  get takers(): Taker[] {
    const { grid } = this.network;
    return (this.found ??= this.units
      .filter(({ slot }) => grid.capacityMw(slot) > 0 && isForming(grid, slot))
      .map((unit) => ({
        unit,
        weight: grid.capacityMw(unit.slot),
        plannedMw: unit.mw,
        minMw: grid.generators.number('minMw', unit.slot, 0),
      })));
  }

  /** Moves the units from their plan in proportion to their capacity, each stopping at its limit. */
  share(extraMw: number): void {
    const { scheduled, baseMva } = this.network;
    const sign = extraMw < 0 ? -1 : 1;
    const takers = this.inOrder(sign);
    let weights = takers.reduce((total, { weight }) => total + weight, 0);
    let left = Math.abs(extraMw);
    for (const taker of takers) {
      const { unit, weight, plannedMw } = taker;
      const taken = Math.min(roomOf(taker, sign), left, (left * weight) / weights);
      const change = plannedMw + sign * taken - unit.mw;
      left -= taken;
      weights -= weight;
      scheduled[2 * unit.node] += change / baseMva;
      scheduled[2 * unit.node + 1] += (change * unit.mvarPerMw) / baseMva;
      unit.mw = plannedMw + sign * taken;
      unit.mvar += change * unit.mvarPerMw;
    }
    this.extraMw = extraMw;
    this.untakenMw = sign * left;
  }

  private inOrder(sign: number): Taker[] {
    const reach = (taker: Taker) => roomOf(taker, sign) / taker.weight;
    const order = this.orders.get(sign) ?? this.takers.toSorted((a, b) => reach(a) - reach(b));
    this.orders.set(sign, order);
    return order;
  }
}
