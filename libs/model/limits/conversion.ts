export const conversionLimits = {
  /** Compressed input may unpack to this many times its size, or to `unpackedFloorBytes` if that is more. */
  unpackedRatio: 200,
  /** Compressed input that unpacks to no more than this is never taken for a bomb. */
  unpackedFloorBytes: 32 * 1024 * 1024,
  /** Faults listed before a reader gives up on a file. */
  listedFaults: 20,
  /** Rows of titles and comments that may stand above a table's header. */
  titleRows: 100,
  /** Columns of a table or worksheet. */
  tableColumns: 1024,
  /** Files in a workbook's archive. */
  workbookParts: 10_000,
};
