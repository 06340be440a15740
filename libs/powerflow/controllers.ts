// Regulating units, gathered by the node on which they stand and by the node that they hold.
import { NONE } from '../graph/arrays/lists.js';
import type { Unit } from './units.js';

/** The regulating units of one node. In per unit. */
export interface Controller {
  node: number;
  target: number;
  vm: number;
  units: Unit[];
  isReference: boolean;
  minQ: number;
  maxQ: number;
  /** Its weight among those that hold one node. */
  range: number;
  /** The part of its node's scheduled Q that is not its own. */
  otherQ: number;
  /** 1 or −1 while it is held at its upper or lower limit. */
  limit: number;
  releases: number;
  /** All that hold its target, if any of them does so from afar. */
  group: Controller[] | undefined;
}

export function sum<T>(items: T[], read: (item: T) => number): number {
  let total = 0;
  for (let k = 0; k < items.length; k++) total += read(items[k]);
  return total;
}

/** In Mvar. */
export function reactiveSums(units: Unit[]): Pick<Unit, 'mvar' | 'minMvar' | 'maxMvar'> {
  if (units.length === 1) return units[0];
  return {
    mvar: sum(units, (unit) => unit.mvar),
    minMvar: sum(units, (unit) => unit.minMvar),
    maxMvar: sum(units, (unit) => unit.maxMvar),
  };
}

function groupBy<T>(items: T[], keyOf: (item: T) => number): Map<number, T[]> {
  const groups = new Map<number, T[]>();
  for (const item of items)
    if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** An external grid decides, then the slack's bus, else a bus's last unit; of tied buses, the highest. */
function leaderOf(units: Unit[]): Unit {
  const slack = units.find(({ isSlack }) => isSlack);
  if (slack?.isExternal) return slack;
  const lastOfBus = new Map(units.map((unit) => [unit.place, unit]));
  if (slack) return lastOfBus.get(slack.place)!;
  return [...lastOfBus.values()].reduce((best, unit) => (unit.vm > best.vm ? unit : best));
}

export function controllersOf(
  units: Unit[],
  baseMva: number,
  limitReference: boolean,
  scheduledQ: (node: number) => number,
): Controller[] {
  const controllers: Controller[] = [];
  const regulating = units.filter(({ target }) => target !== NONE);
  for (const [node, own] of groupBy(regulating, (unit) => unit.node)) {
    const { target, vm } = own.length === 1 ? own[0] : leaderOf(own);
    const slack = own.find(({ isSlack }) => isSlack);
    const unlimited = slack !== undefined && (slack.isExternal || !limitReference);
    const { mvar, minMvar, maxMvar } = reactiveSums(own);
    const minQ = minMvar / baseMva;
    const maxQ = maxMvar / baseMva;
    controllers.push({
      node,
      target,
      vm,
      units: own,
      isReference: slack !== undefined,
      minQ: unlimited ? -Infinity : minQ,
      maxQ: unlimited ? Infinity : maxQ,
      range: maxQ - minQ,
      otherQ: scheduledQ(node) - mvar / baseMva,
      limit: 0,
      releases: 0,
      group: undefined,
    });
  }
  if (controllers.some(({ node, target }) => node !== target)) {
    for (const [target, group] of groupBy(controllers, (one) => one.target)) {
      if (group.every(({ node }) => node === target)) continue;
      const vm = group.find(({ node }) => node === target)?.vm;
      const highest = Math.max(...group.map((one) => one.vm));
      for (const one of group) Object.assign(one, { group, vm: vm ?? highest });
    }
  }
  return controllers;
}

/** By reactive range, or by the number of units if one has no range. */
export function weightIn(group: Controller[]): (one: Controller) => number {
  const ranged = group.every(({ range }) => range > 0 && range < Infinity);
  return (one) => (ranged ? one.range : one.units.length);
}

/** One without a range feeds in the same at either limit, so once held it has nothing to return to. */
export const hasRange = ({ minQ, maxQ }: Controller): boolean => maxQ > minQ;

/** How many hold a voltage, and how many are at a limit from which they could return. */
export function countControllers(controllers: Controller[]): { free: number; held: number } {
  const free = controllers.filter(({ limit }) => limit === 0).length;
  return { free, held: controllers.filter((one) => one.limit !== 0 && hasRange(one)).length };
}

/** A controller that returns to control more often than this is hunting with others. */
export const FEW_RELEASES = 2;

/**
 * Where few controllers are left to hold the voltage, the equations and limits can have several
 * solutions, and the one that is reached depends on where the switching starts.
 */
export const isFirmlyHeld = ({ free, held }: { free: number; held: number }): boolean =>
  held === 0 || (free >= 4 && 3 * free >= held);
