import { Components, type Component } from '../graph/connectivity/components.js';
import { fit, NONE } from '../graph/arrays/lists.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { NORMALLY_IN_SERVICE } from '../grid/table.js';
import { toWatts, type Totals } from './totals.js';
import { Island, Piece, Region } from './groups.js';
import { BusGroups } from './bus-groups.js';
import { Ties } from './ties.js';

/**
 * Every sum by island, normal island, region and piece. There is one way to change them: subtract
 * a bus, change it or its groups, and add it again. So a change costs the buses that it moves.
 */
export class IslandTotals {
  readonly live: Components<Island>;
  readonly normal: Components<Island>;
  readonly regions: Components<Region>;
  readonly ties: Ties;
  readonly pieces: BusGroups<Piece>;
  readonly regionBuses: BusGroups<Region>;
  /** What has changed since the lists were last emptied. */
  readonly dirty = { islands: [] as Island[], pieces: [] as Piece[], regions: [] as Region[] };

  private islands = 0;
  private largestIsland = 0;
  private islandsOfSize = new Int32Array(0);
  private connectivity = 0;
  private normalConnectivity = 0;
  private outWatts = 0;
  private darkWatts = 0;
  /** By bus: outages among the lines that start there. */
  private lineOutages = new Int32Array(0);

  constructor(private readonly grid: Grid) {
    const components = <C extends Component>(create: () => C) =>
      new Components(grid.lines.terminals, {
        create,
        beforeMove: (buses) => {
          for (let i = 0; i < buses.length; i++) this.subtract(buses[i]);
        },
        afterMove: (buses) => {
          for (let i = 0; i < buses.length; i++) this.add(buses[i]);
        },
      });
    this.live = components(() => new Island());
    this.normal = components(() => new Island());
    this.regions = components(() => new Region());
    this.ties = new Ties(grid, this.live.of);
    this.pieces = new BusGroups(grid.buses, limits.alertListedBuses);
    this.regionBuses = new BusGroups(grid.buses, 1);
  }

  totals(): Totals {
    const { buses, lines, generators } = this.grid;
    return {
      buses: buses.count,
      lines: lines.count,
      generators: generators.count,
      busesOut: buses.out,
      linesOut: lines.out,
      outages: buses.outages + lines.outages + generators.outages,
      islands: this.islands,
      largestIsland: this.largestIsland,
      connectivity: this.connectivity,
      normalConnectivity: this.normalConnectivity,
      outWatts: this.outWatts,
      darkWatts: this.darkWatts,
    };
  }

  /** Enters whole regions that are already in the grid. */
  admit(buses: number[]): void {
    const { grid } = this;
    const { terminals } = grid.lines;
    this.regions.admit(buses, () => true);
    this.normal.admit(buses, (line) => grid.conducts(line, NORMALLY_IN_SERVICE));
    this.live.admit(buses, (line) => grid.conducts(line));
    for (const bus of buses) {
      this.lineOutages = fit(this.lineOutages, bus);
      this.lineOutages[bus] = 0;
      let ties = 0;
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        if (t % 2 === 0 && grid.lines.isOutage(t / 2)) this.lineOutages[bus]++;
        if (this.ties.isTie(terminals.line(t))) ties++;
      }
      this.ties.count(bus, ties);
      this.add(bus);
    }
  }

  /** Strikes out a bus that has no links left, or whose whole region is going. */
  dismiss(bus: number): void {
    this.subtract(bus);
    this.pieces.place(bus, undefined);
    this.regionBuses.place(bus, undefined);
    for (const components of [this.live, this.normal, this.regions]) components.dismiss(bus);
  }

  /** If the line is a tie, recounts its ends with one tie more, one fewer or, with 0, as many. */
  countTie(line: number, change: number): void {
    for (let end = 0; end < 2 && this.ties.isTie(line); end++) {
      const bus = this.grid.lines.bus(line, end);
      this.subtract(bus);
      this.ties.count(bus, this.ties.countAt(bus) + change);
      this.add(bus);
    }
  }

  /** Counts a line among the outages, if it is one; with −1, takes it off again. */
  countOutage(line: number, sign: number): void {
    if (!this.grid.lines.isOutage(line)) return;
    const bus = this.grid.lines.bus(line);
    this.lineOutages[bus] += sign;
    mark(this.regions.of[bus]!, this.dirty.regions).outages += sign;
  }

  subtract(bus: number): void {
    this.addToSums(bus, -1);
  }

  add(bus: number): void {
    const normally = this.grid.buses.normallyInService(bus);
    this.pieces.place(
      bus,
      normally ? Piece.of(this.normal.of[bus]!, this.live.of[bus]!) : undefined,
    );
    this.regionBuses.place(bus, this.regions.of[bus]);
    this.addToSums(bus, 1);
  }

  private addToSums(bus: number, sign: 1 | -1): void {
    const { buses, generators } = this.grid;
    const loadWatts = sign * toWatts(Math.max(0, buses.number('loadMw', bus, 0)));
    let outages = this.lineOutages[bus] + (buses.isOutage(bus) ? 1 : 0);
    let sources = 0;
    let normalSources = 0;
    let generationWatts = 0;
    let capacityWatts = 0;
    const { terminals } = generators;
    for (let unit = terminals.first(bus); unit !== NONE; unit = terminals.next(unit)) {
      const capacityMw = Math.max(0, this.grid.capacityMw(unit));
      if (generators.isOutage(unit)) outages++;
      if (capacityMw > 0 && generators.normallyInService(unit)) normalSources++;
      if (!generators.inService(unit)) continue;
      if (capacityMw > 0) sources++;
      generationWatts += toWatts(generators.number('mw', unit, 0));
      capacityWatts += toWatts(capacityMw);
    }

    this.ties.addToCounts(bus, sign);
    const region = mark(this.regions.of[bus]!, this.dirty.regions);
    region.outages += sign * outages;

    if (buses.inService(bus)) {
      const island = mark(this.live.of[bus]!, this.dirty.islands);
      if (island.sources === 0) this.darkWatts -= island.loadWatts;
      island.sources += sign * sources;
      island.loadWatts += loadWatts;
      if (island.sources === 0) this.darkWatts += island.loadWatts;
      this.recount(island.size, island.size + sign);
      const pairs = resize(island, sign);
      this.connectivity += pairs;
      region.connectivity += pairs;
    } else {
      this.outWatts += loadWatts;
    }

    const piece = this.pieces.of[bus];
    if (piece === undefined) return;
    const normal = mark(piece.normal, this.dirty.islands);
    normal.sources += sign * normalSources;
    const pairs = resize(normal, sign);
    this.normalConnectivity += pairs;
    region.normalConnectivity += pairs;
    mark(piece, this.dirty.pieces).loadWatts += loadWatts;
    piece.generationWatts += sign * generationWatts;
    piece.capacityWatts += sign * capacityWatts;
  }

  /** Sizes move by one at a time, so the largest never has to be searched for. */
  private recount(from: number, to: number): void {
    const counts = (this.islandsOfSize = fit(this.islandsOfSize, to));
    if (from === 0) this.islands++;
    else counts[from]--;
    if (to === 0) this.islands--;
    else counts[to]++;
    if (to > this.largestIsland || (from === this.largestIsland && counts[from] === 0)) {
      this.largestIsland = to;
    }
  }
}

/** Returns the change in n(n−1). */
function resize(island: Island, sign: number): number {
  island.size += sign;
  return sign > 0 ? 2 * (island.size - 1) : -2 * island.size;
}

export function mark<T extends { dirty: boolean }>(group: T, list: T[]): T {
  if (!group.dirty) {
    group.dirty = true;
    list.push(group);
  }
  return group;
}
