import { Split } from '../islanding/split.js';
import type { Zones } from './zones.js';

/** Finds the zones that lose supply when one zone, or two neighbours, are cleared. */
export class DarkZones {
  private readonly split: Split;
  /** By zone: the last search that reached it. */
  private readonly reached: Float64Array;
  private search = 0;

  constructor(private readonly zones: Zones) {
    this.split = new Split(zones);
    this.reached = new Float64Array(zones.graph.count);
  }

  /** The cleared zones are among them, unless they had no supply to lose. */
  after(cleared: number[]): number[] {
    const { zones, split } = this;
    // Without generators nothing is known of supply, but what is cleared still loses its own load.
    if (zones.scope.grid.generators.count === 0) return cleared;
    const { root, place } = split.forest;
    if (split.sourcesUnder(root[place[cleared[0]]]) === 0) return [];
    // Most single faults cut nothing off, which the subtree sums tell without a search.
    if (cleared.length === 1 && split.atBus(cleared[0]).lossWatts === zones.loadWatts[cleared[0]]) {
      return cleared;
    }
    const { offsets, targets } = zones.graph;
    const clearing = ++this.search;
    for (const zone of cleared) this.reached[zone] = clearing;
    const dark = [...cleared];
    for (const zone of cleared) {
      for (let arc = offsets[zone]; arc < offsets[zone + 1]; arc++) {
        if (this.reached[targets[arc]] >= clearing) continue;
        for (const lost of this.unsupplied(targets[arc], clearing)) dark.push(lost);
      }
    }
    return dark;
  }

  /** The piece around a zone if it has no source. The search ends at the nearest one. */
  private unsupplied(seed: number, clearing: number): number[] {
    const { reached } = this;
    const { graph, sources } = this.zones;
    const search = (reached[seed] = ++this.search);
    const piece = [seed];
    for (const zone of piece) {
      if (sources[zone] > 0) return [];
      for (let arc = graph.offsets[zone]; arc < graph.offsets[zone + 1]; arc++) {
        const next = graph.targets[arc];
        if (reached[next] === search || reached[next] === clearing) continue;
        // An earlier search can be met only if it stopped early, having found a source.
        if (reached[next] > clearing) return [];
        reached[next] = search;
        piece.push(next);
      }
    }
    return piece;
  }
}
