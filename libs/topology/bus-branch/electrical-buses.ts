// Which nodes are one electrical bus. It is worked out for one switchyard at a time: the nodes that
// switches join, open or closed, which is a voltage level or a part of one.
import { fit, NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import {
  CLOSED,
  IN_SERVICE,
  IS_BUSBAR,
  IS_NODE,
  NORMALLY_IN_SERVICE,
  type Table,
} from '../../grid/table.js';

/** The kinds of node, by their claim to name an electrical bus. Users count the first three. */
const BUSBAR = 0;
const PLAIN = 1;
/** It stands for an electrical bus of the normal state that has neither of those. */
const STAND_IN = 2;
const UNCOUNTED = 3;

const OWN_POWERS = ['loadMw', 'loadMvar', 'shuntMw', 'shuntMvar'];

/** An electrical bus is known by its *lead*, the node with the best claim to name it. */
export class ElectricalBuses {
  /** These are by node: its lead, or NONE on a dead stub. */
  lead = new Int32Array(0);
  /** The lead of the bus on which its equipment is shown, even while that is isolated. */
  home = new Int32Array(0);
  /** The nodes at which DC links end. */
  converters = new Set<number>();

  private normalLead = new Int32Array(0);
  private claim = new Uint8Array(0);
  private seen = new Float64Array(0);
  private stamp = 0;
  /** Whether the switchyard that was last searched is in its normal state. */
  private normal = true;
  /** Whether all of it is closed as well, and so is one bus. */
  private closed = true;

  constructor(
    private readonly grid: Grid,
    private readonly state: number,
  ) {}

  counts(node: number): boolean {
    return this.claim[node] !== UNCOUNTED;
  }

  /** Labels the switchyards of some nodes afresh, and returns all their nodes. */
  label(seeds: Iterable<number>): number[] {
    const { ids } = this.grid.buses;
    this.reserve(ids.length);
    const before = this.stamp;
    const nodes: number[] = [];
    for (const seed of seeds) {
      if (ids[seed] === undefined || this.seen[seed] > before) continue;
      const switchyard = this.gather(seed);
      this.labelSwitchyard(switchyard);
      for (const node of switchyard) nodes.push(node);
    }
    return nodes;
  }

  /** Labels the whole grid, and returns the `members` of each electrical bus. */
  labelAll(): number[][] {
    const { ids } = this.grid.buses;
    this.reserve(ids.length);
    const { seen, stamp, lead } = this;
    const found: number[][] = [];
    for (let seed = 0; seed < ids.length; seed++) {
      if (seen[seed] > stamp || ids[seed] === undefined) continue;
      const nodes = this.gather(seed);
      this.labelSwitchyard(nodes);
      if (this.closed && lead[seed] === seed) found.push(nodes);
      else for (const node of nodes) if (lead[node] === node) found.push(this.members(node));
    }
    return found;
  }

  /** The nodes of an electrical bus, its lead first. */
  members(lead: number, state = this.state, stamp = ++this.stamp): number[] {
    const { grid, seen } = this;
    const { terminals } = grid.switches;
    const switchStatus = grid.switches.status;
    const nodeStatus = grid.buses.status;
    const queue = [lead];
    seen[lead] = stamp;
    if ((nodeStatus[lead] & state) === 0) return queue;
    for (let at = 0; at < queue.length; at++) {
      for (let t = terminals.first(queue[at]); t !== NONE; t = terminals.next(t)) {
        const far = terminals.farBus(t);
        if (seen[far] === stamp || !(switchStatus[terminals.line(t)] & nodeStatus[far] & state)) {
          continue;
        }
        seen[far] = stamp;
        queue.push(far);
      }
    }
    return queue;
  }

  /** The nodes of a switchyard. */
  private gather(seed: number): number[] {
    const { traits, status } = this.grid.buses;
    const { terminals, status: switchStatus } = this.grid.switches;
    const { seen, claim } = this;
    const stamp = (seen[seed] = ++this.stamp);
    const nodes = [seed];
    // A bit for each status that occurs.
    let statuses = 0;
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      claim[node] = traits[node] & IS_NODE ? UNCOUNTED : traits[node] & IS_BUSBAR ? BUSBAR : PLAIN;
      statuses |= 1 << status[node];
      for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) {
        statuses |= 1 << switchStatus[terminals.line(t)];
        const far = terminals.farBus(t);
        if (seen[far] === stamp) continue;
        seen[far] = stamp;
        nodes.push(far);
      }
    }
    this.normal = (statuses & ((1 << IN_SERVICE) | (1 << NORMALLY_IN_SERVICE))) === 0;
    this.closed = statuses === 1 << CLOSED;
    return nodes;
  }

  private labelSwitchyard(nodes: number[]): void {
    const { lead, normalLead, home, claim } = this;
    this.contract(nodes, NORMALLY_IN_SERVICE, normalLead);
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      if (normalLead[node] === node) claim[node] = Math.min(claim[node], STAND_IN);
    }
    const asNormal = this.normal || this.state !== IN_SERVICE;
    if (!asNormal) this.contract(nodes, IN_SERVICE, lead);
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      if (asNormal) lead[node] = normalLead[node];
      // A normal lead is counted, so it is on a bus in any state.
      home[node] = lead[node] === NONE ? lead[normalLead[node]] : lead[node];
    }
  }

  private contract(nodes: number[], state: number, leads: Int32Array): void {
    if (this.closed) return this.chooseLead(nodes, state, leads);
    const stamp = ++this.stamp;
    for (let at = 0; at < nodes.length; at++) {
      if (this.seen[nodes[at]] === stamp) continue;
      this.chooseLead(this.members(nodes[at], state, stamp), state, leads);
    }
  }

  private chooseLead(members: number[], state: number, leads: Int32Array): void {
    let best = members[0];
    for (let i = 1; i < members.length; i++) if (this.precedes(members[i], best)) best = members[i];
    if (!this.counts(best)) best = this.firstWithEquipment(members);
    const isBus = state === NORMALLY_IN_SERVICE || this.counts(best) || this.carries(members);
    for (let i = 0; i < members.length; i++) leads[members[i]] = isBus ? best : NONE;
  }

  private precedes(a: number, b: number): boolean {
    const { claim } = this;
    if (claim[a] !== claim[b]) return claim[a] < claim[b];
    return this.grid.buses.order[a] < this.grid.buses.order[b];
  }

  /** The same node that the per-event engine counts: see nodes.ts. */
  private firstWithEquipment(members: number[]): number {
    const { buses, lines, generators, loads } = this.grid;
    const nodes = buses.sort([...members]);
    const firstWith = ({ terminals }: Table) =>
      nodes.find((node) => terminals.first(node) !== NONE);
    return firstWith(lines) ?? firstWith(generators) ?? firstWith(loads) ?? nodes[0];
  }

  /** Whether power can pass through these nodes, from a line or a generator to anything else. */
  private carries(members: number[]): boolean {
    const { buses, lines, generators, loads } = this.grid;
    if (!buses.inService(members[0])) return false;
    let feeding = 0;
    let drawing = 0;
    for (const node of members) {
      for (const { terminals } of [lines, generators]) {
        for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) feeding++;
      }
      const draws = loads.terminals.first(node) !== NONE || this.converters.has(node);
      if (draws || OWN_POWERS.some((name) => buses.number(name, node, 0) !== 0)) drawing++;
    }
    return feeding > 0 && feeding + drawing > 1;
  }

  private reserve(nodes: number): void {
    this.lead = fit(this.lead, nodes, NONE);
    this.normalLead = fit(this.normalLead, nodes, NONE);
    this.home = fit(this.home, nodes, NONE);
    this.claim = fit(this.claim, nodes);
    this.seen = fit(this.seen, nodes);
  }
}

const shared = new WeakMap<Grid, ElectricalBuses>();

/** The present electrical buses at some nodes, good until the next call. It costs only their switchyards. */
export function electricalBusesAt(grid: Grid, nodes: Iterable<number>): ElectricalBuses {
  const buses = shared.get(grid) ?? new ElectricalBuses(grid, IN_SERVICE);
  shared.set(grid, buses);
  buses.label(nodes);
  return buses;
}
