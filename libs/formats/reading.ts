// What a reader tells about a file, beside the grid itself. `gridwarden check` reports it.
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';

const [KEPT_ITEMS, KEPT_BYTES] = [100, 16_384];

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

/** Puts the reading among the grid's attributes, with which it enters the log and outlasts the file. */
export function keepReading(grid: Grid): void {
  const reading = readings.get(grid);
  if (reading === undefined) return;
  const { format, counts } = reading;
  const [leftOut, simplified, notes] = [
    [...reading.leftOut],
    [...reading.simplified],
    [...reading.notes],
  ];
  const fileReading = { format, counts, leftOut, simplified, notes };
  const bytes = (value: unknown) => Buffer.byteLength(JSON.stringify(value));
  const room = Math.min(
    KEPT_BYTES,
    limits.attributeBytes - bytes({ ...grid.attributes, dcLinks: [] }) - 200,
  );
  let dropped = 0;
  for (const list of [notes, simplified, leftOut]) {
    dropped += list.splice(KEPT_ITEMS).length;
    while (list.length > 0 && bytes(fileReading) > room && list.pop() !== undefined) dropped++;
  }
  if (bytes(fileReading) > room) return;
  if (dropped > 0) notes.push(`${dropped} more remarks were not kept; check the file itself`);
  grid.attributes = { ...grid.attributes, fileReading: JSON.parse(JSON.stringify(fileReading)) };
}
