// The islands of a live grid that have a power flow, and their last state.
import { fit, NONE } from '../../../graph/arrays/lists.js';
import type { Change } from '../../../grid/change.js';
import type { DcLink, Grid } from '../../../grid/grid.js';
import { IslandSearch } from '../../../grid/island-search.js';
import { carryingLinks, endsOf } from '../../../powerflow/dc-links.js';
import { hasImpedance } from '../../../powerflow/network.js';
import { solveIsland, type Guess, type IslandFlow } from '../../../powerflow/solve-island.js';
import type { Standing } from './present-alerts.js';

/** An island between two changes to it. A grid may have 200,000, so it holds little. */
export class LiveIsland {
  /** A change has replaced it. */
  retired = false;
  standing: Standing[] | undefined;
  /** The solution, while the live AC N-1 has use for it and it is too dear to find again. */
  flow: IslandFlow | undefined;
  /** Of the live AC N-1: outages solved, and the place in its cycle of work. */
  checked = 0;
  turn = 0;

  constructor(
    /** One of its buses. */
    readonly root: number,
    readonly solved: boolean,
    /** Its conducting lines, if it is solved. */
    readonly lineCount: number,
  ) {}
}

export interface IslandListener {
  /** `former` are the islands that its buses were in. They retire after all have arrived. */
  arrived(island: LiveIsland, flow: IslandFlow, former: Set<LiveIsland>): void;
  retired(island: LiveIsland): void;
}

const INERT_ATTRIBUTES = new Set(['name', 'lat', 'lon', 'y', 'area', 'zone', 'lengthKm']);

export class LiveIslands implements Guess {
  readonly search: IslandSearch;
  private readonly islandOfBus: (LiveIsland | undefined)[] = [];
  private lastVm = new Float64Array(0);
  private lastVa = new Float64Array(0);
  private allChanged = true;
  private readonly changedBuses = new Set<number>();
  private carrying = new Set<DcLink>();
  private addedBuses: string[] = [];
  private readonly retiring = new Set<LiveIsland>();

  constructor(private readonly grid: Grid) {
    this.search = new IslandSearch(grid);
  }

  at(bus: number): LiveIsland | undefined {
    return this.islandOfBus[bus];
  }

  vm(bus: number): number {
    return this.lastVm[bus] || NaN;
  }

  va(bus: number): number {
    return this.lastVa[bus];
  }

  /** Before the change is applied. */
  note({ kind, action, id, buses = [], attributes = {} }: Change): void {
    const { grid } = this;
    const table = grid.table(kind);
    if (action === 'add') {
      if (kind === 'bus' && !this.allChanged) this.addedBuses.push(id);
      for (const bus of buses) this.mark(grid.buses.find(bus));
      return;
    }
    const slot = table.find(id);
    if (slot === NONE) return;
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

  markAll(): void {
    this.allChanged = true;
  }

  /** Solves what has changed. Returns how many islands that was. */
  update(listener: IslandListener): number {
    const { grid, retiring, changedBuses } = this;
    for (const id of this.addedBuses) this.mark(grid.buses.find(id));
    const { columns } = grid.lines;
    // Until the first impedance arrives, there is nothing to solve and nothing to remember.
    if (!columns.has('x') && !columns.has('r')) return 0;
    this.markLinks();
    const seeds = this.allChanged ? grid.buses.ids.keys() : changedBuses;
    for (const bus of this.allChanged ? this.islandOfBus.keys() : changedBuses) {
      if (!grid.buses.inService(bus)) this.release(bus);
    }
    let solves = 0;
    for (const buses of this.search.around(seeds)) if (this.renew(buses, listener)) solves++;
    for (const island of retiring) {
      island.retired = true;
      island.flow = undefined;
      listener.retired(island);
    }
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
    this.lastVm[bus] = 0;
  }

  private renew(buses: number[], listener: IslandListener): boolean {
    const { grid, islandOfBus } = this;
    const flow = this.hasElectricalData(buses) && this.solve(buses);
    if (!flow || flow.status === 'unenergised' || flow.reason === 'no-impedances') {
      for (const bus of buses) this.release(bus);
      return false;
    }
    const { solution } = flow;
    const island = new LiveIsland(buses[0], !!solution, solution?.network.lines.length ?? 0);
    const former = new Set<LiveIsland>();
    while (islandOfBus.length < grid.buses.ids.length) islandOfBus.push(undefined);
    this.lastVm = fit(this.lastVm, islandOfBus.length);
    this.lastVa = fit(this.lastVa, islandOfBus.length);
    for (const bus of buses) {
      if (islandOfBus[bus]) former.add(islandOfBus[bus]);
      islandOfBus[bus] = island;
    }
    for (const earlier of former) this.retiring.add(earlier);
    solution?.network.buses.forEach((bus, place) => {
      this.lastVm[bus] = solution.vm[solution.network.nodeOfBus[place]];
      this.lastVa[bus] = solution.va[solution.network.nodeOfBus[place]];
    });
    listener.arrived(island, flow, former);
    return true;
  }

  /** From the last state, or from the grid's own voltages if there is none. */
  solve(buses: number[]): IslandFlow {
    const known = buses.some((bus) => this.lastVm[bus] > 0);
    return solveIsland(this.grid, buses, known ? { guess: this } : {});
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
