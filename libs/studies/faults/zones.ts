// Protection zones as a graph. A zone is a vertex and a closed breaker an edge, so a fault is the
// loss of one vertex, and a fault with a failed breaker that of two neighbours.
import { edgeOf } from '../../graph/arrays/ends.js';
import { NONE } from '../../graph/arrays/lists.js';
import { Multigraph } from '../../graph/arrays/multigraph.js';
import { DisjointSets } from '../../graph/connectivity/disjoint-sets.js';
import { IN_SERVICE } from '../../grid/table.js';
import type { Scope } from '../islanding/scope.js';
import { Supply, type Network } from '../islanding/supply-graph.js';

export interface Fault {
  kind: 'busbar' | 'line';
  id: string;
  slot: number;
  /** Faults in one zone are one contingency. */
  zone: number;
}

export class Zones implements Network {
  readonly graph: Multigraph;
  readonly inService: Uint8Array;
  readonly buses: Int32Array;
  readonly loadWatts: Float64Array;
  readonly sources: Int32Array;
  /** By the scope's vertex: its zone. */
  readonly vertexOf: Int32Array;
  /** By the scope's line: its zone, or NONE if it is dead. */
  readonly zoneOfLine: Int32Array;
  /** By edge: the breaker's slot. NONE for the one that a line is taken to have at a plain bus. */
  readonly breakers: number[] = [];

  constructor(
    readonly scope: Scope,
    private readonly state: number = IN_SERVICE,
  ) {
    const { grid, from, to, lines, switches, isBreaker, isPlain } = scope;
    const nodes = scope.buses.length;
    // Its members are the nodes, then the lines.
    const sets = new DisjointSets(nodes + lines.length);
    const [near, far]: number[][] = [[], []];
    const separate = (a: number, b: number, breaker: number) => {
      near.push(a);
      far.push(b);
      this.breakers.push(breaker);
    };
    for (let s = 0, e = lines.length; s < switches.length; s++, e++) {
      if (!grid.switchConducts(switches[s], state)) continue;
      if (isBreaker[s]) separate(from[e], to[e], switches[s]);
      else sets.join(from[e], to[e]);
    }
    const isLive = new Uint8Array(lines.length);
    const connect = (e: number, end: number) => {
      isLive[e] = 1;
      if (isPlain[end]) separate(nodes + e, end, NONE);
      else sets.join(nodes + e, end);
    };
    for (let e = 0; e < lines.length; e++) {
      if (grid.conducts(lines[e], state)) {
        connect(e, from[e]);
        connect(e, to[e]);
        continue;
      }
      // A line that is open at one end is live from the other.
      const open =
        grid.lines.status[lines[e]] & state ? undefined : grid.lines.text('openEnd', lines[e]);
      const closed = open === 'from' ? to[e] : from[e];
      if (open && grid.buses.status[scope.buses[closed]] & state) connect(e, closed);
    }
    const { labels, count } = sets.labels();
    this.vertexOf = labels.subarray(0, nodes);
    this.zoneOfLine = labels.subarray(nodes).map((zone, e) => (isLive[e] ? zone : NONE));
    const zonesOf = (members: number[]) => new Int32Array(members).map((m) => labels[m]);
    this.graph = new Multigraph({ count, from: zonesOf(near), to: zonesOf(far) });
    const supply = new Supply(scope, state, count, this.vertexOf);
    ({ inService: this.inService, buses: this.buses } = supply);
    ({ loadWatts: this.loadWatts, sources: this.sources } = supply);
  }

  /** Every busbar section, plain bus and line that is live: buses first, each in file order. */
  *faults(): Generator<Fault> {
    const { grid, buses, lines, isBusbar } = this.scope;
    for (let v = 0; v < buses.length; v++) {
      const slot = buses[v];
      if (!isBusbar[v] || !(grid.buses.status[slot] & this.state)) continue;
      yield { kind: 'busbar', id: grid.buses.id(slot), slot, zone: this.vertexOf[v] };
    }
    for (let e = 0; e < lines.length; e++) {
      const [slot, zone] = [lines[e], this.zoneOfLine[e]];
      if (zone !== NONE) yield { kind: 'line', id: grid.lines.id(slot), slot, zone };
    }
  }

  /** The zone of a fault that was found in another state of the same scope; NONE if it has none here. */
  zoneOf({ kind, slot }: Fault): number {
    const { scope } = this;
    return kind === 'line' ? this.zoneOfLine[scope.edge(slot)] : this.vertexOf[scope.vertex(slot)];
  }

  /** The slots of the breakers that open to clear some zones, in file order. */
  breakersAround(zones: number[]): number[] {
    const { offsets, targets } = this.graph;
    const slots: number[] = [];
    for (const zone of zones) {
      for (let arc = offsets[zone]; arc < offsets[zone + 1]; arc++) {
        const breaker = this.breakerAt(arc);
        if (breaker !== NONE && !zones.includes(targets[arc])) slots.push(breaker);
      }
    }
    return this.scope.grid.switches.sort(slots);
  }

  breakerAt(arc: number): number {
    return this.breakers[edgeOf(this.graph.halves[arc])];
  }
}
