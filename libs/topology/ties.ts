import { fit, NONE } from '../graph/arrays/lists.js';
import type { Restoration } from '../alerts/condition.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import type { Island } from './groups.js';

/** Normally open lines: which islands they end in, and which of them could bring supply back. */
export class Ties {
  /** By bus: the ties that end there. */
  private counts = new Int32Array(0);
  /** Buses with ties that have been posted since the last review. */
  private readonly moved = new Set<number>();
  /** The islands that they have left or joined. */
  private readonly concerned = new Set<Island | undefined>();

  constructor(
    private readonly grid: Grid,
    private readonly islandOf: (Island | undefined)[],
  ) {}

  isTie(line: number): boolean {
    return !this.grid.lines.normallyInService(line);
  }

  /** Only while the bus is subtracted from the totals. */
  count(bus: number, ties: number): void {
    this.counts = fit(this.counts, bus);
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

  /** Notes that an island has gained or lost its supply. */
  energisingChanged(island: Island): void {
    if (island.tieBuses) for (const bus of island.tieBuses) this.moved.add(bus);
  }

  /** Visits each dark island whose advice may have changed since the last call. */
  review(visit: (island: Island) => void): void {
    if (this.moved.size === 0) return;
    const { terminals } = this.grid.lines;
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

  /** The open ties from a dark island to energised ones, by how much of `loadMw` each can carry. */
  advice(island: Island, loadMw: number): Restoration[] {
    if (island.size === 0 || island.tieBuses === undefined) return [];
    const { lines } = this.grid;
    const { terminals } = lines;
    const found: { line: number; mw: number }[] = [];
    for (const bus of island.tieBuses) {
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        const line = terminals.line(t);
        if (!this.isTie(line) || this.islandOf[terminals.farBus(t)]!.sources === 0) continue;
        found.push({ line, mw: Math.min(loadMw, lines.number('ratingMva', line) || Infinity) });
      }
    }
    found.sort((a, b) => b.mw - a.mw || lines.order[a.line] - lines.order[b.line]);
    return found.slice(0, limits.alertListedTies).map(({ line, mw }) => {
      const [from, to] = this.grid.busIds(lines, line);
      return { line: lines.id(line), from, to, mw };
    });
  }
}
