import { NONE } from '../graph/arrays/lists.js';
import type { Condition, Fate, Finding } from '../alerts/condition.js';
import type { Grid } from '../grid/grid.js';
import { toMegawatts } from './totals.js';
import type { CauseFinder } from './cause-finder.js';
import type { Island, Piece, Region, Reported } from './groups.js';
import { mark, type IslandTotals } from './island-totals.js';

const LABELLED_BUSES = 5;

/** Works out which conditions began, changed or ended in the groups that `IslandTotals` marked dirty. */
export class Conditions {
  constructor(
    private readonly grid: Grid,
    private readonly islandTotals: IslandTotals,
  ) {}

  review(causeFinder?: CauseFinder): Finding[] {
    const { islands, pieces, regions } = this.islandTotals.dirty;
    if (regions.length === 0) return [];
    for (const island of islands) this.spreadEnergising(island);
    this.islandTotals.ties.review((island) =>
      island.pieces.forEach((piece) => mark(piece, pieces)),
    );
    this.electMains();

    const findings: Finding[] = [];
    const previous: Reported[] = [];
    const renew = (before: Reported | undefined, now: Reported | undefined, bus: number) => {
      if (before && before.key !== now?.key) previous.push(before);
      if (now) findings.push({ ...now, causes: causeFinder?.forStanding(now.condition.kind, bus) });
      return now;
    };
    for (const piece of pieces) {
      piece.islanding = renew(piece.islanding, this.islanding(piece), piece.head);
      piece.supplyLoss = renew(piece.supplyLoss, this.supplyLoss(piece), piece.head);
      piece.dirty = false;
      if (piece.busCount === 0) piece.discard();
    }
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
    const first = this.islandTotals.pieces.first(piece);
    return this.keyed(first, {
      kind: 'islanding',
      ...this.describe(first, piece.busCount),
      loadMw: toMegawatts(piece.loadWatts),
      generationMw: toMegawatts(piece.generationWatts),
      capacityMw: toMegawatts(piece.capacityWatts),
      energised: piece.energised,
    });
  }

  private supplyLoss(piece: Piece): Reported | undefined {
    if (piece.loadWatts === 0 || piece.energised || piece.normal.sources === 0) return undefined;
    const first = this.islandTotals.pieces.first(piece);
    return this.keyed(first, {
      kind: 'supply-loss',
      ...this.describe(first, piece.busCount),
      loadMw: toMegawatts(piece.loadWatts),
      restoration: this.islandTotals.ties.advice(piece.live, toMegawatts(piece.loadWatts)),
    });
  }

  private regionLoss(region: Region): Reported | undefined {
    const { connectivity, normalConnectivity, outages } = region;
    if (connectivity >= normalConnectivity) return undefined;
    const first = this.islandTotals.regionBuses.first(region);
    return this.keyed(first, {
      kind: 'connectivity-loss',
      ...this.describe(first, region.busCount),
      outages,
      connectivity,
      normalConnectivity,
    });
  }

  private keyed(first: number[], condition: Condition): Reported {
    return { key: `${condition.kind}:${this.grid.buses.order[first[0]]}`, condition };
  }

  private describe(first: number[], busCount: number) {
    const { buses } = this.grid;
    const labels = first.slice(0, LABELLED_BUSES).map((bus) => {
      const name = buses.name(bus);
      return typeof name === 'string' && name !== '' ? `${buses.id(bus)} ${name}` : buses.id(bus);
    });
    return {
      buses: first.map((bus) => buses.id(bus)),
      labels,
      busCount,
      areas: this.grid.areas(first),
    };
  }

  /** What became of the buses of a condition that has ended. */
  private fate({ kind, buses }: Condition): Fate {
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
