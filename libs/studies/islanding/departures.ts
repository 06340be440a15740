import { NONE } from '../../graph/arrays/lists.js';
import type { ElementKind } from '../../grid/attributes.js';
import type { Grid } from '../../grid/grid.js';
import type { SupplyGraph } from './supply-graph.js';
import type { Split } from './split.js';
import { edgeOf } from '../../graph/arrays/ends.js';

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

/** The departures among whole regions: lines, then buses, then generators, each in file order. */
export function departuresAt(grid: Grid, buses: number[]): Departure[] {
  return [grid.lines, grid.buses, grid.generators].flatMap((table) => {
    const { terminals, arity, kind } = table;
    const slots: number[] = [];
    for (const bus of buses) {
      if (arity === 0 && table.isAbnormal(bus)) slots.push(bus);
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        if (t % arity === 0 && table.isAbnormal(t / arity)) slots.push(t / arity);
      }
    }
    return table.sort(slots).map((slot) => ({ kind, slot, out: table.isOutage(slot) }));
  });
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
    normal: SupplyGraph,
  ) {
    const { scope } = normal;
    const { grid } = scope;
    const links = new Map<number, Site>();
    const lose = (edge: number, index: number): void => {
      if (normal.graph.isLoop(edge)) return;
      const link = links.get(edge) ?? {
        near: scope.from[edge],
        far: scope.to[edge],
        departures: [],
      };
      link.departures.push(index);
      links.set(edge, link);
    };
    const note = (sites: Map<number, Site[]>, near: number, index: number) =>
      append(sites, this.island(near), { near, far: near, departures: [index] });

    all.forEach(({ kind, slot, out }, index) => {
      if (kind === 'line') {
        const edge = scope.edge(slot);
        if (out) lose(edge, index);
        else for (const end of [scope.from[edge], scope.to[edge]]) note(this.closures, end, index);
        return;
      }
      const v = scope.vertex(kind === 'bus' ? slot : grid.generators.bus(slot));
      if (!out) note(this.closures, v, index);
      else if (kind === 'bus') {
        const { offsets, halves } = normal.graph;
        for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) lose(edgeOf(halves[arc]), index);
      } else if (grid.capacityMw(slot) > 0) note(this.lostSources, v, index);
    });
    for (const link of this.withoutDeadEnds([...links.values()], normal)) {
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

  private island(vertex: number): number {
    return this.now.forest.root[this.now.forest.place[vertex]];
  }

  /** A link to a spur without a source never was another way round, so its loss exposes nothing. */
  private withoutDeadEnds(links: Site[], normal: SupplyGraph): Set<Site> {
    const kept = new Set(links);
    const around = new Map<number, Site[]>();
    for (const link of links) {
      const ends = [this.island(link.near), this.island(link.far)];
      if (ends[0] !== ends[1]) for (const island of ends) append(around, island, link);
    }
    const degrees = new Map([...around].map(([island, list]) => [island, list.length]));
    normal.sources.forEach((units, v) => units === 0 || degrees.set(this.island(v), Infinity));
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
