import { FileError, InputError, quote } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import type { ReadOptions } from '../read-options.js';
import { spelling } from '../input/values.js';
import { matchHeader, type Column } from './header.js';
import type { Mappings } from './mappings.js';
import { markShownBy, readNumber, type Mark } from './numbers.js';
import type { Cursor, Layout, Sheet } from './sheet.js';
import { withUnits } from './units-row.js';
import { required, TEXT_FIELDS, vocabulary, type Role } from './vocabulary.js';

interface Header {
  layout: Layout;
  cells: string[];
  /** As written: the names, and any units. A long table may repeat them. */
  rows: string[][];
  line: number;
  columns: Column[];
}

const LISTED_COLUMNS = 60;
/** Ends a table that was copied from Markdown. */
const CODE_FENCE = '```';

/** The row near the top that names the most columns, among them the ones that the role needs. */
export function findHeader(sheet: Sheet, role: Role, mappings: Mappings): Header | undefined {
  let best: Header | undefined;
  let bestScore = 0;
  for (const layout of sheet.layouts) {
    const cursor = layout.open();
    for (let row = 0; row < limits.titleRows && cursor.next(); row++) {
      const { cells, line, comment } = cursor;
      const columns = matchHeader(cells, role, mappings);
      const has = (name: string) => columns.some(({ field, free }) => field === name && !free);
      if (!required[role].some((fields) => fields.every(has))) continue;
      const score = comment ? columns.length / 1e6 : columns.length;
      if (score > bestScore)
        [best, bestScore] = [{ layout, cells, rows: [cells], line, columns }, score];
    }
  }
  return best && withUnitsRow(best, role, mappings);
}

/** A row of units under the header is part of it. */
function withUnitsRow(header: Header, role: Role, mappings: Mappings): Header {
  const row = header.layout.open();
  while (row.next() && row.line <= header.line);
  const cells = row.line > header.line && withUnits(header.cells, header.columns, row.cells, role);
  if (!cells) return header;
  const rows = [...header.rows, [...row.cells]];
  return { ...header, cells, rows, line: row.line, columns: matchHeader(cells, role, mappings) };
}

/** A sheet whose header has been understood. */
export class DataTable {
  readonly file: string;
  columns: Column[];
  private readonly header: Header;
  private marks: Set<Mark> | undefined;
  private readonly warned = new Set<string>();

  constructor(
    sheet: Sheet,
    readonly role: Role,
    mappings: Mappings,
    private readonly options: ReadOptions,
  ) {
    const header = findHeader(sheet, role, mappings);
    if (header === undefined) throw noHeader(sheet, role, mappings);
    this.file = sheet.file;
    this.header = header;
    this.columns = header.columns;
    for (const column of this.columns) {
      if (column.mapping) column.mapping.used = true;
      const twin = header.cells.lastIndexOf(column.header);
      if (twin === column.index) continue;
      const place = { file: this.file, line: header.line, column: twin + 1 };
      throw new FileError(place, `two columns are named ${quote(column.header)}`);
    }
  }

  column(field: string): Column | undefined {
    return this.columns.find((column) => column.field === field && !column.free);
  }

  /** The place of a header, by its spelling, or −1. */
  indexOf(name: string): number {
    return this.header.cells.findIndex((cell) => spelling(cell) === name);
  }

  /** Gives a column that the user has not mapped another meaning. */
  reinterpret(name: string, meaning?: Pick<Column, 'field' | 'unit'>): void {
    const index = this.indexOf(name);
    const settled = (c: Column) =>
      c.index === index ? c.mapping !== undefined : c.field === meaning?.field;
    if (index < 0 || this.columns.some(settled)) return;
    this.columns = this.columns.filter((column) => column.index !== index);
    if (meaning) this.columns.push({ index, header: this.header.cells[index], ...meaning });
  }

  /** The rows of data. One that does not fit the header has a `problem`. */
  *rows(): Generator<Cursor> {
    const { layout, line, cells: names, rows: headings } = this.header;
    const width = names.findLastIndex((name) => name !== '') + 1;
    const row = layout.open();
    while (row.next()) {
      if (row.line <= line) continue;
      const { cells } = row;
      if (row.comment) {
        if (width > 1 && cells.length === names.length) {
          this.warnOnce('rows that start with #, % or // are taken for comments', row.line);
        }
        continue;
      }
      if (cells.length === 1 && cells[0] === CODE_FENCE) continue;
      if (headings.some((heading) => heading.every((cell, at) => cells[at] === cell))) continue;
      if (cells.length > width && cells.slice(width).some((cell) => cell !== '')) {
        if (cells.length > names.length) {
          row.problem ??= `this row has ${cells.length} cells and the header has ${names.length}; put text or decimals that hold the separator in double quotes`;
        } else this.warnOnce('cells under no header are ignored', row.line);
      } else if (cells.length < width) {
        this.warnOnce(
          'a row is shorter than the header, so its last cells are taken as empty',
          row.line,
        );
        while (cells.length < width) cells.push('');
      }
      yield row;
    }
  }

  /** In our unit. The cell may repeat a unit, as in `138 kV`. */
  number(column: Column, text: string): number {
    const { units } = vocabulary[this.role][column.field];
    let value = this.plain(text);
    let { unit } = column;
    if (Number.isNaN(value) && units && text.length < 40) {
      const [, digits = '', own = ''] = /^(.*\d)\s*(\p{L}+)$/u.exec(text) ?? [];
      const fits = Object.hasOwn(units, spelling(own)) && column.field.length > 1;
      if (fits) [value, unit] = [this.plain(digits), spelling(own)];
    }
    if (Number.isNaN(value)) throw new InputError(`${quote(text)} is not a number`);
    const factor = (unit && units?.[unit]) || 1;
    return factor === 1 ? value : Number((value * factor).toPrecision(15));
  }

  /** Places an InputError at a row, and perhaps a column. Other errors pass through. */
  locate(error: unknown, line: number, column?: Column): unknown {
    if (!(error instanceof InputError) || error instanceof FileError) return error;
    const place = { file: this.file, line, column: column && column.index + 1 };
    return new FileError(place, column ? `${column.header}: ${error.message}` : error.message);
  }

  warnOnce(message: string, line?: number): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.options.warn?.(new FileError({ file: this.file, line }, message).message);
  }

  /** The headers of the columns that are not used. */
  ignored(): string[] {
    const taken = new Set(this.columns.map(({ index }) => index));
    return this.header.cells.filter((name, index) => name !== '' && !taken.has(index));
  }

  /** Says which columns are used, and as what, and which are ignored. */
  report(): void {
    const used = this.columns
      .toSorted((a, b) => a.index - b.index)
      .map(({ header, field, unit, free }) => {
        const converted = unit && !/^(mw|mvar|mva|kv|km|pu|deg|utc|local)$/.test(unit);
        const note = free ? ' (free-form)' : converted ? ` (from ${unit})` : '';
        return (header === field ? header : `${header} → ${field}`) + note;
      });
    const ignored = this.ignored();
    this.warnOnce(`columns used: ${listed(used)}`);
    if (ignored.length > 0) this.warnOnce(`columns ignored: ${listed(ignored)}`);
  }

  private plain(text: string): number {
    const { decimal } = this.options;
    // A worksheet's numbers have a point in every language.
    const stored = this.header.layout.doubtPoint === 'never' && !text.includes(',');
    const given = stored || decimal === 'point' ? '.' : decimal && ',';
    return readNumber(text, given, this.settleMark);
  }

  private readonly settleMark = (seen: Mark): Mark | undefined => {
    if (this.marks === undefined) {
      this.marks = new Set();
      const { doubtPoint } = this.header.layout;
      const numeric = this.columns.filter((c) => !c.free && !TEXT_FIELDS.includes(c.field));
      for (const { cells } of this.rows()) {
        for (const { index } of numeric) {
          const cell = cells[index];
          const telling =
            cell.includes(',') ||
            (!this.marks.has('.') && cell.includes('.') && doubtPoint !== 'never');
          const mark = telling ? markShownBy(cell) : undefined;
          if (mark) this.marks.add(mark);
        }
      }
    }
    if (this.marks.size === 1) return this.marks.has('.') ? '.' : ',';
    const trusted = this.marks.size === 0 && this.header.layout.doubtPoint !== 'always';
    return seen === '.' && trusted ? '.' : undefined;
  };
}

export function listed(names: string[]): string {
  const shown = names.slice(0, LISTED_COLUMNS).map((name) => name.slice(0, 80));
  const more = names.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function noHeader(sheet: Sheet, role: Role, mappings: Mappings): FileError {
  const firstRows = sheet.layouts.flatMap((layout) => {
    const cursor = layout.open();
    const rows: { cells: string[]; line: number }[] = [];
    while (rows.length < 5 && cursor.next()) {
      if (!cursor.comment) rows.push({ cells: cursor.cells.filter(Boolean), line: cursor.line });
    }
    return rows;
  });
  const [widest] = firstRows.sort((a, b) => b.cells.length - a.cells.length);
  if (widest === undefined) return new FileError({ file: sheet.file }, 'the table is empty');
  const named = matchHeader(widest.cells, role, mappings).filter(({ free }) => !free);
  const lacking = required[role][0].filter((name) => !named.some(({ field }) => field === name));
  const fields = lacking.length > 0 ? lacking : required[role][0];
  const remedy = fields.map((field) => `--column "${role}.${field}=HEADER"`).join(' ');
  return new FileError(
    { file: sheet.file, line: widest.line },
    `no header names ${fields.map(quote).join(' and ')} among ${listed(widest.cells)}; give ${remedy}`,
  );
}
