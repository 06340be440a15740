// What pandapower's `to_excel` writes: a worksheet to a table, with the index in its first column.
import { FileError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { FileSet } from '../input/file-set.js';
import type { ReadOptions } from '../read-options.js';
import type { Sheet } from '../tables/sheet.js';
import { openWorkbook } from '../tables/workbook.js';
import { TextRow } from './frames.js';
import { gridOfNetwork } from './network.js';

const UNUSED = /^(res_(?!bus$)|dtypes$)|_std_types$/;
const SETTINGS = ['parameters', 'user_pf_options'];

export async function readPandapowerWorkbook(zip: FileSet, options: ReadOptions): Promise<Grid> {
  const tables = new Map<string, { columns: string[]; rows: TextRow[] }>();
  for (const { name, load } of await openWorkbook(zip)) {
    if (!UNUSED.test(name)) tables.set(name, tableOf(await load()));
  }
  const [parameters, flowOptions] = SETTINGS.map(
    (name) => tables.get(name)?.rows[0] ?? new TextRow('', () => undefined),
  );
  const fault = (reason: string, table?: string) =>
    new FileError(
      { file: table && tables.has(table) ? `${zip.path}[${table}]` : zip.path },
      reason,
    );
  return gridOfNetwork(
    {
      tables: [...tables.keys()].filter((name) => !SETTINGS.includes(name)),
      rows: (table) => tables.get(table)?.rows ?? [],
      parameters,
      flowOptions,
      flowOptionNames: tables.get('user_pf_options')?.columns.slice(1) ?? [],
      fault,
      warn: (reason) => options.warn?.(fault(reason).message),
    },
    options,
  );
}

function tableOf(sheet: Sheet): { columns: string[]; rows: TextRow[] } {
  const cursor = sheet.layouts[0].open();
  const columns = cursor.next() ? cursor.cells : [];
  const places = new Map(columns.map((name, place) => [name, place]));
  const rows: TextRow[] = [];
  while (cursor.next()) {
    const { cells } = cursor;
    const cell = (column: string) =>
      places.has(column) ? cells[places.get(column)!] || null : undefined;
    rows.push(new TextRow(cells[0], cell));
  }
  return { columns, rows };
}
