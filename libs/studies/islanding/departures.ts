import { NONE } from '../../graph/arrays/lists.js';
import type { ElementKind } from '../../grid/attributes.js';
import type { Grid } from '../../grid/grid.js';
import { NORMALLY_IN_SERVICE } from '../../grid/table.js';
import { electricalBusesAt } from '../../topology/bus-branch/electrical-buses.js';
import type { Split } from './split.js';

/** An element that is not in its normal state. */
export interface Departure {
  kind: ElementKind;
  slot: number;
  /** An outage; otherwise a normally open element that is in service. */
  out: boolean;
}

/** Where departures bear on the grid: at a vertex, or between two. */
interface Site {
  near: number;
  far: number;
  /** Indices into `all`. */
  departures: number[];
}

const KINDS: ElementKind[] = ['line', 'bus', 'generator', 'load', 'switch'];

export function departureOrder(grid: Grid, a: Departure, b: Departure): number {
  const { order } = grid.table(a.kind);
  return KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || order[a.slot] - order[b.slot];
}

/** The departures among whole regions, in that order. */
export function departuresAt(grid: Grid, buses: number[]): Departure[] {
  return KINDS.flatMap((kind) => {
    const table = grid.table(kind);
    const { terminals, arity } = table;
    const slots: number[] = [];
    for (let i = 0; i < buses.length && table.count > 0; i++) {
      if (arity === 0 && table.isAbnormal(buses[i])) slots.push(buses[i]);
      for (let t = terminals.first(buses[i]); t !== NONE; t = terminals.next(t)) {
        if (t % arity === 0 && table.isAbnormal(t / arity)) slots.push(t / arity);
      }
    }
    return table.sort(slots).map((slot) => ({ kind, slot, out: table.isOutage(slot) }));
  });
}

/** A departure as an operator names it: an open switch by the lines and generators that it isolates. */
export function subjectsOf(grid: Grid, departure: Departure): Departure[] {
  if (departure.kind !== 'switch' || !departure.out) return [departure];
  const { switches } = grid;
  const ends = switches.places(departure.slot);
  const { lead } = electricalBusesAt(grid, ends);
  const stub = new Set(ends.filter((node) => lead[node] === NONE));
  const isolated: Departure[] = [];
  for (const node of stub) {
    for (const table of [grid.lines, grid.generators]) {
      for (const slot of table.at(node)) isolated.push({ kind: table.kind, slot, out: true });
    }
    for (const slot of switches.at(node)) {
      if (!switches.normallyInService(slot)) continue;
      for (const next of switches.places(slot)) if (lead[next] === NONE) stub.add(next);
    }
  }
  return isolated.length > 0 ? isolated : [departure];
}

/** Finds the departures to which a contingency owes its loss. */
export class Attribution {
  /** These three are by the root of the present island that holds `near`. */
  private readonly lostLinks = new Map<number, Site[]>();
  private readonly lostSources = new Map<number, Site[]>();
  private readonly closures = new Map<number, Site[]>();

  constructor(
    private readonly all: Departure[],
    private readonly now: Split,
  ) {
    const { scope } = now.network;
    const { grid } = scope;
    const links = new Map<number, Site>();
    const edgeAt = (kind: ElementKind, slot: number) =>
      kind === 'line' ? scope.edge(slot) : scope.switchEdge(slot);
    const lose = (kind: ElementKind, slot: number, index: number): void => {
      const edge = edgeAt(kind, slot);
      const [from, to] = [scope.from[edge], scope.to[edge]];
      const normally =
        kind === 'line'
          ? grid.conducts(slot, NORMALLY_IN_SERVICE)
          : grid.switchConducts(slot, NORMALLY_IN_SERVICE);
      if (!normally || from === to) return;
      const link = links.get(edge) ?? { near: this.at(from), far: this.at(to), departures: [] };
      link.departures.push(index);
      links.set(edge, link);
    };
    const note = (sites: Map<number, Site[]>, bus: number, index: number) => {
      const near = this.at(scope.vertex(bus));
      append(sites, this.island(near), { near, far: near, departures: [index] });
    };

    all.forEach(({ kind, slot, out }, index) => {
      const places = grid.table(kind).places(slot);
      if (!out) for (const bus of places) note(this.closures, bus, index);
      else if (kind === 'line' || kind === 'switch') lose(kind, slot, index);
      else if (kind === 'bus') {
        for (const table of [grid.lines, grid.switches]) {
          for (const link of table.at(slot)) lose(table.kind, link, index);
        }
      } else if (kind === 'generator' && grid.isSource(slot)) {
        note(this.lostSources, places[0], index);
      }
    });
    for (const link of this.withoutDeadEnds([...links.values()])) {
      const { near, far } = link;
      append(this.lostLinks, this.island(near), link);
      if (this.island(far) === this.island(near)) continue;
      append(this.lostLinks, this.island(far), { ...link, near: far, far: near });
    }
  }

  /**
   * For the contingency that `now` last examined, ascending: the outages that took another link or
   * a source from what it cuts off. Failing those, the closures that added to what it cuts off.
   */
  causes(): number[] {
    const { now } = this;
    const causes = new Set<number>();
    const take = (site: Site) => site.departures.forEach((index) => causes.add(index));
    for (const link of this.lostLinks.get(now.root) ?? []) {
      const [near, far] = [now.pieceOf(link.near), now.pieceOf(link.far)];
      if (near === NONE || near === far) continue;
      if (far !== NONE || (now.suffers(near) && this.island(link.far) !== now.root)) take(link);
    }
    for (const site of this.lostSources.get(now.root) ?? []) {
      if (now.isDark(now.pieceOf(site.near))) take(site);
    }
    if (causes.size === 0) {
      for (const site of this.closures.get(now.root) ?? []) {
        if (now.suffers(now.pieceOf(site.near))) take(site);
      }
    }
    // What is left are shifts of the main piece, to which any departure may have added.
    return causes.size === 0 ? [...this.all.keys()] : [...causes].sort((a, b) => a - b);
  }

  /** The screened graph's vertex for one of the scope's. */
  private at(vertex: number): number {
    return this.now.network.vertexOf?.[vertex] ?? vertex;
  }

  private island(vertex: number): number {
    return this.now.forest.root[this.now.forest.place[vertex]];
  }

  /** A link to a spur without a source never was another way round, so its loss exposes nothing. */
  private withoutDeadEnds(links: Site[]): Set<Site> {
    const kept = new Set(links);
    const around = new Map<number, Site[]>();
    for (const link of links) {
      const ends = [this.island(link.near), this.island(link.far)];
      if (ends[0] !== ends[1]) for (const island of ends) append(around, island, link);
    }
    const degrees = new Map([...around].map(([island, list]) => [island, list.length]));
    const { grid, buses } = this.now.network.scope;
    const { terminals, status } = grid.generators;
    for (let v = 0; v < buses.length && around.size > 0; v++) {
      for (let unit = terminals.first(buses[v]); unit !== NONE; unit = terminals.next(unit)) {
        const normally = status[unit] & grid.buses.status[buses[v]] & NORMALLY_IN_SERVICE;
        if (normally && grid.isSource(unit)) degrees.set(this.island(this.at(v)), Infinity);
      }
    }
    const spurs = [...around.keys()].filter((island) => degrees.get(island) === 1);
    for (const spur of spurs) {
      const link = around.get(spur)!.find((candidate) => kept.has(candidate));
      if (!link) continue;
      kept.delete(link);
      const next = this.island(link.near) ^ this.island(link.far) ^ spur;
      degrees.set(next, degrees.get(next)! - 1);
      if (degrees.get(next) === 1) spurs.push(next);
    }
    return kept;
  }
}

function append(sites: Map<number, Site[]>, island: number, site: Site): void {
  if (!sites.get(island)?.push(site)) sites.set(island, [site]);
}
