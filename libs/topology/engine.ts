import { NONE } from '../graph/arrays/lists.js';
import type { Change } from '../grid/change.js';
import type { Finding } from '../alerts/condition.js';
import type { Grid } from '../grid/grid.js';
import { installChunk, type GridChunk } from '../grid/chunk.js';
import { NORMALLY_IN_SERVICE } from '../grid/table.js';
import type { Totals } from './totals.js';
import { CauseFinder } from './cause-finder.js';
import { Conditions } from './conditions.js';
import { IslandTotals } from './island-totals.js';

/**
 * The per-event numbers of a set of regions.
 *
 *     engine.apply(change);            // once, or for each member of a batch
 *     const findings = engine.settle();
 *
 * Regions come and go, between events, without findings: their conditions are already known.
 */
export class Engine {
  private readonly islandTotals: IslandTotals;
  private readonly conditions: Conditions;
  private arriving: number[];

  /** Takes the grid over, and changes it. */
  constructor(readonly grid: Grid) {
    this.islandTotals = new IslandTotals(grid);
    this.conditions = new Conditions(grid, this.islandTotals);
    this.arriving = grid.buses.inOrder();
    this.admitArrivals();
  }

  /** As of the last `settle`. */
  totals(): Totals {
    return this.islandTotals.totals();
  }

  /** Takes in part of one or more regions. The rest must follow before any other call. */
  install(chunk: GridChunk): void {
    const slots = installChunk(this.grid, chunk);
    if (chunk.kind === 'bus') for (const bus of slots) this.arriving.push(bus);
  }

  /** Lets go of the region around a bus. */
  drop(busId: string): void {
    this.admitArrivals();
    const buses = this.islandTotals.regions.around(this.grid.buses.find(busId));
    for (const bus of buses) this.islandTotals.dismiss(bus);
    for (const bus of buses) this.grid.removeBus(bus);
    this.conditions.review();
  }

  /** Applies a change that is known to be valid. */
  apply(change: Change): void {
    this.admitArrivals();
    if (change.kind === 'line') this.changeLine(change);
    else if (change.kind === 'bus') this.changeBus(change);
    else this.changeGenerator(change);
  }

  /** Ends an event. Given the members of its batch, each finding names those that bear on it. */
  settle(batch?: Change[]): Finding[] {
    // Only a first load ends on arrivals, and whatever is abnormal in those is news.
    if (this.arriving.length > 0) this.islandTotals.admit(this.arriving.splice(0));
    return this.conditions.review(batch && new CauseFinder(this.grid, this.islandTotals, batch));
  }

  private admitArrivals(): void {
    if (this.arriving.length === 0) return;
    this.islandTotals.admit(this.arriving);
    this.arriving = [];
    this.conditions.review();
  }

  private changeLine(change: Change): void {
    const { grid, islandTotals } = this;
    if (change.action === 'add') {
      const line = grid.apply(change);
      // An island must never span two regions, so regions join first and part last.
      islandTotals.regions.set(line, true);
      islandTotals.normal.set(line, grid.conducts(line, NORMALLY_IN_SERVICE));
      islandTotals.live.set(line, grid.conducts(line));
      islandTotals.countTie(line, 1);
      islandTotals.countOutage(line, 1);
      return;
    }
    const line = grid.lines.find(change.id);
    if (change.action === 'remove') {
      this.unlink(line);
      grid.apply(change);
      return;
    }
    islandTotals.countOutage(line, -1);
    grid.apply(change);
    islandTotals.countOutage(line, 1);
    // A tie's status and rating bear on the advice at both of its ends.
    islandTotals.countTie(line, 0);
    islandTotals.live.set(line, grid.conducts(line));
  }

  private changeBus(change: Change): void {
    const { grid, islandTotals } = this;
    if (change.action === 'add') return islandTotals.admit([grid.apply(change)]);
    const bus = grid.buses.find(change.id);
    const { terminals } = grid.lines;
    if (change.action === 'remove') {
      for (let t = terminals.first(bus); t !== NONE; t = terminals.first(bus)) {
        this.unlink(terminals.line(t));
        grid.lines.remove(terminals.line(t));
      }
      islandTotals.dismiss(bus);
      grid.apply(change);
      return;
    }
    this.applyAtBus(bus, change);
    if (change.action === 'update') return;
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      islandTotals.live.set(terminals.line(t), grid.conducts(terminals.line(t)));
    }
  }

  private changeGenerator(change: Change): void {
    const { buses, generators } = this.grid;
    const bus =
      change.action === 'add'
        ? buses.find(change.buses![0])
        : generators.bus(generators.find(change.id));
    this.applyAtBus(bus, change);
  }

  private applyAtBus(bus: number, change: Change): void {
    this.islandTotals.subtract(bus);
    this.grid.apply(change);
    this.islandTotals.add(bus);
  }

  private unlink(line: number): void {
    const { islandTotals } = this;
    islandTotals.countTie(line, -1);
    islandTotals.countOutage(line, -1);
    islandTotals.live.set(line, false);
    islandTotals.normal.set(line, false);
    islandTotals.regions.set(line, false);
  }
}
