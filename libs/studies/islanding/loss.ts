import { NONE } from '../../graph/arrays/lists.js';

/** What a contingency costs. */
export interface Loss {
  lossWatts: number;
  lossPairs: number;
  /** In-service buses outside the main piece: the largest with a source, or else the largest. */
  busesCutOff: number;
}

export const NO_LOSS: Loss = { lossWatts: 0, lossPairs: 0, busesCutOff: 0 };

/** Adds up the loss of one island from the pieces that are left of it. */
export class IslandLoss implements Loss {
  lossWatts = 0;
  lossPairs = 0;
  busesCutOff = 0;
  /** Pieces are numbered as they are added; the first wins a tie. */
  main = NONE;
  /** By piece. */
  private readonly energised: boolean[] = [];
  private added = 0;
  private mainBuses = 0;
  private mainEnergised = false;
  private wasEnergised = false;

  begin(buses: number, watts: number, sources: number): void {
    this.wasEnergised = sources > 0;
    this.lossWatts = sources > 0 ? watts : 0;
    this.lossPairs = buses * (buses - 1);
    this.busesCutOff = this.added = this.mainBuses = 0;
    this.mainEnergised = false;
    this.main = NONE;
  }

  add(buses: number, watts: number, sources: number): void {
    const energised = sources > 0;
    if (energised && this.wasEnergised) this.lossWatts -= watts;
    this.lossPairs -= buses * (buses - 1);
    this.busesCutOff += buses;
    if (energised === this.mainEnergised ? buses > this.mainBuses : energised) {
      this.busesCutOff += this.mainBuses - buses;
      this.main = this.added;
      this.mainBuses = buses;
      this.mainEnergised = energised;
    }
    this.energised[this.added++] = energised;
  }

  isDark(piece: number): boolean {
    return piece !== NONE && !this.energised[piece];
  }

  /** Whether a piece is cut off, or loses its supply. */
  suffers(piece: number): boolean {
    return piece !== this.main || (this.wasEnergised && this.isDark(piece));
  }
}
