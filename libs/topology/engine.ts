import { NONE } from '../graph/arrays/lists.js';
import { cellOf, isNode } from '../grid/cell.js';
import type { Change } from '../grid/change.js';
import type { Finding } from '../alerts/condition.js';
import type { Grid } from '../grid/grid.js';
import { installChunk, type GridChunk } from '../grid/chunk.js';
import { NORMALLY_IN_SERVICE, type Table } from '../grid/table.js';
import { changesOf, measure, type Measurements } from '../grid/measurements.js';
import type { Totals } from './totals.js';
import { CauseFinder } from './cause-finder.js';
import { Conditions } from './conditions.js';
import { IslandTotals } from './island-totals.js';

/** The measured attributes of buses, loads and generators that enter the totals. */
const SUMMED = ['loadMw', 'mw', 'maxMw'];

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
    this.islandTotals.dismiss(buses);
    for (const bus of buses) this.grid.removeBus(bus);
    this.conditions.review();
  }

  /** Applies a change that is known to be valid. */
  apply(change: Change): void {
    this.admitArrivals();
    const table = this.grid.table(change.kind);
    if (table.arity === 2) this.changeLink(table, change);
    else if (table.arity === 0) this.changeBus(change);
    else this.changeInjection(change);
  }

  measure(measurements: Measurements): void {
    const { grid, islandTotals } = this;
    const { kind, quantity, ids, values } = measurements;
    const table = grid.table(kind);
    if (table.arity === 2) {
      for (const change of changesOf(measurements)) this.apply(change);
      return;
    }
    this.admitArrivals();
    const isSummed = SUMMED.includes(quantity);
    for (let row = 0; row < ids.length; row++) {
      const slot = table.find(ids[row]);
      const bus = kind === 'bus' ? slot : table.bus(slot);
      if (isSummed) islandTotals.subtract(bus);
      measure(grid, kind, slot, quantity, values[row]);
      if (isSummed) islandTotals.add(bus);
    }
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

  private changeLink(table: Table, change: Change): void {
    const { grid, islandTotals } = this;
    const { links, nodes, remark } = islandTotals;
    const isLine = table === grid.lines;
    if (change.action === 'remove') return this.removeLink(links.of(table, table.find(change.id)));
    const slot = grid.apply(change);
    if (change.action === 'add') {
      const link = links.add(table, slot);
      // An island must never span two regions, so regions join first and part last.
      islandTotals.regions.set(link, true);
      islandTotals.normal.set(link, links.conducts(link, NORMALLY_IN_SERVICE));
      islandTotals.live.set(link, links.conducts(link));
      islandTotals.countTie(link, 1);
      this.reshape(table.places(slot));
    } else {
      const link = links.of(table, slot);
      // A tie's status and rating bear on the advice at both of its ends.
      islandTotals.countTie(link, 0);
      islandTotals.live.set(link, links.conducts(link));
      if (change.action === 'update') this.reshape(table.places(slot));
      else if (!isLine) {
        const [from, to] = table.places(slot);
        const near = nodes.switched(from, remark);
        islandTotals.ties.touch(near);
        if (!near.includes(to)) islandTotals.ties.touch(nodes.switched(to, remark));
      }
    }
    if (isLine) islandTotals.countLine(slot);
  }

  private removeLink(link: number): void {
    const { islandTotals } = this;
    const { links } = islandTotals;
    const [table, slot] = [links.table(link), links.slot(link)];
    const ends = table.places(slot);
    islandTotals.countTie(link, -1);
    if (table === this.grid.lines) islandTotals.discountLine(slot);
    islandTotals.live.set(link, false);
    islandTotals.normal.set(link, false);
    islandTotals.regions.set(link, false);
    links.remove(link);
    table.remove(slot);
    this.reshape(ends);
  }

  private changeBus(change: Change): void {
    const { grid, islandTotals } = this;
    if (change.action === 'add') return islandTotals.admit([grid.apply(change)]);
    const bus = grid.buses.find(change.id);
    const { links } = islandTotals;
    if (change.action === 'remove') {
      for (let link; (link = links.anyAt(bus)) !== NONE;) this.removeLink(link);
      islandTotals.dismiss([bus]);
      grid.apply(change);
      return;
    }
    const wasNode = isNode(grid, bus);
    this.applyAtBus(bus, change);
    if (wasNode !== isNode(grid, bus)) {
      this.reshape([bus, ...grid.switches.at(bus).flatMap((slot) => grid.switches.places(slot))]);
      for (const line of grid.lines.at(bus)) islandTotals.countLine(line);
    }
    if (change.action === 'update') return;
    const { terminals } = links;
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      islandTotals.live.set(terminals.line(t), links.conducts(terminals.line(t)));
    }
  }

  private changeInjection(change: Change): void {
    const bus = this.grid.busOf(change);
    this.applyAtBus(bus, change);
    if (change.action === 'add' || change.action === 'remove') this.reshape([bus]);
  }

  private applyAtBus(bus: number, change: Change): void {
    this.islandTotals.subtract(bus);
    this.grid.apply(change);
    this.islandTotals.add(bus);
  }

  /** Looks again at the bays around buses whose equipment has changed. */
  private reshape(buses: number[]): void {
    const { grid, islandTotals } = this;
    islandTotals.nodes.reshape(buses, islandTotals.remark);
    for (const node of buses.filter((bus) => isNode(grid, bus))) {
      for (const line of grid.lines.at(node)) islandTotals.countLine(line);
      islandTotals.ties.touch(cellOf(grid, node).nodes);
    }
  }
}
