import { NONE } from '../graph/arrays/lists.js';
import type { Condition, Fate, Finding } from '../alerts/condition.js';
import type { Grid } from '../grid/grid.js';
import { loadWatts } from './bus-sums.js';
import { toMegawatts } from './totals.js';
import type { CauseFinder } from './cause-finder.js';
import type { Island, Piece, Region, Reported } from './groups.js';
import { mark, Tier, type IslandTotals } from './island-totals.js';
import { listTies, nameBuses, nameLoads, nameSome } from './words.js';

const LABELLED_BUSES = 5;

/** Works out which conditions began, changed or ended in the groups that `IslandTotals` marked dirty. */
export class Conditions {
  /** By load: its own outage, as last reported. */
  private readonly loadsOut = new Map<number, Reported>();

  constructor(
    private readonly grid: Grid,
    private readonly islandTotals: IslandTotals,
  ) {}

  review(causeFinder?: CauseFinder): Finding[] {
    const { islands, pieces, regions, loads } = this.islandTotals.dirty;
    if (regions.length === 0 && !this.islandTotals.ties.areStale) return [];
    for (const island of islands) this.spreadEnergising(island);
    this.islandTotals.ties.review((island) =>
      island.pieces.forEach((piece) => mark(piece, pieces)),
    );
    this.electMains();

    const findings: Finding[] = [];
    const previous: Reported[] = [];
    const renew = (before: Reported | undefined, now: Reported | undefined, bus: number) => {
      if (before && before.key !== now?.key) previous.push(before);
      if (now === undefined) return now;
      const { key, condition } = now;
      findings.push({ key, condition, causes: causeFinder?.forStanding(condition.kind, bus) });
      return now;
    };
    for (const piece of pieces) {
      piece.islanding = renew(piece.islanding, this.islanding(piece), piece.head);
      piece.supplyLoss = renew(piece.supplyLoss, this.supplyLoss(piece), piece.head);
      piece.dirty = false;
      if (piece.length === 0) piece.discard();
    }
    for (const load of loads) {
      const [before, now] = [this.loadsOut.get(load), this.loadOutage(load)];
      if (before && before.key !== now?.key) previous.push(before);
      this.loadsOut.delete(load);
      if (now === undefined) continue;
      this.loadsOut.set(load, now);
      findings.push({ ...now, causes: causeFinder?.forLoad(this.grid.loads.id(load)) });
    }
    if (loads.size > 0) loads.clear();
    for (const region of regions) {
      region.reported = renew(region.reported, this.regionLoss(region), region.head);
      region.dirty = false;
    }
    for (const { key, condition } of previous) {
      const fate = this.fate(condition);
      // The same condition may simply have passed to another group.
      if (typeof fate === 'object' && fate.successor === key) continue;
      findings.push({ key, fate, causes: causeFinder?.forEnded(condition) });
    }
    islands.length = pieces.length = regions.length = 0;
    return findings;
  }

  /** Gaining the first source or losing the last concerns pieces that did not move. */
  private spreadEnergising(island: Island): void {
    island.dirty = false;
    if (island.wasEnergised === island.sources > 0) return;
    island.wasEnergised = island.sources > 0;
    this.islandTotals.ties.energisingChanged(island);
    for (const piece of island.pieces) mark(piece, this.islandTotals.dirty.pieces);
  }

  private electMains(): void {
    const dirty = this.islandTotals.dirty.pieces;
    const changed = dirty.length;
    // First the mains that changed, which may have lost to any piece; then changed challengers.
    for (let i = 0; i < changed; i++) {
      const { normal } = dirty[i];
      if (normal.main !== dirty[i] || this.isUnbeatable(dirty[i])) continue;
      normal.main = undefined;
      for (const piece of normal.pieces) if (this.beatsMain(piece)) normal.main = piece;
      if (normal.main) mark(normal.main, dirty);
    }
    for (let i = 0; i < changed; i++) {
      const { normal } = dirty[i];
      if (!this.beatsMain(dirty[i])) continue;
      if (normal.main) mark(normal.main, dirty);
      normal.main = dirty[i];
    }
  }

  /** Holding the majority, it can lose only to an energised piece while it is not. */
  private isUnbeatable(piece: Piece): boolean {
    const hasRank = piece.energised || this.grid.generators.count === 0;
    return piece.inService && hasRank && 2 * piece.busCount > piece.normal.size;
  }

  /** The main piece is an energised one, the largest of those, and the first in order on a tie. */
  private beatsMain(piece: Piece): boolean {
    const { main } = piece.normal;
    if (!piece.inService || piece === main) return false;
    if (main === undefined) return true;
    if (piece.energised !== main.energised) return piece.energised;
    if (piece.busCount !== main.busCount) return piece.busCount > main.busCount;
    const { order } = this.grid.buses;
    const { pieces } = this.islandTotals;
    return order[pieces.first(piece)[0]] < order[pieces.first(main)[0]];
  }

  private islanding(piece: Piece): Reported | undefined {
    if (!piece.inService || piece === piece.normal.main) return undefined;
    const first = this.firstOf(piece);
    const isFed = piece.energised && piece.sources === 0 && piece.capacityWatts > 0;
    // The fields are written out, here and for the other kinds, because a spread is slow.
    const { buses, labels, busCount, areas, words } = this.describe(first, piece.busCount);
    return this.keyed(first, {
      kind: 'islanding',
      buses,
      labels,
      busCount,
      areas,
      words,
      loadMw: toMegawatts(piece.loadWatts),
      generationMw: toMegawatts(piece.generationWatts),
      capacityMw: toMegawatts(piece.capacityWatts),
      energised: piece.energised,
      infeed: piece.externalGrids > 0 ? 'external grid' : isFed ? 'outside' : undefined,
    });
  }

  private supplyLoss(piece: Piece): Reported | undefined {
    if (piece.loadWatts === 0 || piece.energised || piece.normal.sources === 0) return undefined;
    const { grid } = this;
    const first = this.firstOf(piece);
    const loadMw = toMegawatts(piece.loadWatts);
    const { tie, ...ties } = listTies(grid, this.islandTotals.ties.advice(piece.live, loadMw));
    const buses = this.describe(first, piece.busCount || first.length);
    const condition: Condition = { kind: 'supply-loss', ...buses, loadMw, ...ties };
    if (tie) condition.words = { ...condition.words, tie };
    if (piece.loads?.length) {
      const [loads, count] = [this.islandTotals.pieceLoads.first(piece.loads), piece.loads.length];
      condition.loads = loads.map((load) => grid.loads.id(load));
      condition.loadCount = count;
      if (piece.busCount === 0) condition.words = { tie, subject: nameLoads(grid, loads, count) };
      else if (buses.words) condition.words!.loads = nameSome(grid, 'load', loads, count);
    }
    return this.keyed(first, condition);
  }

  private loadOutage(load: number): Reported | undefined {
    const { grid } = this;
    const { loads } = grid;
    if (!loads.isOutage(load) || loadWatts(grid, load) === 0) return undefined;
    const condition: Condition = {
      kind: 'supply-loss',
      ...this.describe([loads.bus(load)], 1),
      words: { subject: nameLoads(grid, [load], 1) },
      loadMw: toMegawatts(loadWatts(grid, load)),
      loads: [loads.id(load)],
      loadCount: 1,
      restoration: [],
    };
    return { key: `supply-loss:${-1 - loads.order[load]}`, condition };
  }

  /** Its first buses or, if it has none, its first nodes with load. */
  private firstOf(piece: Piece): number[] {
    const { pieces, tiers } = this.islandTotals;
    const first = pieces.first(piece);
    if (piece.busCount === piece.length) return first;
    return first.filter((bus) => tiers[bus] === (piece.busCount > 0 ? Tier.Bus : Tier.LoadNode));
  }

  private regionLoss(region: Region): Reported | undefined {
    const { connectivity, normalConnectivity, outages } = region;
    if (connectivity >= normalConnectivity) return undefined;
    const first = this.islandTotals.regionBuses.first(region);
    const { buses, labels, busCount, areas, words } = this.describe(first, region.busCount, 1);
    return this.keyed(first, {
      kind: 'connectivity-loss',
      buses,
      labels,
      busCount,
      areas,
      words,
      outages,
      connectivity,
      normalConnectivity,
    });
  }

  private keyed(first: number[], condition: Condition): Reported {
    return { key: `${condition.kind}:${this.grid.buses.order[first[0]]}`, condition };
  }

  private describe(first: number[], busCount: number, named = busCount) {
    const { buses } = this.grid;
    const labels = first.slice(0, LABELLED_BUSES).map((bus) => {
      const name = buses.name(bus);
      return typeof name === 'string' && name !== '' ? `${buses.id(bus)} ${name}` : buses.id(bus);
    });
    const subject = nameBuses(this.grid, first, named);
    return {
      buses: first.map((bus) => buses.id(bus)),
      labels,
      busCount,
      areas: this.grid.areas(first),
      words: subject === undefined ? undefined : { subject },
    };
  }

  /** A switch may have parted loads from the buses that they were lost with, so it follows them. */
  private fateOfLoads(ids: string[]): Fate {
    const { loads } = this.grid;
    let resolved = false;
    for (const id of ids) {
      const load = loads.find(id);
      if (load === NONE) continue;
      const piece = loads.inService(load)
        ? this.islandTotals.pieces.of[loads.bus(load)]
        : undefined;
      const successor = this.loadsOut.get(load) ?? piece?.supplyLoss;
      if (successor) return { successor: successor.key };
      resolved ||= piece?.energised === true;
    }
    return resolved ? 'resolved' : 'moot';
  }

  /** What became of the buses of a condition that has ended. */
  private fate(condition: Condition): Fate {
    if (condition.kind === 'supply-loss' && condition.loads)
      return this.fateOfLoads(condition.loads);
    const { kind, buses } = condition;
    const { pieces, regions } = this.islandTotals;
    let resolved = false;
    for (const id of buses) {
      const bus = this.grid.buses.find(id);
      if (bus === NONE) continue;
      const piece = pieces.of[bus];
      let successor: Reported | undefined;
      if (kind === 'connectivity-loss') {
        successor = regions.of[bus]!.reported;
        resolved = true;
      } else if (kind === 'islanding') {
        successor = piece?.islanding;
        resolved ||= piece?.inService === true;
      } else {
        successor = piece?.supplyLoss;
        resolved ||= piece?.energised === true;
      }
      if (successor) return { successor: successor.key };
    }
    return resolved ? 'resolved' : 'moot';
  }
}
