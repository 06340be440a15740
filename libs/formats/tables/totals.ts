import { quote } from '../../grid/errors.js';
import type { DataTable } from './data-table.js';
import type { Cursor } from './sheet.js';

const WORD =
  '(grand |sub|sous|zwischen|gesamt)?[ -]?(totals?|totale|sum|summe|somme)|gesamt|ergebnis';
/** "Subtotal", "Total: North" or "Area 2 total". */
const TOTAL = new RegExp(`^(${WORD})(?![\\p{L}\\d_])|\\s(${WORD}):?$`, 'iu');
/** No sum has one of these. */
const UNSUMMED = ['to', 'bus', 'inService', 'busType'];

/** A table's rows, without those that add up others. A bus may well be named "Total", and stays. */
export function* elementRows(table: DataTable, isBus: (id: string) => boolean): Generator<Cursor> {
  const unsummed = UNSUMMED.flatMap((field) => table.column(field) ?? []);
  for (const row of table.rows()) {
    const { cells } = row;
    const place = cells.findIndex(Boolean);
    const label = cells[place] ?? '';
    const id = cells[table.column('id')?.index ?? place];
    const isTotal =
      TOTAL.test(label) &&
      unsummed.every(({ index }) => index === place || cells[index] === '') &&
      !isBus(table.role === 'bus' ? id : label);
    if (isTotal)
      table.warnOnce(`took ${quote(label)} for a row of totals, and left it out`, row.line);
    else yield row;
  }
}
