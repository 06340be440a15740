// A dark area and its surroundings, reduced to the sections between the links that could be operated.
import { NONE } from '../../../graph/arrays/lists.js';
import { DisjointSets } from '../../../graph/connectivity/disjoint-sets.js';
import type { Grid } from '../../../grid/grid.js';
import type { Table } from '../../../grid/table.js';
import { keyOf } from '../action.js';
import { isDisconnector, isNormallyOpen } from '../switching/candidate.js';

/** A line or a switch, between two nodes or, in `Sections`, two sections. */
export interface Link {
  table: Table;
  slot: number;
  from: number;
  to: number;
}

/** Section 0 is all that stays live whatever is operated. */
export interface Sections {
  /** By section. */
  loadMw: number[];
  wasLive: boolean[];
  faulted: boolean[];
  /** Closed links that may open, and open ones that may close. */
  openable: Link[];
  ties: Link[];
  darkMw: number;
}

export interface Permissions {
  forbidden: Set<string>;
  /** The keys of the breakers that cleared the fault, which may close again once it is isolated. */
  tripped: Set<string>;
  /** The ids of the nodes that must stay dark. */
  faulted: string[];
}

/** Which nodes are live, and through which link each is fed. */
export class SupplyTree {
  private readonly closed: Link[][];
  private readonly open: Link[][];
  /** By node: the first node after the source on its way, or NONE if it is dark. */
  private readonly feederOf: Int32Array;
  private readonly feed: (Link | undefined)[] = [];
  private readonly meshed = new Set<number>();

  constructor(
    private readonly grid: Grid,
    private readonly permissions: Permissions,
  ) {
    const { buses, lines, switches, generators } = grid;
    this.closed = Array.from(buses.ids, () => []);
    this.open = Array.from(buses.ids, () => []);
    for (const table of [lines, switches]) {
      for (const slot of table.inOrder()) {
        const [from, to] = table.places(slot);
        if (from === to || !buses.inService(from) || !buses.inService(to)) continue;
        const link = { table, slot, from, to };
        const mayClose = isNormallyOpen(table, slot) || permissions.tripped.has(this.keyOf(link));
        const lists = table.inService(slot)
          ? this.closed
          : mayClose && this.mayOperate(link) && this.open;
        if (lists) for (const node of [from, to]) lists[node].push(link);
      }
    }
    const units = generators
      .inOrder()
      .filter((unit) => generators.inService(unit) && grid.isSource(unit));
    const sources = new Set(
      units.map((unit) => generators.bus(unit)).filter((bus) => buses.inService(bus)),
    );
    const feederOf = (this.feederOf = new Int32Array(buses.ids.length).fill(NONE));
    const queue = [...sources];
    for (const node of queue) feederOf[node] = node;
    for (const node of queue) {
      for (const link of this.closed[node]) {
        const far = link.from + link.to - node;
        if (link === this.feed[node]) continue;
        if (feederOf[far] !== NONE) this.meshed.add(feederOf[far]).add(feederOf[node]);
        else {
          feederOf[far] = sources.has(node) ? far : feederOf[node];
          this.feed[far] = link;
          queue.push(far);
        }
      }
    }
  }

  /** The dark nodes that links, closed or closable, join; those with the most load first. */
  darkAreas(): { nodes: number[]; mw: number }[] {
    const { grid } = this;
    const seen = new Set<number>();
    const areas = [];
    // Both sides of a fault are one area, so that one sequence deals with it.
    const faulted = this.permissions.faulted.map((id) => grid.buses.find(id));
    for (const seeds of [faulted, ...grid.buses.inOrder().map((node) => [node])]) {
      const nodes = seeds.filter(
        (node) => !this.isLive(node) && !seen.has(node) && grid.buses.inService(node),
      );
      if (nodes.length === 0) continue;
      for (const node of nodes) seen.add(node);
      for (const node of nodes) {
        for (const { from, to } of [...this.closed[node], ...this.open[node]]) {
          const far = from + to - node;
          if (!this.isLive(far) && !seen.has(far)) seen.add(nodes[nodes.push(far) - 1]);
        }
      }
      areas.push({ nodes, mw: nodes.reduce((mw, node) => mw + grid.demandMw(node), 0) });
    }
    return areas.filter(({ mw }) => mw > 0).sort((a, b) => b.mw - a.mw);
  }

  sectionsOf(area: number[]): Sections {
    const { grid, feederOf } = this;
    const ties = new Set(area.flatMap((node) => this.open[node]));
    // Moving load from a radial feeder that helps to another can make room on it.
    const helping = new Set([...ties].flatMap(({ from, to }) => [feederOf[from], feederOf[to]]));
    const transfers = [...new Set(this.open.flat())].filter(
      ({ from, to }) =>
        this.isLive(from) &&
        this.isLive(to) &&
        (helping.has(feederOf[from]) || helping.has(feederOf[to])),
    );
    const openable = new Set(
      area.flatMap((node) => this.closed[node]).filter((link) => this.mayOpen(link)),
    );
    for (const tie of transfers) {
      const [one, other] = [this.wayUp(tie.from), this.wayUp(tie.to)];
      const loop = [...one, ...other].filter((link) => one.has(link) !== other.has(link));
      const breaks = loop.filter(
        (link) => this.mayOpen(link) && !isDisconnector(link.table, link.slot),
      );
      for (const link of breaks) openable.add(link);
      if (breaks.length > 0) ties.add(tie);
    }

    const count = grid.buses.ids.length;
    const sets = new DisjointSets(count + 1);
    for (let node = 0; node < count; node++) {
      if (this.isLive(node) && !this.feed[node]) sets.join(count, node);
      for (const link of this.closed[node]) if (!openable.has(link)) sets.join(link.from, link.to);
    }
    const { labels } = sets.labels();
    const numbers = new Map([[labels[count], 0]]);
    const sectionOf = (node: number) =>
      numbers.get(labels[node]) ?? numbers.set(labels[node], numbers.size).size - 1;
    const reduced = (links: Set<Link>) =>
      [...links]
        .sort(
          (a, b) =>
            a.table.kind.localeCompare(b.table.kind) ||
            a.table.order[a.slot] - b.table.order[b.slot],
        )
        .map((link) => ({ ...link, from: sectionOf(link.from), to: sectionOf(link.to) }))
        .filter(({ from, to }) => from !== to);
    const links = { openable: reduced(openable), ties: reduced(ties) };
    const filled = <T>(value: T) => new Array<T>(numbers.size).fill(value);
    const sections = {
      ...links,
      loadMw: filled(0),
      wasLive: filled(false),
      faulted: filled(false),
      darkMw: 0,
    };
    sections.wasLive[0] = true;
    for (const node of grid.buses.inOrder()) {
      const section = numbers.get(labels[node]);
      if (!section) continue;
      sections.loadMw[section] += grid.demandMw(node);
      sections.wasLive[section] = this.isLive(node);
      sections.faulted[section] ||= this.permissions.faulted.includes(grid.buses.id(node));
    }
    sections.loadMw.forEach((mw, k) => {
      if (!sections.wasLive[k] && !sections.faulted[k]) sections.darkMw += mw;
    });
    return sections;
  }

  private isLive(node: number): boolean {
    return this.feederOf[node] !== NONE;
  }

  /** The links from a node to its source; none on a feeder that has a loop. */
  private wayUp(start: number): Set<Link> {
    const way = new Set<Link>();
    if (this.meshed.has(this.feederOf[start])) return way;
    for (let node = start, link; (link = this.feed[node]); node = link.from + link.to - node)
      way.add(link);
    return way;
  }

  private keyOf({ table, slot }: Link): string {
    return keyOf({ kind: table.kind, id: table.id(slot) });
  }

  private mayOperate(link: Link): boolean {
    return !this.permissions.forbidden.has(this.keyOf(link));
  }

  /** A line between plain buses is taken to have switches of its own. */
  private mayOpen(link: Link): boolean {
    const { buses, switches } = this.grid;
    const isPlain = (node: number) => buses.text('nodeType', node) === undefined;
    return (
      this.mayOperate(link) && (link.table === switches || isPlain(link.from) || isPlain(link.to))
    );
  }
}
