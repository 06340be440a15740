// Which nodes hold a voltage, and their generators' reactive limits.
import { limits } from '../grid/limits.js';
import { controllersOf, hasRange, sum, weightIn, type Controller } from './controllers.js';
import { ANGLE, PQ, PV, REFERENCE, type Network } from './network.js';
import type { Newton } from './newton.js';
import { RemoteControl } from './remote-control.js';
import type { Unit } from './units.js';

const mayReturn = (one: Controller) =>
  hasRange(one) && one.releases < limits.voltageControlReleases;

export class VoltageControl {
  readonly controllers: Controller[];
  readonly remote: RemoteControl | undefined;
  /** Rows of the Jacobian that remote control has changed, for whoever keeps the factors to empty. */
  readonly changedRows: number[] = [];

  constructor(
    private readonly network: Network,
    units: Unit[],
    limitReference: boolean,
  ) {
    const { baseMva, scheduled } = network;
    this.controllers = controllersOf(
      units,
      baseMva,
      limitReference,
      (node) => scheduled[2 * node + 1],
    );
    if (this.controllers.some(({ group }) => group)) this.remote = new RemoteControl(network);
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
    if (this.controllers.every(({ limit }) => limit !== 0)) this.hold(this.reference(), 0);
    for (const one of this.controllers) {
      if (one.group?.[0] === one) this.spread(one.group, (free) => this.outputOf(free, newton));
    }
    this.place(this.controllers, newton);
  }

  /**
   * Holds each controller that is beyond a limit by more than `margin`, and releases each whose
   * voltage has passed its set point. Returns whether there was one. If `gradual`, those far beyond go first.
   */
  switchAtLimits(newton: Newton, margin: number, gradual = false): boolean {
    const wanted = new Map<Controller, number>();
    const beyond = gradual ? Math.max(margin, this.worstExcess(newton) / 2) : margin;
    let free = 0;
    let repeats = 0;
    for (const one of this.controllers) {
      let limit = one.limit;
      if (limit === 0) {
        const q = this.outputOf(one, newton);
        limit = q > one.maxQ + beyond ? 1 : q < one.minQ - beyond ? -1 : 0;
      } else if (mayReturn(one) && this.canReturn(one, newton, margin)) {
        limit = 0;
      }
      // Those that have returned before switch one at a time, or they could chase each other.
      if (limit !== one.limit && one.releases > 0 && repeats++ > 0) limit = one.limit;
      if (limit !== one.limit) wanted.set(one, limit);
      if (limit === 0) free++;
    }
    if (free === 0 && wanted.size > 0) {
      const holder = this.lastHolder(wanted, newton);
      if (holder.limit === 0) wanted.delete(holder);
      else wanted.set(holder, 0);
    }
    for (const [one, limit] of wanted) {
      if (limit === 0) one.releases++;
      this.hold(one, limit);
    }
    this.place(wanted.keys(), newton);
    return wanted.size > 0;
  }

  /** From now on, a controller that is or comes at a limit stays there. */
  endReturns(): void {
    for (const one of this.controllers) one.releases = limits.voltageControlReleases;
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

  /**
   * Something must hold the island's voltage. As the last controllers give up, the voltage moves
   * toward the set points of those at the opposite limit, so the nearest of them takes over. If there
   * is none, the reference does, whatever its limits.
   */
  private lastHolder(wanted: Map<Controller, number>, { vm }: Newton): Controller {
    const direction = Math.sign(sum([...wanted.values()], (limit) => limit));
    const distance = (one: Controller) => Math.abs(vm[one.target] - one.vm);
    const opposite = this.controllers.filter((one) => one.limit * direction < 0 && mayReturn(one));
    if (opposite.length > 0) return opposite.sort((a, b) => distance(a) - distance(b))[0];
    // Some go to one limit and some to the other: those of one side wait for the next round.
    const limitsWanted = new Set(wanted.values());
    return limitsWanted.size > 1 ? [...wanted.keys()][0] : this.reference();
  }

  private worstExcess(newton: Newton): number {
    return this.controllers.reduce((worst, one) => {
      const q = this.outputOf(one, newton);
      return one.limit === 0 ? Math.max(worst, q - one.maxQ, one.minQ - q) : worst;
    }, 0);
  }

  private reference(): Controller {
    return this.controllers.find(({ isReference }) => isReference)!;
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
