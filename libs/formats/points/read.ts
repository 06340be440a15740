import { PointList, quantitiesOf } from '../../events/telemetry/points.js';
import type { Point } from '../../events/telemetry/schemas.js';
import { FileError, InputError, quote } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { KINDS } from '../events/words.js';
import { inputName, isZip, nameParts, readBytes } from '../input/bytes.js';
import { decodeText } from '../input/text.js';
import { isAbsent, spelling } from '../input/values.js';
import type { ReadOptions } from '../read-options.js';
import { csvSheet } from '../tables/csv-sheet.js';
import { DataTable } from '../tables/data-table.js';
import { Mappings } from '../tables/mappings.js';
import { oneWorksheet } from '../tables/one-worksheet.js';
import type { Sheet } from '../tables/sheet.js';

const NUMBERS = ['scale', 'offset', 'deadband', 'silenceSeconds'];

/** A point map, from CSV, TSV or xlsx. One bad row refuses it whole. */
export async function readPoints(path: string, options: ReadOptions = {}): Promise<Point[]> {
  const sheet = await openSheet(path, options);
  const mappings = new Mappings(options.column?.filter((text) => /^points?\./i.test(text)));
  const table = new DataTable(sheet, 'point', mappings, options);
  mappings.conclude('points', sheet.file, options.warn);
  table.report();
  const list = new PointList();
  for (const { cells, line, problem } of table.rows()) {
    try {
      if (problem) throw new InputError(problem);
      list.add(rowOf(table, cells));
    } catch (error) {
      throw table.locate(error, line);
    }
  }
  if (list.points.length === 0) throw new FileError({ file: sheet.file }, 'it lists no point');
  return list.points;
}

function rowOf(table: DataTable, cells: string[]): Record<string, unknown> {
  const row: Record<string, unknown> = {};
  for (const column of table.columns) {
    const cell = cells[column.index];
    if (!NUMBERS.includes(column.field)) row[column.field] = cell;
    else if (isAbsent(cell) && cell !== '')
      throw new InputError(`${column.field} must be a number or an empty cell, not ${quote(cell)}`);
    else if (cell !== '') row[column.field] = table.number(column, cell);
  }
  const kind = KINDS.get(spelling(row.kind as string));
  if (kind === undefined) return row;
  const wanted = spelling(row.quantity as string);
  const quantity = quantitiesOf(kind).find((name) => spelling(name) === wanted) ?? row.quantity;
  return { ...row, kind, quantity };
}

async function openSheet(path: string, options: ReadOptions): Promise<Sheet> {
  const file = inputName(path);
  const bytes = await readBytes(path, limits.eventFileBytes);
  if (isZip(bytes)) return oneWorksheet(file, bytes, /point|tag/i, options);
  const text = decodeText(bytes, file, options.warn, options.encoding);
  return csvSheet(file, nameParts(file).stem, text);
}
