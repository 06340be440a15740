export type Cell = string | number | boolean | null | undefined;

/** What a spreadsheet would run, also after blanks and in full-width forms. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
/** Without it, Excel reads UTF-8 as a local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

function field(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // Where semicolons or tabs part the columns, a cell can begin inside the text.
  const parts = cell
    .split(/(?<=[;\t\r\n])/)
    .map((part) => (FORMULA.test(part) ? `'${part}` : part));
  return `"${parts.join('').replaceAll('"', '""')}"`;
}

/** RFC 4180. Numbers stay numbers, and no text becomes a formula. */
export function toCsv(rows: Cell[][]): string {
  return BYTE_ORDER_MARK + rows.map((row) => `${row.map(field).join()}\r\n`).join('');
}
