// The four ways in which `IslandTotals` groups buses.
import type { Condition } from '../alerts/condition.js';
import { BusGroup } from './bus-groups.js';

/** A condition as it was last reported. */
export interface Reported {
  key: string;
  condition: Condition;
}

/** A component of the grid as it is now, or as it normally is. A bus that is out stands alone. */
export class Island {
  members = 0;
  /** Members in service that count as buses. */
  size = 0;
  /** Generators that can energise it. */
  sources = 0;
  loadWatts = 0;
  pieces: Piece[] = [];
  /** Of a normal island: the piece that the others count as cut off from. */
  main: Piece | undefined = undefined;
  /** Of a present island: its buses at which a normally open line or switch ends. */
  tieBuses: Set<number> | undefined = undefined;
  wasEnergised = false;
  dirty = false;
}

/** A component of everything installed. */
export class Region extends BusGroup {
  members = 0;
  busCount = 0;
  connectivity = 0;
  normalConnectivity = 0;
  outages = 0;
  reported: Reported | undefined = undefined;
  dirty = false;
}

/** The buses that one normal island and one present island have in common. */
export class Piece extends BusGroup {
  busCount = 0;
  sources = 0;
  externalGrids = 0;
  /** Its in-service loads that draw power. */
  loads: BusGroup | undefined = undefined;
  loadWatts = 0;
  generationWatts = 0;
  capacityWatts = 0;
  islanding: Reported | undefined = undefined;
  supplyLoss: Reported | undefined = undefined;
  dirty = false;
  private normalIndex: number;
  private liveIndex: number;

  private constructor(
    readonly normal: Island,
    readonly live: Island,
  ) {
    super();
    this.normalIndex = enlist(normal, this);
    this.liveIndex = enlist(live, this);
  }

  static of(normal: Island, live: Island): Piece {
    for (const piece of live.pieces.length < normal.pieces.length ? live.pieces : normal.pieces) {
      if (piece.normal === normal && piece.live === live) return piece;
    }
    return new Piece(normal, live);
  }

  /** Whether it has a bus in service. One of mere nodes is no island. */
  get inService(): boolean {
    return this.busCount > 0 && this.live.size > 0;
  }

  get energised(): boolean {
    return this.live.sources > 0;
  }

  discard(): void {
    let last = this.normal.pieces.pop()!;
    if (last !== this) this.normal.pieces[(last.normalIndex = this.normalIndex)] = last;
    last = this.live.pieces.pop()!;
    if (last !== this) this.live.pieces[(last.liveIndex = this.liveIndex)] = last;
  }
}

function enlist(island: Island, piece: Piece): number {
  // Most islands have one piece, and a push would reserve room for seventeen.
  if (island.pieces.length === 0) island.pieces = [piece];
  else island.pieces.push(piece);
  return island.pieces.length - 1;
}
