import type { Summary } from '../alerts/schemas.js';

/** Power is summed in whole watts, so that a total does not depend on the order of its terms. */
export const toWatts = (megawatts: number): number => Math.round(megawatts * 1e6);
export const toMegawatts = (watts: number): number => watts / 1e6;

/** The numbers of a set of regions. Those of disjoint sets add up exactly. */
export interface Totals {
  buses: number;
  lines: number;
  generators: number;
  busesOut: number;
  linesOut: number;
  outages: number;
  islands: number;
  largestIsland: number;
  connectivity: number;
  normalConnectivity: number;
  /** Load that is out of service, or whose bus is. */
  outWatts: number;
  /** Load in islands without a source. */
  darkWatts: number;
}

export function addTotals(parts: Iterable<Totals>): Totals {
  const sum: Totals = {
    buses: 0,
    lines: 0,
    generators: 0,
    busesOut: 0,
    linesOut: 0,
    outages: 0,
    islands: 0,
    largestIsland: 0,
    connectivity: 0,
    normalConnectivity: 0,
    outWatts: 0,
    darkWatts: 0,
  };
  for (const part of parts) {
    sum.buses += part.buses;
    sum.lines += part.lines;
    sum.generators += part.generators;
    sum.busesOut += part.busesOut;
    sum.linesOut += part.linesOut;
    sum.outages += part.outages;
    sum.islands += part.islands;
    sum.largestIsland = Math.max(sum.largestIsland, part.largestIsland);
    sum.connectivity += part.connectivity;
    sum.normalConnectivity += part.normalConnectivity;
    sum.outWatts += part.outWatts;
    sum.darkWatts += part.darkWatts;
  }
  return sum;
}

export function connectivityLoss(of: { connectivity: number; normalConnectivity: number }): number {
  const lost = of.normalConnectivity - of.connectivity;
  return lost > 0 ? lost / of.normalConnectivity : 0;
}

/** `grid` must be the totals of the whole grid. */
export function summarise(seq: number, grid: Totals): Summary {
  return {
    seq,
    buses: grid.buses,
    lines: grid.lines,
    generators: grid.generators,
    busesOut: grid.busesOut,
    linesOut: grid.linesOut,
    outages: grid.outages,
    islands: grid.islands,
    largestIsland: grid.largestIsland,
    connectivity: grid.connectivity,
    connectivityLoss: connectivityLoss(grid),
    // Without any generator, whether an island is energised is unknown.
    unservedMw: toMegawatts(grid.outWatts + (grid.generators > 0 ? grid.darkWatts : 0)),
  };
}
