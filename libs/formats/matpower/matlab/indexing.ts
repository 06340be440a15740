import { InputError } from '../../../grid/errors.js';
import { find } from './logic.js';
import type { Budget, Matrix } from './values.js';

/** Rows and columns counted from 0; their cross product is selected. */
interface Selection {
  rows: Float64Array;
  columns: Float64Array;
}

/** `matrix(subscripts)`. */
export function pick(budget: Budget, matrix: Matrix, subscripts: Matrix[]): Matrix {
  const { rows, columns } = select(budget, matrix, subscripts);
  const picked = budget.matrix(rows.length, columns.length, (row, column) =>
    matrix.at(rows[row], columns[column]),
  );
  if (matrix.rowOffsets.length > 0) {
    picked.rowOffsets = Array.from(rows, (row) => matrix.rowOffsets[row]);
  }
  picked.logical = matrix.logical;
  return picked;
}

/** `matrix(subscripts) = value`, in place. */
export function put(budget: Budget, matrix: Matrix, subscripts: Matrix[], value: Matrix): void {
  const { rows, columns } = select(budget, matrix, subscripts);
  const count = rows.length * columns.length;
  const bothVectors =
    Math.min(rows.length, columns.length) === 1 && Math.min(value.rows, value.columns) === 1;
  const fits = value.numbers.length === count && (value.rows === rows.length || bothVectors);
  if (!fits && !value.isScalar) {
    throw new InputError(
      value.numbers.length === 0
        ? 'deleting rows or columns is not supported'
        : `cannot put a ${value.shape} matrix into ${rows.length}×${columns.length} places`,
    );
  }
  budget.spend(count);
  if (matrix.logical && !value.logical)
    throw new InputError('cannot put numbers among truth values');
  // The value may be the very matrix that is being changed.
  const numbers = value === matrix ? value.numbers.slice() : value.numbers;
  let at = 0;
  for (const row of rows) {
    for (const column of columns) {
      matrix.numbers[row * matrix.columns + column] = numbers[value.isScalar ? 0 : at++];
    }
  }
}

function select(budget: Budget, matrix: Matrix, subscripts: Matrix[]): Selection {
  const positions = (subscript: Matrix, what: string, size: number) => {
    if (subscript.rows > 1 && subscript.columns > 1) {
      throw new InputError('a subscript must be a row or a column of numbers');
    }
    budget.spend(subscript.numbers.length);
    const { numbers } = subscript.logical ? find(budget, subscript) : subscript;
    return numbers.map((index) => {
      if (Number.isInteger(index) && index >= 1 && index <= size) return index - 1;
      throw new InputError(`a ${matrix.shape} matrix has no ${what} ${index}`);
    });
  };
  const rows = (subscript: Matrix) => positions(subscript, 'row', matrix.rows);
  const columns = (subscript: Matrix) => positions(subscript, 'column', matrix.columns);
  const [first, second] = subscripts;
  if (subscripts.length === 2) return { rows: rows(first), columns: columns(second) };
  if (subscripts.length === 1) {
    if (matrix.columns === 1) return { rows: rows(first), columns: Float64Array.of(0) };
    if (matrix.rows === 1) return { rows: Float64Array.of(0), columns: columns(first) };
  }
  throw new InputError(`a ${matrix.shape} matrix takes two subscripts, row and column`);
}
