// One contingency in the kernel: the few nodes at which its equations differ from the base case's.
import { oppositeOf } from '../../graph/arrays/ends.js';
import { NONE } from '../../graph/arrays/lists.js';
import type { Controller } from '../controllers.js';
import type { Change } from './change.js';
import type { Compensation } from './compensation.js';
import { equationOf, fixedQ, haveOneRow, type Equation } from './equation.js';
import { ACTIVE, REACTIVE } from './jacobian.js';
import { LANES, NODE_STRIDE } from './kernel.js';
import type { Mismatch } from './mismatch.js';
import type { Paths } from './paths.js';
import type { NodeSchedule, Schedule } from './schedule.js';
import { takenBy } from './slack-curve.js';

export interface LaneNode {
  node: number;
  schedule: NodeSchedule;
  /** Its controller's. */
  limit: number;
  releases: number;
  equation: Equation;
  /** The ends here of the lines that are lost. */
  ends: number[];
  /** What it feeds in at the lane's voltages. */
  p: number;
  q: number;
}

const NO_CHANGE: Change = { lines: [], stubs: [], dead: [], schedules: new Map(), lostShares: [] };

export class Lane {
  readonly nodes = new Map<number, LaneNode>();
  change = NO_CHANGE;
  /** What the references feed in beyond their part of a shared slack. */
  gap = 0;
  /** Whether a change found no room, so that the lane cannot go on. */
  overflowed = false;
  private extra = 0;
  private untaken = 0;
  private livePart = 1;
  /** The changes that every contingency has: the slack's border, and the rows of followers. */
  private readonly standing: number;

  constructor(
    readonly index: number,
    private readonly schedule: Schedule,
    private readonly mismatch: Mismatch,
    private readonly paths: Paths,
    private readonly compensation: Compensation,
  ) {
    if (schedule.curve) {
      for (const node of schedule.references)
        schedule.jacobian.addInjection(paths, node, ACTIVE, 1);
      compensation.addBorder();
    }
    for (const { node } of schedule.grouped) this.touch(node);
    for (const { node } of schedule.grouped) {
      const at = this.touch(node);
      at.equation = schedule.equationAt(node);
      this.restate(at);
    }
    this.standing = compensation.count;
  }

  start(change: Change): void {
    const { schedule, nodes } = this;
    this.change = change;
    this.overflowed = false;
    this.mismatch.reset(this.index);
    this.compensation.keep(this.standing);
    this.extra = schedule.extra;
    this.untaken = schedule.untaken;
    for (const share of change.lostShares) this.extra -= takenBy(share, schedule.level);
    this.livePart = change.dead.reduce((part, node) => part - schedule.parts[node], 1);
    nodes.clear();
    for (const node of schedule.references) this.touch(node);
    for (const { node } of schedule.grouped) this.touch(node);
    this.openLines();
    for (const [node, own] of change.schedules) {
      Object.assign(this.touch(node), { schedule: own, limit: own.controller?.limit ?? 0 });
    }
    for (const node of change.schedules.keys()) this.restate(nodes.get(node)!);
    this.amend();
  }

  touch(node: number): LaneNode {
    let at = this.nodes.get(node);
    if (at) return at;
    const schedule = this.schedule.at(node);
    const { controller, q } = schedule;
    const equation = controller ? equationOf(controller, ({ limit }) => limit) : fixedQ(q);
    const limit = controller?.limit ?? 0;
    at = { node, schedule, limit, releases: 0, equation, ends: [], p: 0, q: 0 };
    this.nodes.set(node, at);
    return at;
  }

  /** Gives a node the second equation that its controller now calls for. */
  restate(at: LaneNode): void {
    const { controller, q } = at.schedule;
    const before = at.equation;
    at.equation = controller ? equationOf(controller, this.limitOf) : fixedQ(q);
    if (haveOneRow(before, at.equation) || !this.hasRoom()) return;
    this.addEquation(at, before, -1);
    this.addEquation(at, at.equation, 1);
    this.compensation.change(at.node, REACTIVE);
  }

  /** Overwrites the base case's mismatch wherever the lane's own differs. */
  amend(): void {
    const { nodes, index } = this;
    const { steps } = this.mismatch;
    this.gap = -this.untaken;
    for (const at of nodes.values()) this.measure(at);
    for (const at of nodes.values()) {
      const { held, leader, ratio, value } = at.equation;
      const step = NODE_STRIDE * at.node + index;
      const surplus = this.surplusAt(at);
      if (this.schedule.references.has(at.node)) this.gap += surplus;
      else steps[step] = -surplus;
      if (held !== NONE) steps[step + LANES] = (1 - (this.vmAt(held) / value) ** 2) / 2;
      else
        steps[step + LANES] = value - at.q + (leader === NONE ? 0 : ratio * nodes.get(leader)!.q);
    }
    if (!this.schedule.curve) this.gap = 0;
    for (const node of this.change.dead) {
      steps[NODE_STRIDE * node + index] = steps[NODE_STRIDE * node + LANES + index] = 0;
    }
  }

  /** Between the sweeps. Returns the multiple of the slack's column that the step takes. */
  compensate(): number {
    const step = this.compensation.apply(this.gap);
    if (this.schedule.curve) {
      this.extra += step * this.livePart;
      const { level, untaken } = this.schedule.curve.levelFor(this.extra, this.change.lostShares);
      this.mismatch.levels[this.index] = level;
      this.untaken = untaken;
    }
    return step;
  }

  get level(): number {
    return this.mismatch.levels[this.index];
  }

  surplusAt({ p, schedule }: LaneNode): number {
    let surplus = p - schedule.p;
    for (const share of schedule.shares) surplus -= takenBy(share, this.level);
    return surplus;
  }

  vmAt(node: number): number {
    const { voltages } = this.mismatch;
    const at = NODE_STRIDE * node + this.index;
    return Math.sqrt(voltages[at] ** 2 + voltages[at + LANES] ** 2);
  }

  /** Fills in what a node feeds in. */
  measure(at: LaneNode): void {
    const { start, neighbour, own, mutual, nodeOfEnd, endAdmittance } = this.schedule.network;
    const { node } = at;
    at.p = at.q = 0;
    this.feed(at, node, own, 2 * node, 1);
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      this.feed(at, neighbour[entry], mutual, 2 * entry, 1);
    }
    for (const end of at.ends) {
      this.feed(at, node, endAdmittance, 4 * end, -1);
      this.feed(at, nodeOfEnd[oppositeOf(end)], endAdmittance, 4 * end + 2, -1);
    }
    // A line's charging is small enough to be left out of the Jacobian.
    for (const { end, g, b } of this.change.stubs) {
      if (nodeOfEnd[end] !== node) continue;
      at.p += g * this.vmAt(node) ** 2;
      at.q -= b * this.vmAt(node) ** 2;
    }
  }

  private readonly limitOf = ({ node }: Controller) => this.nodes.get(node)!.limit;

  private feed(at: LaneNode, far: number, y: Float64Array, entry: number, sign: number): void {
    const { voltages } = this.mismatch;
    const here = NODE_STRIDE * at.node + this.index;
    const there = NODE_STRIDE * far + this.index;
    const re = y[entry] * voltages[there] - y[entry + 1] * voltages[there + LANES];
    const im = y[entry] * voltages[there + LANES] + y[entry + 1] * voltages[there];
    at.p += sign * (voltages[here] * re + voltages[here + LANES] * im);
    at.q += sign * (voltages[here + LANES] * re - voltages[here] * im);
  }

  /**
   * A piece that is cut off keeps its rows. No live row depends on it any more, so however large it
   * is, it costs only the lines that led to it.
   */
  private openLines(): void {
    const { schedule, compensation } = this;
    const { lines, dead } = this.change;
    const isDead = new Set(dead);
    for (const line of lines) {
      for (let end = 2 * line; end < 2 * line + 2; end++) {
        const node = schedule.network.nodeOfEnd[end];
        if (!isDead.has(node)) this.touch(node).ends.push(end);
      }
    }
    for (const node of dead) this.nodes.delete(node);
    for (const { node, ends, equation } of this.nodes.values()) {
      if (ends.length > 0 && this.hasRoom()) {
        // A reference's P is part of the slack's border, if there is one, and else of no equation.
        const isReference = schedule.references.has(node);
        if (!isReference || schedule.curve) this.addFlows(ends, ACTIVE, -1);
        if (!isReference) compensation.change(node, ACTIVE);
        else if (schedule.curve) compensation.changeBorder();
      }
      const led = this.nodes.get(equation.leader)?.ends ?? [];
      if (equation.held !== NONE || ends.length + led.length === 0 || !this.hasRoom()) continue;
      this.addFlows(ends, REACTIVE, -1);
      this.addFlows(led, REACTIVE, equation.ratio);
      compensation.change(node, REACTIVE);
    }
  }

  private addFlows(ends: number[], part: number, times: number): void {
    for (const end of ends) this.schedule.jacobian.addFlow(this.paths, end, part, times);
  }

  private addEquation(at: LaneNode, { held, leader, ratio }: Equation, times: number): void {
    const { jacobian } = this.schedule;
    if (held !== NONE) return jacobian.addVoltage(this.paths, at.node, held, times);
    jacobian.addInjection(this.paths, at.node, REACTIVE, times);
    this.addFlows(at.ends, REACTIVE, -times);
    if (leader === NONE) return;
    jacobian.addInjection(this.paths, leader, REACTIVE, -ratio * times);
    this.addFlows(this.nodes.get(leader)?.ends ?? [], REACTIVE, ratio * times);
  }

  private hasRoom(): boolean {
    this.overflowed ||= this.compensation.isFull;
    return !this.overflowed;
  }
}
