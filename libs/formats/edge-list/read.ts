import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { CLOSED } from '../../grid/table.js';
import { isNumber, layoutOf } from './layout.js';
import type { ReadOptions } from '../read-options.js';
import type { Source } from '../input/source.js';
import { SPREADSHEET_ERROR, Tokeniser } from '../input/tokeniser.js';
import { numberWith } from '../tables/numbers.js';

const EXPECTED = 'expected "from to" or "from to weight"';
/** What an id holds when its row was split in the wrong places, or is not data at all. */
export const SUSPECT_ID = /\p{Cc}|^"|[,;]$|^(\S+ +){7}/u;

/** Reads rows of `from to [weight]`. */
export function parseEdgeList(source: Source, options: ReadOptions = {}): Grid {
  const { separator, start, header } = layoutOf(source);
  const rows = new Tokeniser(source.text, separator, 'edge list', start);
  const grid = new Grid();
  if (!rows.next()) return grid;

  const first = { offset: rows.offset, fields: rows.cells.slice(0, rows.filled) };
  const width = Math.min(rows.count, 3);
  const ends = new Int32Array(2);
  const weightOf = weightReader(options);
  try {
    checkWidth(rows, width);
    for (let more = header === 'none' || rows.next(); more; more = rows.next()) {
      checkWidth(rows, width);
      const line = addLine(grid, rows, ends);
      if (rows.filled === 3) grid.lines.setNumber('weight', line, weightOf(rows.cells[2]));
    }
  } catch (error) {
    throw source.locate(error, rows.offset);
  }

  if (header === 'guessed') {
    const names = quote(first.fields.join(' '));
    if (first.fields.slice(0, 2).some((name) => grid.buses.find(name) !== NONE)) {
      const remedy = 'put the header "from to" first, or give this row a numeric weight';
      throw source.fault(`${names} could be a header or a line; ${remedy}`, first.offset);
    }
    source.warn(`took ${names} for a header, not a line`, first.offset);
  }
  return grid;
}

function checkWidth({ cells, count, filled }: Tokeniser, width: number): void {
  if (filled >= 2 && filled <= width && count >= width) return;
  const found = `${filled} field${filled === 1 ? '' : 's'}`;
  const row = quote(cells.slice(0, Math.min(filled, 30)).join(' '));
  throw new InputError(
    filled < 2 || filled > 3
      ? `${EXPECTED}, but found ${found}: ${row}`
      : `this row has ${found} and the first has ${width}: ${row}`,
  );
}

/** Goes to the table directly: at a million rows, `Grid.addLine` would look each bus up twice. */
function addLine(grid: Grid, rows: Tokeniser, ends: Int32Array): number {
  const { lines } = grid;
  if (lines.count >= limits.elements) {
    throw new InputError(`over the limit of ${limits.elements} lines`);
  }
  ends[0] = busOf(grid, rows.cells[0]);
  ends[1] = busOf(grid, rows.cells[1]);
  return lines.insert(String(lines.count + 1), CLOSED, ends);
}

function busOf(grid: Grid, id: string): number {
  const bus = grid.buses.find(id);
  if (bus !== NONE) return bus;
  if (id === '') throw new InputError(`${EXPECTED}, but a bus is missing`);
  if (SUSPECT_ID.test(id) || SPREADSHEET_ERROR.test(id))
    throw new InputError(`${EXPECTED}, but ${quote(id)} is not a bus id`);
  return grid.addBus(id);
}

/** Takes a decimal point or a decimal comma, but not both: one of them would mark thousands. */
function weightReader({ decimal }: ReadOptions): (field: string) => number {
  let fileMark: string | undefined;
  return (field) => {
    const mark = field.includes(',') ? ',' : field.includes('.') ? '.' : undefined;
    const weight = decimal
      ? numberWith(decimal === 'comma' ? ',' : '.', field)
      : isNumber(field)
        ? Number(mark === ',' ? field.replace(',', '.') : field)
        : NaN;
    if (!Number.isFinite(weight)) {
      throw new InputError(`${EXPECTED}, but the weight ${quote(field)} is not a finite number`);
    }
    if (decimal) return weight;
    const doubtful =
      fileMark === undefined && mark === ',' && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(field);
    fileMark ??= mark;
    if (doubtful || (mark !== undefined && mark !== fileMark)) {
      throw new InputError(
        `the "${mark}" in the weight ${quote(field)} could mark decimals or thousands; ` +
          'give --decimal point or --decimal comma',
      );
    }
    return weight;
  };
}
