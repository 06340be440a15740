/** What the studies found for a set of buses, by column, so that a million rows stay cheap. */
export interface BusRows {
  id: string[];
  order: number[];
  inService: boolean[];
  /** The id of the island's first bus in file order; null for a bus that is out of service. */
  island: (string | null)[];
  /** Distinct neighbours over conducting lines. */
  degree: number[];
  betweenness: number[];
  /** PageRank before it is divided by the mass of the whole grid; 0.15 for a lone bus. */
  rankMass: number[];
  lossPairs: number[];
  /** What these rows add to the grid's mass, where rows and electrical buses are not one to one. */
  gridMass?: number;
}

export function addMass(mass: number, { gridMass, rankMass }: BusRows): number {
  return gridMass === undefined ? rankMass.reduce((sum, own) => sum + own, mass) : mass + gridMass;
}

export interface LineRows {
  id: string[];
  order: number[];
  inService: boolean[];
  lossPairs: number[];
}

/** A slice of a report. The slices of all partitions, in any order, make the whole. */
export type ReportPart = { buses: BusRows } | { lines: LineRows };
