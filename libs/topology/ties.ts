import { fit, NONE } from '../graph/arrays/lists.js';
import { equipmentBehind } from '../grid/cell.js';
import type { Grid } from '../grid/grid.js';
import type { Links } from '../grid/links.js';
import type { Table } from '../grid/table.js';
import type { Island } from './groups.js';

export interface Tie {
  table: Table;
  slot: number;
  /** How much of the unserved load it can carry. */
  mw: number;
}

/** Normally open lines and switches: which islands they end in, and which of them could bring supply back. */
export class Ties {
  /** By bus: the ties that end there. */
  private counts = new Int32Array(0);
  /** Buses with ties that have been posted since the last review. */
  private readonly moved = new Set<number>();
  /** The islands that they have left or joined. */
  private readonly concerned = new Set<Island | undefined>();

  constructor(
    private readonly grid: Grid,
    private readonly links: Links,
    private readonly islandOf: (Island | undefined)[],
  ) {}

  get areStale(): boolean {
    return this.moved.size > 0;
  }

  isTie(link: number): boolean {
    return !this.links.table(link).normallyInService(this.links.slot(link));
  }

  /** For a bus that is not yet in the totals. */
  recount(bus: number): void {
    const { terminals } = this.links;
    let ties = 0;
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      if (this.isTie(terminals.line(t))) ties++;
    }
    this.count(bus, ties);
  }

  /** Only while the bus is subtracted from the totals. */
  count(bus: number, ties: number): void {
    if (bus >= this.counts.length) this.counts = fit(this.counts, bus);
    this.counts[bus] = ties;
  }

  countAt(bus: number): number {
    return this.counts[bus];
  }

  addToCounts(bus: number, sign: number): void {
    if (this.counts[bus] === 0) return;
    const island = this.islandOf[bus]!;
    this.moved.add(bus);
    this.concerned.add(island);
    if (sign > 0) (island.tieBuses ??= new Set()).add(bus);
    else island.tieBuses!.delete(bus);
  }

  /** Notes that the line behind the ties at these nodes may be another, or have another rating. */
  touch(nodes: number[]): void {
    for (const node of nodes) {
      if (this.counts[node] === 0) continue;
      this.moved.add(node);
      this.concerned.add(this.islandOf[node]);
    }
  }

  /** Notes that an island has gained or lost its supply. */
  energisingChanged(island: Island): void {
    if (island.tieBuses) for (const bus of island.tieBuses) this.moved.add(bus);
  }

  /** Visits each dark island whose advice may have changed since the last call. */
  review(visit: (island: Island) => void): void {
    if (this.moved.size === 0) return;
    const { terminals } = this.links;
    const { concerned } = this;
    for (const bus of this.moved) {
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        if (this.isTie(terminals.line(t))) concerned.add(this.islandOf[terminals.farBus(t)]);
      }
    }
    this.moved.clear();
    for (const island of concerned) if (island?.sources === 0) visit(island);
    concerned.clear();
  }

  /** The open ties from a dark island to energised ones, best first. A disconnector cannot pick up load, so those come last. */
  advice(island: Island, loadMw: number): Tie[] {
    const { links } = this;
    const { terminals } = links;
    const found: Tie[] = [];
    for (const bus of island.tieBuses ?? []) {
      if (!this.grid.buses.inService(bus)) continue;
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        const link = terminals.line(t);
        if (!this.isTie(link) || this.islandOf[terminals.farBus(t)]!.sources === 0) continue;
        const [table, slot] = [links.table(link), links.slot(link)];
        found.push({ table, slot, mw: Math.min(loadMw, this.rating(table, slot)) });
      }
    }
    const isLast = ({ table, slot }: Tie) =>
      Number(table.text('switchType', slot) === 'disconnector');
    return found.sort(
      (a, b) =>
        isLast(a) - isLast(b) ||
        b.mw - a.mw ||
        a.table.kind.localeCompare(b.table.kind) ||
        a.table.order[a.slot] - b.table.order[b.slot],
    );
  }

  /** A switch has that of the line which it would connect. */
  private rating(table: Table, slot: number): number {
    const { lines } = this.grid;
    if (table === lines) return lines.number('ratingMva', slot) || Infinity;
    const behind = equipmentBehind(this.grid, slot).filter(({ kind }) => kind === 'line');
    return behind.length === 1 ? this.rating(lines, behind[0].slot) : Infinity;
  }
}
