import { KIB, MIB } from './units.js';

/** The limits of a grid, and of the files that are read. */
export const gridLimits = {
  gridFileBytes: 500 * MIB,
  /** Of each kind: buses, lines, generators. */
  elements: 16_000_000,
  idChars: 256,
  /** A name, cause or note. */
  textChars: 1024,
  /** The free-form attributes of one element, or of the grid, as JSON. */
  attributeBytes: 64 * KIB,
  /** Of one load or generator, which keeps sums of whole watts exact. */
  megawatts: 1_000_000,
  /** Of JSON values, and of brackets in a MATPOWER expression. */
  nestingDepth: 32,
  /** The numbers that a MATPOWER case may compute: this many, plus so many per character. */
  caseNumbers: 20_000_000,
  caseNumbersPerChar: 4,
  /** Compressed input may unpack to this many times its size, or to `unpackedFloorBytes` if that is more. */
  unpackedRatio: 200,
  /** Compressed input that unpacks to no more than this is never taken for a bomb. */
  unpackedFloorBytes: 32 * MIB,
  /** Errors listed before a reader gives up on a file. */
  listedFaults: 20,
  /** Rows of titles and comments that may stand above a table's header. */
  titleRows: 100,
  /** Columns of a table or worksheet. */
  tableColumns: 1024,
  /** Files in a zip archive or a folder of profiles, with those of the archives and folders inside it. */
  archiveFiles: 10_000,
  /** Levels of archives and folders inside one another. */
  archiveDepth: 4,
} as const;
