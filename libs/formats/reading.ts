// What a reader tells about a file, beside the grid itself. `gridwarden check` reports it.
import type { Grid } from '../grid/grid.js';

/** Of the file's own objects, in service or not. Null where the format has no such object. */
export interface FileCounts {
  substations: number | null;
  voltageLevels: number | null;
  busbarSections: number | null;
  switches: number | null;
  breakers: number | null;
  openSwitches: number | null;
  /** With series compensators, and each half of a tie line. */
  lines: number | null;
  transformers2: number | null;
  transformers3: number | null;
  generators: number | null;
  loads: number | null;
  /** Signed. */
  loadMw: number | null;
  boundaryInjections: number | null;
  hvdcConverters: number | null;
}

export interface Remark {
  /** In the plural, in the file's own words: "FACTS devices". */
  what: string;
  count: number;
  /** On the results: "the voltages near them will differ". */
  effect?: string;
}

export interface Reading {
  /** Such as "PSS/E RAW 35". */
  format?: string;
  counts?: Partial<FileCounts>;
  leftOut: Remark[];
  simplified: Remark[];
  /** The reader's other warnings. */
  notes: string[];
  /** By which data of format 1 knows this file, if it is now read more exactly. */
  formerFingerprint?: string;
}

// Kept beside the grid, so that a converted file does not depend on where it came from.
const readings = new WeakMap<Grid, Reading>();

/** What the reader of this grid told, or undefined if it was not read from a file. */
export function readingOf(grid: Grid): Reading | undefined {
  return readings.get(grid);
}

export function recordReading(grid: Grid, told: Partial<Reading>): void {
  readings.set(grid, { leftOut: [], simplified: [], notes: [], ...readings.get(grid), ...told });
}
