// What each generator of an island produces. It writes the network's schedule and kinds of node.
import { NONE } from '../graph/arrays/lists.js';
import { RADIANS } from './branch.js';
import { reactiveSums, sum } from './controllers.js';
import { DEAD, PQ, type Network } from './network.js';
import type { Newton } from './newton.js';
import { SlackShare } from './slack-share.js';
import { toWatt } from './supply.js';
import { producing, readUnits, type Roles, type Unit } from './units.js';
import { VoltageControl } from './voltage-control.js';

type Solved = Pick<Newton, 'surplus'>;

export class Dispatch {
  readonly units: Unit[];
  readonly slack: SlackShare;
  readonly voltage: VoltageControl;
  /** One for each reference. */
  readonly slackUnits: Unit[];

  constructor(
    private readonly network: Network,
    readonly roles: Roles,
  ) {
    const { kind, scheduled, baseMva } = network;
    this.units = readUnits(network, roles);
    this.slackUnits = this.units.filter(({ isSlack }) => isSlack);
    scheduled.set(network.fixed);
    for (let node = 0; node < kind.length; node++) if (kind[node] !== DEAD) kind[node] = PQ;
    for (const { node, mw, mvar } of this.units) {
      scheduled[2 * node] += mw / baseMva;
      scheduled[2 * node + 1] += mvar / baseMva;
    }
    network.references = this.slackUnits.map(({ node }) => node);
    network.heldAngles = this.heldAngles();
    this.slack = new SlackShare(network, this.units);
    this.voltage = new VoltageControl(network, this.units, roles.limitReference);
  }

  /** Returns what puts the units and controllers back as they are now, but not the network. */
  keep(): () => void {
    const { units, slack, voltage } = this;
    const outputs = units.map(({ mw, mvar }) => ({ mw, mvar }));
    const held = voltage.controllers.map(({ limit }) => limit);
    const { extraMw, untakenMw } = slack;
    const reset = () => {
      units.forEach((unit, k) => ({ mw: unit.mw, mvar: unit.mvar } = outputs[k]));
      voltage.controllers.forEach((one, k) => {
        one.limit = held[k];
        one.releases = 0;
      });
      voltage.changedRows.length = 0;
      slack.extraMw = extraMw;
      slack.untakenMw = untakenMw;
    };
    reset();
    return reset;
  }

  /** By how much the slack units exceed their capacity. */
  slackExcessMw(solved: Solved): number {
    const outputOf = ({ mw, node }: Unit) => mw + solved.surplus(node)[0] * this.network.baseMva;
    // A unit that its share has brought to its limit may be off by the tolerance of the sharing.
    const excess = sum(this.slackUnits, (unit) => Math.max(0, outputOf(unit) - unit.maxMw));
    return excess > 1e-3 ? toWatt(excess) : 0;
  }

  /** The units as a solution leaves them, given each node's surplus in per unit. */
  outputs(solved: Solved): Unit[] {
    const { baseMva } = this.network;
    const outputs = this.units.filter(({ target }) => target === NONE).map((unit) => ({ ...unit }));
    for (const controller of this.voltage.controllers) {
      const { units, limit, node } = controller;
      // Each stands at the same point of its range, or they share alike if one has no range.
      const total = this.voltage.outputOf(controller, solved) * baseMva;
      const { minMvar, maxMvar } = reactiveSums(units);
      const point = (total - minMvar) / (maxMvar - minMvar);
      for (const unit of units) {
        const mw = unit.isSlack ? unit.mw + solved.surplus(node)[0] * baseMva : unit.mw;
        let mvar = unit.minMvar + point * (unit.maxMvar - unit.minMvar);
        if (limit !== 0) mvar = limit > 0 ? unit.maxMvar : unit.minMvar;
        else if (!Number.isFinite(mvar)) mvar = total / units.length;
        outputs.push(producing(unit, mw, mvar, limit !== 0));
      }
    }
    return outputs;
  }

  private heldAngles(): Map<number, number> | undefined {
    if (this.slackUnits.length < 2) return undefined;
    const { grid, buses } = this.network;
    const angleOf = ({ slot, place }: Unit) =>
      grid.generators.number('vaDeg', slot, grid.buses.number('vaDeg', buses[place], 0)) * RADIANS;
    const first = this.slackUnits.find(({ place }) => buses[place] === this.roles.reference)!;
    return new Map(this.slackUnits.map((unit) => [unit.node, angleOf(unit) - angleOf(first)]));
  }
}
