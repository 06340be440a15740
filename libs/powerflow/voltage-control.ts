// Which nodes hold a voltage, and their generators' reactive limits.
import { NONE } from '../graph/arrays/lists.js';
import { limits } from '../grid/limits.js';
import { ANGLE, PQ, PV, REFERENCE, type Network } from './network.js';
import type { Newton } from './newton.js';
import { RemoteControl } from './remote-control.js';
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

const sum = <T>(items: T[], read: (item: T) => number) =>
  items.reduce((total, item) => total + read(item), 0);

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

export class VoltageControl {
  readonly controllers: Controller[] = [];
  readonly remote: RemoteControl | undefined;
  /** Rows of the Jacobian that remote control has changed, for whoever keeps the factors to empty. */
  readonly changedRows: number[] = [];

  constructor(
    private readonly network: Network,
    units: Unit[],
    limitReference: boolean,
  ) {
    const { baseMva, scheduled } = network;
    const regulating = units.filter(({ target }) => target !== NONE);
    for (const [node, own] of groupBy(regulating, (unit) => unit.node)) {
      const { target, vm } = own.length === 1 ? own[0] : leaderOf(own);
      const slack = own.find(({ isSlack }) => isSlack);
      const unlimited = slack !== undefined && (slack.isExternal || !limitReference);
      const minQ = sum(own, (unit) => unit.minMvar) / baseMva;
      const maxQ = sum(own, (unit) => unit.maxMvar) / baseMva;
      this.controllers.push({
        node,
        target,
        vm,
        units: own,
        isReference: slack !== undefined,
        minQ: unlimited ? -Infinity : minQ,
        maxQ: unlimited ? Infinity : maxQ,
        range: maxQ - minQ,
        otherQ: scheduled[2 * node + 1] - sum(own, (unit) => unit.mvar) / baseMva,
        limit: 0,
        releases: 0,
        group: undefined,
      });
    }
    if (this.controllers.some(({ node, target }) => node !== target)) {
      this.remote = new RemoteControl(network);
      for (const [target, group] of groupBy(this.controllers, (one) => one.target)) {
        if (group.every(({ node }) => node === target)) continue;
        const vm = group.find(({ node }) => node === target)?.vm;
        const highest = Math.max(...group.map((one) => one.vm));
        for (const one of group) Object.assign(one, { group, vm: vm ?? highest });
      }
    }
    for (const controller of this.controllers) this.hold(controller, 0);
  }

  /** What a controller feeds in at the present voltages. */
  outputOf({ node, otherQ }: Controller, solved: Pick<Newton, 'surplus'>): number {
    return this.network.scheduled[2 * node + 1] - otherQ + solved.surplus(node)[1];
  }

  /** Takes over the limits that bind in another control of the same network, and its voltages. */
  inherit(earlier: VoltageControl, newton: Newton): void {
    const held = new Map(earlier.controllers.map(({ node, limit }) => [node, limit]));
    for (const one of this.controllers) {
      const limit = held.get(one.node) ?? 0;
      if (limit !== 0 && Number.isFinite(limit > 0 ? one.maxQ : one.minQ)) this.hold(one, limit);
    }
    this.keepOneFree();
    for (const one of this.controllers) {
      if (one.group?.[0] === one) this.spread(one.group, (free) => this.outputOf(free, newton));
    }
    this.place(this.controllers, newton);
  }

  /**
   * Holds each controller that is beyond a limit by more than `margin`, and releases each whose
   * voltage has passed its set point. Returns whether there was one.
   */
  switchAtLimits(newton: Newton, margin: number): boolean {
    const wanted = new Map<Controller, number>();
    let free = 0;
    for (const one of this.controllers) {
      let limit = one.limit;
      if (limit === 0) {
        const q = this.outputOf(one, newton);
        limit = q > one.maxQ + margin ? 1 : q < one.minQ - margin ? -1 : 0;
      } else if (
        one.releases < limits.voltageControlReleases &&
        this.canReturn(one, newton, margin)
      ) {
        limit = 0;
      }
      if (limit !== one.limit) wanted.set(one, limit);
      if (limit === 0) free++;
    }
    // Something must hold the island's voltage.
    if (free === 0) wanted.delete(strongestOf([...wanted.keys()]));
    for (const [one, limit] of wanted) {
      if (limit === 0) one.releases++;
      this.hold(one, limit);
    }
    this.place(wanted.keys(), newton);
    return wanted.size > 0;
  }

  /** Puts a controller at a limit, or with 0 in control. */
  hold(one: Controller, limit: number): void {
    const { kind, setPoint, scheduled } = this.network;
    const { node, group, isReference } = one;
    one.limit = limit;
    if (limit !== 0) scheduled[2 * node + 1] = one.otherQ + (limit > 0 ? one.maxQ : one.minQ);
    if (limit === 0 && !group) kind[node] = isReference ? REFERENCE : PV;
    else kind[node] = isReference ? ANGLE : PQ;
    setPoint[node] = one.vm;
    if (group) this.spread(group, (free) => scheduled[2 * free.node + 1] - free.otherQ);
  }

  private keepOneFree(): void {
    if (this.controllers.every(({ limit }) => limit !== 0))
      this.hold(strongestOf(this.controllers), 0);
  }

  private canReturn(one: Controller, newton: Newton, margin: number): boolean {
    const free = one.group?.find(({ limit }) => limit === 0);
    if (free === undefined) return one.limit * (newton.vm[one.target] - one.vm) > margin;
    // Others hold the voltage, so it returns when its share of their work would be within its limit.
    const weigh = weightIn(one.group!);
    const due = (this.outputOf(free, newton) * weigh(one)) / weigh(free);
    return one.limit > 0 ? due < one.maxQ - margin : due > one.minQ + margin;
  }

  /** Shares what the free members of a group feed in. */
  private spread(group: Controller[], outputOf: (free: Controller) => number): void {
    const { scheduled } = this.network;
    const remote = this.remote!;
    const free = group.filter(({ limit }) => limit === 0);
    const weigh = weightIn(group);
    const [total, weights] = [sum(free, outputOf), sum(free, weigh)];
    const { target, vm } = group[0];
    remote.heldVm[target] = free.length > 0 ? vm : 0;
    for (const one of group) {
      const share = (remote.share[one.node] = one.limit === 0 ? weigh(one) / weights : 0);
      remote.target[one.node] = target;
      if (share > 0) scheduled[2 * one.node + 1] = one.otherQ + share * total;
      this.changedRows.push(one.node);
    }
    this.changedRows.push(...this.rowsAround(target));
  }

  /** The rows that depend on a node's magnitude. */
  rowsAround(node: number): number[] {
    const { start, neighbour } = this.network;
    return [node, ...neighbour.subarray(start[node], start[node + 1])];
  }

  private place(controllers: Iterable<Controller>, newton: Newton): void {
    for (const { target } of controllers)
      newton.place(target, newton.vm[target], newton.va[target]);
  }
}

const strongestOf = (controllers: Controller[]) =>
  controllers.reduce((best, one) => (one.range > best.range ? one : best), controllers[0]);

/** By reactive range, or by the number of units if one has no range. */
function weightIn(group: Controller[]): (one: Controller) => number {
  const ranged = group.every(({ range }) => range > 0 && range < Infinity);
  return (one) => (ranged ? one.range : one.units.length);
}
