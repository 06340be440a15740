import { fit } from '../../graph/lists.js';
import { InputError } from '../../model/errors.js';
import type { Scanner } from './scanner.js';
import { asMatrix, Matrix, type Budget, type Cells, type Value } from './values.js';

const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const NINE = 57;
const SEMICOLON = 59;

/** Up to this many digits are exact in a double, so one division rounds them correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, n) => Number(`1e${n}`));

/** Reads `[…]` from just after its bracket. `element` evaluates whatever is not a plain number. */
export function readMatrix(scanner: Scanner, budget: Budget, element: () => Value): Matrix {
  const builder = new MatrixBuilder();
  const { offsets, widths } = builder;
  readRows(
    scanner,
    ']',
    () => {
      if (builder.takePlainRow(scanner)) return;
      const offset = scanner.at;
      try {
        const part = asMatrix(element());
        budget.spend(part.numbers.length);
        builder.add(part);
      } catch (error) {
        throw scanner.source.locate(error, offset);
      }
    },
    (offset) => builder.endRow(offset),
  );
  const columns = commonWidth(scanner, widths, offsets);
  const matrix = new Matrix(widths.length, columns, builder.numbers.subarray(0, builder.count));
  matrix.rowOffsets = offsets;
  return matrix;
}

/** Reads `{…}` from just after its brace. */
export function readCells(scanner: Scanner, element: () => Value): Cells {
  const rows: Cells = [];
  const offsets: number[] = [];
  let row: Value[] = [];
  readRows(
    scanner,
    '}',
    () => row.push(element()),
    (offset) => {
      rows.push(row);
      offsets.push(offset);
      row = [];
    },
  );
  const widths = rows.map(({ length }) => length);
  commonWidth(scanner, widths, offsets);
  return rows;
}

function readRows(
  scanner: Scanner,
  closer: string,
  readElements: () => void,
  endRow: (offset: number) => void,
): void {
  const opened = scanner.at - 1;
  let rowOffset = -1;
  for (;;) {
    scanner.skipBlanks();
    const char = scanner.peek();
    if (char === '') throw scanner.source.fault(`no "${closer}" closes this bracket`, opened);
    if (char === ';' || char === '\n' || char === closer) {
      if (rowOffset >= 0) endRow(rowOffset);
      rowOffset = -1;
      scanner.at++;
      if (char === closer) return;
      continue;
    }
    if (rowOffset < 0) rowOffset = scanner.at;
    readElements();
    const apart = scanner.skipBlanks();
    if (!scanner.take(',') && !apart && !`;\n${closer}`.includes(scanner.peek())) {
      throw scanner.unexpected(`a blank, ";" or "${closer}"`);
    }
  }
}

/** Blames the row that differs from most, even if it is the first. */
function commonWidth(scanner: Scanner, widths: number[], offsets: number[]): number {
  if (widths.every((width) => width === widths[0])) return widths[0] ?? 0;
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [usual] = [...counts].reduce((best, next) => (next[1] > best[1] ? next : best));
  const odd = widths.findIndex((width) => width !== usual);
  throw scanner.source.fault(
    `this row has ${widths[odd]} columns where others have ${usual}`,
    offsets[odd],
  );
}

class MatrixBuilder {
  numbers = new Float64Array(0);
  count = 0;
  readonly widths: number[] = [];
  readonly offsets: number[] = [];
  private rowStart = 0;
  /** Matrices of several rows that stand side by side in the present row. */
  private blocks: Matrix[] = [];
  private plain = true;

  /**
   * The fast path: takes the rest of a row if it holds only decimals between blanks. Inside
   * brackets `1 -2` is two numbers, and `1 - 2` or `1-2` is left to the expression reader.
   */
  takePlainRow(scanner: Scanner): boolean {
    if (!this.plain) return false;
    const { text } = scanner;
    let { count } = this;
    let { at } = scanner;
    let code = text.charCodeAt(at);
    for (;;) {
      const start = at;
      const negative = code === MINUS;
      if (negative || code === PLUS) code = text.charCodeAt(++at);
      let whole = 0;
      let digits = 0;
      let point = -1;
      for (; ; code = text.charCodeAt(++at)) {
        if (code >= ZERO && code <= NINE) {
          whole = whole * 10 + (code - ZERO);
          digits++;
        } else if (code === POINT && point < 0) point = digits;
        else break;
      }
      if (digits === 0) break;
      let value: number;
      if (code > NINE && code !== SEMICOLON) {
        if (text[at] !== 'e' && text[at] !== 'E') break;
        do code = text.charCodeAt(++at);
        while ((code >= ZERO && code <= NINE) || code === MINUS || code === PLUS);
        value = Number(text.slice(start, at));
        if (Number.isNaN(value)) break;
      } else if (digits > EXACT_DIGITS) {
        value = Number(text.slice(start, at));
      } else {
        value = (negative ? -whole : whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
      }
      if (count >= this.numbers.length) this.numbers = fit(this.numbers, count);
      this.numbers[count++] = value;

      const end = at;
      while (code === TAB || code === SPACE) code = text.charCodeAt(++at);
      if (code === SEMICOLON || code === NEWLINE) {
        this.count = count;
        scanner.at = at;
        return true;
      }
      if (at === end) break;
    }
    // Trying again at each later element would make a long row quadratic.
    this.plain = false;
    return false;
  }

  add(part: Matrix): void {
    if (part.numbers.length === 0) return;
    if (part.rows === 1) this.append(part.numbers);
    else this.blocks.push(part);
    const [block] = this.blocks;
    if (block && (this.count > this.rowStart || part.rows !== block.rows)) {
      throw new InputError('matrices side by side must have the same number of rows');
    }
  }

  endRow(offset: number): void {
    const { blocks } = this;
    this.plain = true;
    if (blocks.length === 0) return this.closeRow(offset);
    for (let row = 0; row < blocks[0].rows; row++) {
      for (const { numbers, columns } of blocks) {
        this.append(numbers.subarray(row * columns, (row + 1) * columns));
      }
      this.closeRow(blocks[0].rowOffsets[row] ?? offset);
    }
    this.blocks = [];
  }

  private append(numbers: Float64Array): void {
    this.numbers = fit(this.numbers, this.count + numbers.length);
    this.numbers.set(numbers, this.count);
    this.count += numbers.length;
  }

  private closeRow(offset: number): void {
    if (this.count === this.rowStart) return;
    this.widths.push(this.count - this.rowStart);
    this.offsets.push(offset);
    this.rowStart = this.count;
  }
}
