// The islands of a live grid that have a power flow.
import { NONE } from '../../../graph/arrays/lists.js';
import type { Change } from '../../../grid/change.js';
import type { DcLink, Grid } from '../../../grid/grid.js';
import { IslandSearch } from '../../../grid/island-search.js';
import { carryingLinks, endsOf } from '../../../powerflow/dc-links.js';
import { hasImpedance } from '../../../powerflow/network.js';
import {
  solveIsland,
  type IslandFlow,
  type SolveOptions,
} from '../../../powerflow/solve-island.js';

/** `Island` is what the listener keeps of one, until a change replaces it. */
export interface IslandListener<Island> {
  arrived(flow: IslandFlow): Island;
  retired(island: Island): void;
}

/** In constant time: no line has ever had an impedance. */
export const isBare = ({ lines }: Grid): boolean =>
  !lines.columns.has('x') && !lines.columns.has('r');

const INERT_ATTRIBUTES = new Set(['name', 'lat', 'lon', 'y', 'area', 'zone', 'lengthKm']);

export class LiveIslands<Island> {
  private readonly search: IslandSearch;
  private readonly islandOfBus: (Island | undefined)[] = [];
  private allChanged = true;
  private readonly changedBuses = new Set<number>();
  private carrying = new Set<DcLink>();
  private addedBuses: string[] = [];
  private readonly retiring = new Set<Island>();

  constructor(private readonly grid: Grid) {
    this.search = new IslandSearch(grid);
  }

  /** Before the change is applied. */
  note({ kind, action, id, buses = [], attributes = {}, measured }: Change): void {
    const { grid } = this;
    const table = grid.table(kind);
    if (action === 'add') {
      if (kind === 'bus' && !this.allChanged) this.addedBuses.push(id);
      for (const bus of buses) this.mark(grid.buses.find(bus));
      return;
    }
    const slot = table.find(id);
    if (slot === NONE) return;
    if (measured) return this.mark(kind === 'bus' ? slot : table.bus(slot));
    const alters = Object.entries(attributes).some(
      ([name, value]) =>
        value != null && !INERT_ATTRIBUTES.has(name) && value !== table.number(name, slot),
    );
    const switches = action !== 'update' && table.inService(slot) !== (action === 'restore');
    // An outage of a line that is out already may open its other end.
    const opensEnd = kind === 'line' && table.text('openEnd', slot) !== undefined;
    if (!alters && !switches && !opensEnd && action !== 'remove') return;
    for (let end = 0; end < table.arity; end++) this.mark(table.bus(slot, end));
    if (kind !== 'bus') return;
    const { terminals } = grid.lines;
    for (let t = terminals.first(slot); t !== NONE; t = terminals.next(t)) {
      if (action !== 'update' && grid.lines.inService(terminals.line(t)))
        this.mark(terminals.farBus(t));
    }
    this.mark(slot);
    if (action === 'remove') this.forget(slot);
  }

  /** The slot is, or will be, another bus's. */
  forget(bus: number): void {
    this.mark(bus);
    this.release(bus);
  }

  /** As of the last update. */
  isEnergised(bus: number): boolean {
    return this.islandOfBus[bus] !== undefined;
  }

  markAll(): void {
    this.allChanged = true;
  }

  /** Solves what has changed. Returns how many islands that was. */
  update(options: SolveOptions, listener: IslandListener<Island>): number {
    const { grid, retiring, changedBuses } = this;
    for (const id of this.addedBuses) this.mark(grid.buses.find(id));
    // Until the first impedance arrives, there is nothing to solve and nothing to remember.
    if (isBare(grid)) return 0;
    this.markLinks();
    const seeds = this.allChanged ? grid.buses.ids.keys() : changedBuses;
    for (const bus of this.allChanged ? this.islandOfBus.keys() : changedBuses) {
      if (!grid.buses.inService(bus)) this.release(bus);
    }
    let solves = 0;
    for (const buses of this.search.around(seeds))
      if (this.renew(buses, options, listener)) solves++;
    for (const island of retiring) listener.retired(island);
    retiring.clear();
    changedBuses.clear();
    this.addedBuses = [];
    this.allChanged = false;
    return solves;
  }

  /** A DC link that starts or stops changes the flow at its far end too. */
  private markLinks(): void {
    const [before, now] = [this.carrying, new Set(carryingLinks(this.grid))];
    for (const link of [...before, ...now]) {
      if (before.has(link) !== now.has(link))
        for (const bus of endsOf(this.grid, link)) this.mark(bus);
    }
    this.carrying = now;
  }

  private mark(bus: number): void {
    if (this.allChanged || bus === NONE) return;
    // Past this many, as when a whole grid is installed, a list saves nothing.
    if (this.changedBuses.add(bus).size < Math.max(1000, this.grid.buses.count / 2)) return;
    this.allChanged = true;
    this.changedBuses.clear();
  }

  private release(bus: number): void {
    const island = this.islandOfBus[bus];
    if (island === undefined) return;
    this.retiring.add(island);
    this.islandOfBus[bus] = undefined;
  }

  private renew(buses: number[], options: SolveOptions, listener: IslandListener<Island>): boolean {
    const { grid, islandOfBus } = this;
    // Not from the last state: with reactive limits, that could lead to another solution than a query's.
    const flow = this.hasElectricalData(buses) && solveIsland(grid, buses, options);
    if (!flow || flow.status === 'unenergised' || flow.reason === 'no-impedances') {
      for (const bus of buses) this.release(bus);
      return false;
    }
    const island = listener.arrived(flow);
    while (islandOfBus.length < grid.buses.ids.length) islandOfBus.push(undefined);
    for (const bus of buses) {
      this.release(bus);
      islandOfBus[bus] = island;
    }
    return true;
  }

  /** Open lines count, or a bus that has been cut off alone would be taken for bare topology. */
  private hasElectricalData(buses: number[]): boolean {
    const { terminals } = this.grid.lines;
    for (const bus of buses) {
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        if (hasImpedance(this.grid, terminals.line(t))) return true;
      }
    }
    return false;
  }
}
