import { Components, type Component } from '../graph/connectivity/components.js';
import { fit, NONE } from '../graph/arrays/lists.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { Links } from '../grid/links.js';
import { NORMALLY_IN_SERVICE } from '../grid/table.js';
import type { Totals } from './totals.js';
import { Island, Piece, Region } from './groups.js';
import { BusGroup, BusGroups } from './bus-groups.js';
import { BusSums, loadWatts } from './bus-sums.js';
import { Nodes, type Remark } from './nodes.js';
import { Ties } from './ties.js';

/** A group lists its buses first, then its nodes with load, then the rest. */
export const Tier = { Bus: 0, LoadNode: 1, Node: 2 } as const;
const TIER_ORDERS = 2 ** 44;

/** How a line stands in the totals. */
const [OUT, OUTAGE] = [1, 2];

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
  readonly pieceLoads: BusGroups<BusGroup>;
  readonly links: Links;
  readonly nodes: Nodes;
  /** What has changed since the lists were last emptied. `loads` holds those that are or were out. */
  readonly dirty = {
    islands: [] as Island[],
    pieces: [] as Piece[],
    regions: [] as Region[],
    loads: new Set<number>(),
  };
  /** By bus. */
  tiers = new Uint8Array(0);

  private readonly sums: BusSums;
  private buses = 0;
  private busesOut = 0;
  private linesOut = 0;
  private outages = 0;
  private islands = 0;
  private largestIsland = 0;
  private islandsOfSize = new Int32Array(0);
  private connectivity = 0;
  private normalConnectivity = 0;
  private outWatts = 0;
  private darkWatts = 0;
  private lineStates = new Uint8Array(0);
  /** By bus: outages among the lines that start there. */
  private lineOutages = new Int32Array(0);

  constructor(private readonly grid: Grid) {
    this.links = new Links(grid);
    this.nodes = new Nodes(grid);
    this.sums = new BusSums(grid, this.nodes);
    const components = <C extends Component>(create: () => C) =>
      new Components(this.links.terminals, {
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
    this.ties = new Ties(grid, this.links, this.live.of);
    const rank = (bus: number) => grid.buses.order[bus] + this.tiers[bus] * TIER_ORDERS;
    this.pieces = new BusGroups(rank, limits.alertListedBuses);
    this.regionBuses = new BusGroups(rank, 1);
    this.pieceLoads = new BusGroups((load) => grid.loads.order[load], limits.alertListedLoads);
  }

  totals(): Totals {
    return {
      buses: this.buses,
      lines: this.grid.lines.count,
      generators: this.grid.generators.count,
      busesOut: this.busesOut,
      linesOut: this.linesOut,
      outages: this.outages,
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
    const { grid, links } = this;
    links.admit(buses);
    this.nodes.admit(buses);
    this.regions.admit(buses, () => true);
    this.normal.admit(buses, (link) => links.conducts(link, NORMALLY_IN_SERVICE));
    this.live.admit(buses, (link) => links.conducts(link));
    this.lineOutages = fit(this.lineOutages, grid.buses.ids.length);
    this.tiers = fit(this.tiers, grid.buses.ids.length);
    const { terminals } = grid.lines;
    for (const bus of buses) {
      this.ties.recount(bus);
      this.add(bus);
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        if (terminals.isFromEnd(t)) this.countOne(terminals.line(t));
      }
    }
  }

  /** Strikes out a bus that has no links left, or all the buses of a region. */
  dismiss(buses: number[]): void {
    for (const bus of buses) {
      for (const line of this.grid.lines.at(bus)) this.setLineState(line, 0);
      this.subtract(bus);
      this.pieces.place(bus, undefined);
      this.regionBuses.place(bus, undefined);
      for (const components of [this.live, this.normal, this.regions]) components.dismiss(bus);
      for (let link; (link = this.links.anyAt(bus)) !== NONE;) this.links.remove(link);
    }
  }

  /** If the link is a tie, recounts its ends with one tie more, one fewer or, with 0, as many. */
  countTie(link: number, change: number): void {
    for (let end = 0; end < 2 && this.ties.isTie(link); end++) {
      const bus = this.links.terminals.bus(2 * link + end);
      this.subtract(bus);
      this.ties.count(bus, this.ties.countAt(bus) + change);
      this.add(bus);
    }
  }

  /** Counts a line as out, as an outage or as neither, whichever it now is. */
  countLine(line: number): void {
    this.countOne(line);
    for (const leg of this.nodes.fellowLegs(this.grid.lines, line)) this.countOne(leg);
  }

  /** Before a line is removed. */
  discountLine(line: number): void {
    this.setLineState(line, 0);
  }

  /** Keeps the sums right while a node's marks change. */
  readonly remark: Remark = (node, write) => {
    this.subtract(node);
    write();
    this.add(node);
    const { terminals } = this.grid.lines;
    for (let t = terminals.first(node); t !== NONE; t = terminals.next(t))
      this.countLine(terminals.line(t));
  };

  subtract(bus: number): void {
    this.addToSums(bus, -1);
  }

  add(bus: number): void {
    const { grid } = this;
    const tier = this.nodes.counts(bus)
      ? Tier.Bus
      : grid.demandMw(bus) > 0
        ? Tier.LoadNode
        : Tier.Node;
    if (tier !== this.tiers[bus]) {
      this.pieces.place(bus, undefined);
      this.regionBuses.place(bus, undefined);
      this.tiers[bus] = tier;
    }
    const normally = grid.buses.normallyInService(bus);
    this.pieces.place(
      bus,
      normally ? Piece.of(this.normal.of[bus]!, this.live.of[bus]!) : undefined,
    );
    this.regionBuses.place(bus, this.regions.of[bus]);
    this.addToSums(bus, 1);
  }

  private countOne(line: number): void {
    const { lines } = this.grid;
    const isOut = this.nodes.isOut(lines, line);
    this.setLineState(line, isOut ? OUT | (this.nodes.isOutage(lines, line) ? OUTAGE : 0) : 0);
  }

  private setLineState(line: number, state: number): void {
    if (line >= this.lineStates.length) this.lineStates = fit(this.lineStates, line);
    const was = this.lineStates[line];
    if (state === was) return;
    this.lineStates[line] = state;
    this.linesOut += (state & OUT) - (was & OUT);
    const outages = ((state & OUTAGE) - (was & OUTAGE)) / OUTAGE;
    if (outages === 0) return;
    const bus = this.grid.lines.bus(line);
    this.lineOutages[bus] += outages;
    this.outages += outages;
    mark(this.regions.of[bus]!, this.dirty.regions).outages += outages;
  }

  private addToSums(bus: number, sign: 1 | -1): void {
    const { buses } = this.grid;
    const sums = this.sums.of(bus);
    const counted = this.tiers[bus] === Tier.Bus ? sign : 0;
    const outages = sign * (sums.outages + this.lineOutages[bus] + (buses.isOutage(bus) ? 1 : 0));
    const piece = this.pieces.of[bus];

    this.ties.addToCounts(bus, sign);
    this.listLoads(bus, sign > 0 ? piece : undefined);
    const region = mark(this.regions.of[bus]!, this.dirty.regions);
    region.outages += outages;
    region.busCount += counted;
    this.outages += outages;
    this.buses += counted;
    this.outWatts += sign * sums.outWatts;

    if (buses.inService(bus)) {
      const island = mark(this.live.of[bus]!, this.dirty.islands);
      if (island.sources === 0) this.darkWatts -= island.loadWatts;
      island.sources += sign * sums.sources;
      island.loadWatts += sign * sums.loadWatts;
      if (island.sources === 0) this.darkWatts += island.loadWatts;
      if (counted !== 0) {
        this.recount(island.size, island.size + sign);
        const pairs = resize(island, sign);
        this.connectivity += pairs;
        region.connectivity += pairs;
      }
    } else {
      this.busesOut += counted;
      this.outWatts += sign * sums.loadWatts;
    }

    if (piece === undefined) return;
    const normal = mark(piece.normal, this.dirty.islands);
    normal.sources += sign * sums.normalSources;
    if (counted !== 0) {
      const pairs = resize(normal, sign);
      this.normalConnectivity += pairs;
      region.normalConnectivity += pairs;
    }
    mark(piece, this.dirty.pieces).loadWatts += sign * sums.loadWatts;
    piece.busCount += counted;
    piece.sources += sign * sums.sources;
    piece.externalGrids += sign * sums.externalGrids;
    piece.generationWatts += sign * sums.generationWatts;
    piece.capacityWatts += sign * sums.capacityWatts;
  }

  private listLoads(bus: number, piece: Piece | undefined): void {
    const { loads } = this.grid;
    for (let load = loads.terminals.first(bus); load !== NONE; load = loads.terminals.next(load)) {
      if (loads.isOutage(load)) this.dirty.loads.add(load);
      const draws = piece && loads.inService(load) && loadWatts(this.grid, load) > 0;
      this.pieceLoads.place(load, draws ? (piece.loads ??= new BusGroup()) : undefined);
    }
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
