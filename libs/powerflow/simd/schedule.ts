// What a solved island's nodes feed in and hold, in the form that every lane starts from.
import { NONE } from '../../graph/arrays/lists.js';
import { BlockLu } from '../block-lu.js';
import type { Dispatch } from '../dispatch.js';
import type { Network } from '../network.js';
import { countControllers, type Controller } from '../controllers.js';
import { equationOf, fixedQ, type Equation } from './equation.js';
import { ACTIVE, Jacobian, REACTIVE } from './jacobian.js';
import { SlackCurve, takenBy, type Share } from './slack-curve.js';

export interface NodeSchedule {
  /** Without its shares of the slack. */
  p: number;
  /** Counts only if it has no controller. */
  q: number;
  shares: readonly Share[];
  controller: Controller | undefined;
}

export const NO_SHARES: readonly Share[] = [];

export class Schedule {
  readonly jacobian: Jacobian;
  readonly references: ReadonlySet<number>;
  /** The nodes with a controller or a share of the slack, and the references. */
  readonly sources = new Map<number, NodeSchedule>();
  /** The controllers that hold one voltage together with others. */
  readonly grouped: Controller[];
  readonly counts: { free: number; held: number };
  /** Undefined with a single slack. */
  readonly curve: SlackCurve | undefined;
  readonly extra: number = 0;
  readonly level: number = 0;
  readonly untaken: number = 0;
  /** By node: its part in a small further imbalance. */
  readonly parts: Float64Array;
  private readonly scheduled: Float64Array;

  constructor(
    readonly network: Network,
    readonly dispatch: Dispatch,
    readonly voltage: Float64Array,
    distributedSlack: boolean,
  ) {
    const { controllers } = dispatch.voltage;
    this.jacobian = new Jacobian(network, voltage);
    this.references = new Set(network.references);
    this.scheduled = network.scheduled.slice();
    this.grouped = controllers.filter(({ group }) => group && group.length > 1);
    this.counts = countControllers(controllers);
    this.parts = new Float64Array(network.size);
    for (const node of network.references) this.source(node);
    for (const controller of controllers) this.source(controller.node).controller = controller;
    if (!distributedSlack) return;

    const { baseMva } = network;
    const shares = dispatch.slack.takers.map(({ unit, weight, plannedMw, minMw }) => ({
      slot: unit.slot,
      node: unit.node,
      weight: weight / baseMva,
      least: Math.min(0, minMw - plannedMw) / baseMva,
      most: Math.max(0, weight - plannedMw) / baseMva,
    }));
    this.curve = new SlackCurve(shares);
    this.extra = dispatch.slack.extraMw / baseMva;
    ({ level: this.level, untaken: this.untaken } = this.curve.levelFor(this.extra, NO_SHARES));
    for (const share of shares) {
      const source = this.source(share.node);
      source.shares = [...source.shares, share];
      source.p -= takenBy(share, this.level);
    }
    const moving = shares.filter(
      (share) => takenBy(share, this.level) === share.weight * this.level,
    );
    const weights = moving.reduce((total, { weight }) => total + weight, 0);
    for (const { node, weight } of moving) this.parts[node] += weight / weights;
    if (moving.length === 0) this.parts[network.references[0]] = 1;
  }

  at(node: number): NodeSchedule {
    const { scheduled } = this;
    return (
      this.sources.get(node) ?? {
        p: scheduled[2 * node],
        q: scheduled[2 * node + 1],
        shares: NO_SHARES,
        controller: undefined,
      }
    );
  }

  /** As the factors and the vector loops have it: a follower's row has no place in their pattern. */
  equationAt(node: number): Equation {
    const controller = this.sources.get(node)?.controller;
    const equation = controller && equationOf(controller, ({ limit }) => limit);
    return equation?.leader === NONE ? equation : fixedQ(this.scheduled[2 * node + 1]);
  }

  factor(): BlockLu {
    const { jacobian, references } = this;
    const lu = new BlockLu(this.network.pattern);
    const row = {
      into: lu.values,
      offset: 0,
      add(node: number, byAngle: number, byMagnitude: number) {
        this.into[4 * node + this.offset] += byAngle;
        this.into[4 * node + this.offset + 1] += byMagnitude;
      },
    };
    lu.factor({
      addRow: (node, into) => {
        row.into = into;
        row.offset = 2 * ACTIVE;
        if (references.has(node)) row.add(node, 1, 0);
        else jacobian.addInjection(row, node, ACTIVE, 1);
        row.offset = 2 * REACTIVE;
        const { held } = this.equationAt(node);
        if (held === NONE) jacobian.addInjection(row, node, REACTIVE, 1);
        else jacobian.addVoltage(row, node, held, 1);
      },
    });
    return lu;
  }

  private source(node: number): NodeSchedule {
    const source = this.at(node);
    this.sources.set(node, source);
    return source;
  }
}
