// Conditions, and the functions that they are made of.
import { InputError } from '../../../grid/errors.js';
import { asMatrix, Matrix, type Budget, type Value } from './values.js';

export function truthOf(number: number): boolean {
  if (Number.isNaN(number)) throw new InputError('NaN is neither true nor false');
  return number !== 0;
}

/** As `if` takes it: there are numbers, and none is zero. */
export function holds(condition: Value): boolean {
  const { numbers } = asMatrix(condition);
  return numbers.length > 0 && numbers.every(truthOf);
}

export function testEach(budget: Budget, value: Value, test: (x: number) => boolean): Matrix {
  const x = asMatrix(value);
  const result = budget.matrix(x.rows, x.columns, (row, column) => +test(x.at(row, column)));
  result.logical = true;
  return result;
}

/** The places, from 1, at which a row or column is not zero. */
export function find(budget: Budget, value: Value): Matrix {
  const { numbers, rows } = vector(budget, value);
  const places = numbers.map((x, at) => (x === 0 ? 0 : at + 1)).filter(Boolean);
  return rows === 1 ? new Matrix(1, places.length, places) : new Matrix(places.length, 1, places);
}

function vector(budget: Budget, value: Value): Matrix {
  const matrix = asMatrix(value);
  budget.spend(matrix.numbers.length);
  if (Math.min(matrix.rows, matrix.columns) <= 1) return matrix;
  throw new InputError(`expected a row or a column, but found a ${matrix.shape} matrix`);
}

function isEmpty(value: Value): boolean {
  if (value instanceof Map) return false;
  return (value instanceof Matrix ? value.numbers : value).length === 0;
}

function text(value: Value): string {
  if (typeof value === 'string') return value;
  throw new InputError('expected text');
}

/** Each takes as many arguments as it declares after the budget. */
export const logicFunctions = new Map<string, (budget: Budget, ...values: Value[]) => Matrix>([
  ['true', () => Matrix.truth(true)],
  ['false', () => Matrix.truth(false)],
  ['isinf', (budget, x) => testEach(budget, x, (number) => Math.abs(number) === Infinity)],
  ['isnan', (budget, x) => testEach(budget, x, Number.isNaN)],
  ['isempty', (_, x) => Matrix.truth(isEmpty(x))],
  ['isfield', (_, x, name) => Matrix.truth(x instanceof Map && x.has(text(name)))],
  ['strcmp', (_, a, b) => Matrix.truth(text(a) === text(b))],
  ['strcmpi', (_, a, b) => Matrix.truth(text(a).toLowerCase() === text(b).toLowerCase())],
  ['any', (budget, x) => Matrix.truth(vector(budget, x).numbers.some(Boolean))],
  ['all', (budget, x) => Matrix.truth(!vector(budget, x).numbers.includes(0))],
  ['find', find],
]);
