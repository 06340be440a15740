import { InputError } from '../../../grid/errors.js';
import { limits } from '../../../grid/limits.js';

export class Matrix {
  /** Where each row was written in the file, as far as that is known. */
  rowOffsets: readonly number[] = [];
  /** Of truth values, which as a subscript select the places where they are true. */
  logical = false;

  /** `numbers` holds one row after another. */
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly numbers: Float64Array,
  ) {}

  static scalar(value: number): Matrix {
    return new Matrix(1, 1, Float64Array.of(value));
  }

  static truth(value: boolean): Matrix {
    return Object.assign(Matrix.scalar(+value), { logical: true });
  }

  get isScalar(): boolean {
    return this.numbers.length === 1;
  }

  get shape(): string {
    return `${this.rows}×${this.columns}`;
  }

  /** Counts from 0. */
  at(row: number, column: number): number {
    return this.numbers[row * this.columns + column];
  }
}

/** A cell array, as its rows. */
export type Cells = Value[][];
export type Struct = Map<string, Value>;
export type Value = Matrix | string | Cells | Struct;

/** What a variable or field costs beyond its numbers, in numbers. */
const ENTRY_COST = 100;

/** Meters the numbers that a script computes, so that a short file cannot take long or much. */
export class Budget {
  private left: number;

  constructor(fileChars: number) {
    this.left = limits.caseNumbers + limits.caseNumbersPerChar * fileChars;
  }

  spend(numbers: number): void {
    this.left -= numbers;
    if (!(this.left >= 0)) throw new InputError('the case computes more numbers than the limit');
  }

  /** A new matrix, with `valueAt` each row and column counted from 0. */
  matrix(rows: number, columns: number, valueAt: (row: number, column: number) => number): Matrix {
    // An empty matrix can still have many rows to loop over.
    this.spend(Math.max(rows * columns, rows, columns));
    const numbers = new Float64Array(rows * columns);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) numbers[at++] = valueAt(row, column);
    }
    return new Matrix(rows, columns, numbers);
  }

  /** MATLAB assigns by value. Text and cell arrays are never changed in place, so are shared. */
  copy(value: Value, levelsLeft: number = limits.nestingDepth): Value {
    if (value instanceof Matrix) {
      this.spend(value.numbers.length);
      const copy = new Matrix(value.rows, value.columns, value.numbers.slice());
      copy.rowOffsets = value.rowOffsets;
      copy.logical = value.logical;
      return copy;
    }
    if (!(value instanceof Map)) return value;
    if (levelsLeft === 0) throw tooDeep();
    this.spend(ENTRY_COST * value.size);
    return new Map([...value].map(([name, field]) => [name, this.copy(field, levelsLeft - 1)]));
  }
}

export function tooDeep(): InputError {
  return new InputError(`nested deeper than ${limits.nestingDepth} levels`);
}

export function asMatrix(value: Value): Matrix {
  if (value instanceof Matrix) return value;
  const found = typeof value === 'string' ? 'text' : value instanceof Map ? 'a struct' : 'cells';
  throw new InputError(`expected numbers, but found ${found}`);
}

export function asScalar(value: Value): number {
  const matrix = asMatrix(value);
  if (matrix.isScalar) return matrix.numbers[0];
  throw new InputError(`expected one number, but found a ${matrix.shape} matrix`);
}
