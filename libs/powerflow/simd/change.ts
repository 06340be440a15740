// From the elements that a contingency takes to what changes at the nodes.
import { NONE } from '../../graph/arrays/lists.js';
import { foldOpenEnd } from '../branch.js';
import { placeOf } from '../network.js';
import { fixedAt } from '../supply.js';
import { readUnits } from '../units.js';
import { controllersOf } from '../controllers.js';
import type { NodeSchedule, Schedule } from './schedule.js';
import type { Share } from './slack-curve.js';

/** What an island's largest piece lacks, by slot. */
export interface Loss {
  opened: number[];
  gone: number[];
  generators: number[];
  /** The buses whose loads or DC links have changed. */
  reloaded: number[];
}

/** A line that opens at one end only: its slot, and the side that stays closed. */
export interface ChargingLine {
  line: number;
  side: number;
}

/** The admittance that such a line leaves at its closed end. */
export interface Stub {
  end: number;
  g: number;
  b: number;
}

export interface Change {
  stubs: Stub[];
  /** Places. */
  lines: number[];
  dead: number[];
  schedules: Map<number, NodeSchedule>;
  lostShares: Share[];
}

export class ChangeReader {
  /** The places of each node's buses, as lists in ascending order. */
  private readonly firstPlace: Int32Array;
  private readonly nextPlace: Int32Array;
  private readonly targets: Set<number>;

  constructor(private readonly schedule: Schedule) {
    const { size, nodeOfBus } = schedule.network;
    this.firstPlace = new Int32Array(size).fill(NONE);
    this.nextPlace = new Int32Array(nodeOfBus.length);
    for (let place = nodeOfBus.length - 1; place >= 0; place--) {
      this.nextPlace[place] = this.firstPlace[nodeOfBus[place]];
      this.firstPlace[nodeOfBus[place]] = place;
    }
    const remote = schedule.dispatch.units.filter(({ node, target }) => target !== node);
    this.targets = new Set(remote.map(({ target }) => target));
  }

  placesAt(node: number): number[] {
    const places = [];
    for (let at = this.firstPlace[node]; at !== NONE; at = this.nextPlace[at]) places.push(at);
    return places;
  }

  /**
   * The grid must lack what is lost. Undefined if a slack unit goes, a controller's target, or
   * the bus from which a line charges.
   */
  read({ opened, gone, generators, reloaded }: Loss, charging: ChargingLine[]): Change | undefined {
    const { schedule } = this;
    const { network, dispatch } = schedule;
    const dead = new Set(gone.map((bus) => network.nodeAt(bus)));
    const change: Change = {
      lines: opened.map((slot) => placeOf(network.lines, slot)).filter((place) => place !== NONE),
      stubs: charging.map((line) => this.stubOf(line)),
      dead: [...dead],
      schedules: new Map(),
      lostShares: [],
    };
    if (change.stubs.some(({ end }) => dead.has(network.nodeOfEnd[end]))) return undefined;
    const buses = [...generators.map((unit) => network.grid.generators.bus(unit)), ...reloaded];
    const nodes = new Set([...dead, ...buses.map((bus) => network.nodeAt(bus))]);
    if (nodes.size === 0) return change;
    if (dispatch.slackUnits.some(({ slot, node }) => dead.has(node) || generators.includes(slot))) {
      return undefined;
    }
    const losesTarget = ({ node, target }: { node: number; target: number }) =>
      dead.has(target) && !dead.has(node);
    if (change.dead.some((node) => this.targets.has(node)) && dispatch.units.some(losesTarget)) {
      return undefined;
    }
    for (const node of nodes) {
      const { controller, shares } = schedule.at(node);
      for (const member of controller?.group ?? []) nodes.add(member.node);
      change.lostShares.push(
        ...shares.filter(({ slot }) => dead.has(node) || generators.includes(slot)),
      );
    }
    const live = [...nodes].filter((node) => !dead.has(node));
    return live.length === 0 || this.reschedule(live, change) ? change : undefined;
  }

  private stubOf({ line, side }: ChargingLine): Stub {
    const { lines, endAdmittance } = this.schedule.network;
    const place = placeOf(lines, line);
    const y = endAdmittance.slice(8 * place, 8 * place + 8);
    foldOpenEnd(y, 4 * side, 4 * (1 - side), false);
    return { end: 2 * place + side, g: y[4 * side], b: y[4 * side + 1] };
  }

  /** Reads these nodes from the grid again. Returns false if one now holds another voltage. */
  private reschedule(nodes: number[], { schedules, lostShares }: Change): boolean {
    const { schedule } = this;
    const { network, dispatch } = schedule;
    const { grid, buses, nodeOfBus, baseMva } = network;
    const feed = (node: number, { mw, mvar }: { mw: number; mvar: number }) => {
      schedules.get(node)!.p += mw / baseMva;
      schedules.get(node)!.q += mvar / baseMva;
    };
    for (const node of nodes) {
      const shares = schedule.at(node).shares.filter((share) => !lostShares.includes(share));
      schedules.set(node, { p: 0, q: 0, shares, controller: undefined });
    }
    const places = nodes.flatMap((node) => this.placesAt(node)).sort((a, b) => a - b);
    for (const place of places) feed(nodeOfBus[place], fixedAt(grid, buses[place]));
    const units = readUnits(network, dispatch.roles, places);
    for (const unit of units) feed(unit.node, unit);
    const scheduledQ = (node: number) => schedules.get(node)!.q;
    return controllersOf(units, baseMva, dispatch.roles.limitReference, scheduledQ).every((one) => {
      const before = schedule.at(one.node).controller;
      if (before?.target !== one.target) return false;
      if (Number.isFinite(before.limit > 0 ? one.maxQ : one.minQ)) one.limit = before.limit;
      schedules.get(one.node)!.controller = one;
      return true;
    });
  }
}
