import { NONE } from '../../graph/arrays/lists.js';
import { Multigraph } from '../../graph/arrays/multigraph.js';
import { DisjointSets } from '../../graph/connectivity/disjoint-sets.js';
import { NETTED_MW, ownLoad } from '../../grid/bus-load.js';
import { IN_SERVICE } from '../../grid/table.js';
import { toWatts } from '../../topology/totals.js';
import type { Scope } from './scope.js';

/** What lies at each vertex of a graph; 0 where it is out of service. */
export class Supply {
  readonly inService: Uint8Array;
  /** How many of the buses that users count. */
  readonly buses: Int32Array;
  readonly loadWatts: Float64Array;
  /** How many generators could energise an island. */
  readonly sources: Int32Array;

  /** `vertexOf` gathers the scope's vertices into fewer. */
  constructor(scope: Scope, state: number, count: number, vertexOf?: Int32Array) {
    const { grid, buses, busCounts } = scope;
    const { generators, loads } = grid;
    const [units, drawn] = [generators.terminals, loads.terminals];
    const stated = grid.buses.columns.get('loadMw') ?? [];
    const netted = grid.buses.columns.get(NETTED_MW) ?? [];
    this.inService = new Uint8Array(count);
    this.buses = new Int32Array(count);
    this.loadWatts = new Float64Array(count);
    this.sources = new Int32Array(count);
    for (let i = 0; i < buses.length; i++) {
      const bus = buses[i];
      if ((grid.buses.status[bus] & state) === 0) continue;
      const v = vertexOf ? vertexOf[i] : i;
      this.inService[v] = 1;
      this.buses[v] += busCounts[i];
      let own = bus < stated.length ? stated[bus] : 0;
      if (drawn.first(bus) !== NONE) own = ownLoad(grid, bus);
      if (own > 0) this.loadWatts[v] += toWatts(own);
      if (bus < netted.length && netted[bus] > 0) this.loadWatts[v] += toWatts(netted[bus]);
      for (let load = drawn.first(bus); load !== NONE; load = drawn.next(load)) {
        const mw = loads.number('mw', load, 0);
        if (loads.status[load] & state && mw > 0) this.loadWatts[v] += toWatts(mw);
      }
      for (let unit = units.first(bus); unit !== NONE; unit = units.next(unit)) {
        if (generators.status[unit] & state && grid.isSource(unit)) this.sources[v]++;
      }
    }
  }
}

export interface Network extends Supply {
  readonly scope: Scope;
  readonly graph: Multigraph;
  /** By the scope's vertex: the graph's. Absent where they are the same. */
  readonly vertexOf: Int32Array | undefined;
}

/**
 * A scope's electrical buses and lines, now or normally. A line that does not conduct becomes a loop
 * and a bus that is out stands alone, so edges have the same numbers in both states, and without
 * switches so have vertices.
 */
export class SupplyGraph extends Supply implements Network {
  readonly graph: Multigraph;
  readonly vertexOf: Int32Array | undefined;

  constructor(
    readonly scope: Scope,
    state: number = IN_SERVICE,
  ) {
    const { labels, count } = contract(scope, state);
    super(scope, state, count, labels);
    this.vertexOf = labels;
    const { grid, lines } = scope;
    const [from, to] = [scope.from, scope.to].map((ends) => {
      const own = ends.slice(0, lines.length);
      return labels ? own.map((v) => labels[v]) : own;
    });
    const { inService } = this;
    for (let e = 0; e < to.length; e++) {
      const conducts = grid.lines.status[lines[e]] & state && inService[from[e]] & inService[to[e]];
      if (!conducts) to[e] = from[e];
    }
    this.graph = new Multigraph({ count, from, to });
  }
}

function contract(scope: Scope, state: number): { labels?: Int32Array; count: number } {
  const { grid, buses, lines, switches, from, to } = scope;
  if (switches.length === 0) return { count: buses.length };
  const sets = new DisjointSets(buses.length);
  for (let s = 0, e = lines.length; s < switches.length; s++, e++) {
    if (grid.switchConducts(switches[s], state)) sets.join(from[e], to[e]);
  }
  return sets.labels();
}

/** A scope node by node, with its switches as edges too, for contingencies that operate them. */
export function nodeNetwork(scope: Scope): Network {
  const { grid, lines, switches, from } = scope;
  const count = scope.buses.length;
  const conducts = (e: number) =>
    e < lines.length ? grid.conducts(lines[e]) : grid.switchConducts(switches[e - lines.length]);
  const graph = new Multigraph({
    count,
    from,
    to: scope.to.map((v, e) => (conducts(e) ? v : from[e])),
  });
  return { ...new Supply(scope, IN_SERVICE, count), scope, graph, vertexOf: undefined };
}
