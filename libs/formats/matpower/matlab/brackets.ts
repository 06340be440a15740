import { InputError } from '../../../grid/errors.js';
import { PlainRows } from './plain-rows.js';
import type { Scanner } from './scanner.js';
import { asMatrix, Matrix, type Budget, type Cells, type Value } from './values.js';

/** Reads `[…]` from just after its bracket. `element` evaluates whatever is not a plain number. */
export function readMatrix(scanner: Scanner, budget: Budget, element: () => Value): Matrix {
  const builder = new MatrixBuilder();
  const { offsets, widths } = builder;
  let truthValues = 0;
  readRows(scanner, ']', {
    beforeRow: () => (scanner.at = builder.take(scanner.text, scanner.at)),
    element() {
      const offset = scanner.at;
      try {
        const part = asMatrix(element());
        budget.spend(part.numbers.length);
        builder.add(part);
        if (part.logical) truthValues += part.numbers.length;
      } catch (error) {
        throw scanner.source.locate(error, offset);
      }
    },
    endRow: (offset) => builder.endRow(offset),
  });
  const columns = commonWidth(scanner, widths, offsets);
  const matrix = new Matrix(widths.length, columns, builder.numbers.subarray(0, builder.count));
  matrix.rowOffsets = offsets;
  matrix.logical = truthValues > 0 && truthValues === builder.count;
  return matrix;
}

/** Reads `{…}` from just after its brace. */
export function readCells(scanner: Scanner, element: () => Value): Cells {
  const rows: Cells = [];
  const offsets: number[] = [];
  let row: Value[] = [];
  readRows(scanner, '}', {
    element: () => row.push(element()),
    endRow(offset) {
      rows.push(row);
      offsets.push(offset);
      row = [];
    },
  });
  const widths = rows.map(({ length }) => length);
  commonWidth(scanner, widths, offsets);
  return rows;
}

interface RowReader {
  /** May take any number of whole rows. */
  beforeRow?(): void;
  element(): void;
  endRow(offset: number): void;
}

function readRows(scanner: Scanner, closer: string, reader: RowReader): void {
  const opened = scanner.at - 1;
  let rowOffset = -1;
  for (;;) {
    if (rowOffset < 0) reader.beforeRow?.();
    scanner.skipBlanks();
    const char = scanner.peek();
    if (char === '') throw scanner.source.fault(`no "${closer}" closes this bracket`, opened);
    if (char === ';' || char === '\n' || char === closer) {
      if (rowOffset >= 0) reader.endRow(rowOffset);
      rowOffset = -1;
      scanner.at++;
      if (char === closer) return;
      continue;
    }
    if (rowOffset < 0) rowOffset = scanner.at;
    reader.element();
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

/** Adds the rows that need evaluating to those that do not. */
class MatrixBuilder extends PlainRows {
  /** Matrices of several rows that stand side by side in the present row. */
  private blocks: Matrix[] = [];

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
    if (blocks.length === 0) return this.closeRow(offset);
    for (let row = 0; row < blocks[0].rows; row++) {
      for (const { numbers, columns } of blocks) {
        this.append(numbers.subarray(row * columns, (row + 1) * columns));
      }
      this.closeRow(blocks[0].rowOffsets[row] ?? offset);
    }
    this.blocks = [];
  }
}
