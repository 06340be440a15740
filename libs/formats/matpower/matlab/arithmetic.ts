import { InputError } from '../../../grid/errors.js';
import { logicFunctions, truthOf } from './logic.js';
import { asMatrix, asScalar, Matrix, type Budget, type Value } from './values.js';

const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
};

const RELATIONS: Record<string, ((a: number, b: number) => number) | undefined> = {
  '==': (a, b) => +(a === b),
  '~=': (a, b) => +(a !== b),
  '!=': (a, b) => +(a !== b),
  '<': (a, b) => +(a < b),
  '<=': (a, b) => +(a <= b),
  '>': (a, b) => +(a > b),
  '>=': (a, b) => +(a >= b),
  '&': (a, b) => +truthOf(a) & +truthOf(b),
  '|': (a, b) => +truthOf(a) | +truthOf(b),
};

const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['Inf', Infinity],
  ['inf', Infinity],
  ['NaN', NaN],
  ['nan', NaN],
  ['eps', Number.EPSILON],
  // MATPOWER calls a case with no arguments.
  ['nargin', 0],
]);

const ELEMENTWISE = new Map(
  (
    ['sqrt', 'abs', 'exp', 'log', 'log10', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const
  ).map((name): [string, (x: number) => number] => [name, (x) => Math[name](x)]),
);

/** Applies a binary operator. A single row or column is repeated to fit the other. */
export function operate(budget: Budget, operator: string, left: Value, right: Value): Matrix {
  const a = asMatrix(left);
  const b = asMatrix(right);
  const algebraic =
    (operator === '*' && !a.isScalar && !b.isScalar) ||
    (operator === '/' && !b.isScalar) ||
    (operator === '^' && !(a.isScalar && b.isScalar));
  if (algebraic) {
    throw new InputError(`matrix algebra is not supported; .${operator} works number by number`);
  }
  const fits = (m: number, n: number) => m === n || m === 1 || n === 1;
  if (!fits(a.rows, b.rows) || !fits(a.columns, b.columns)) {
    throw new InputError(`the sizes ${a.shape} and ${b.shape} do not agree`);
  }
  const operation = RELATIONS[operator] ?? OPERATIONS[operator.slice(-1)];
  const result = budget.matrix(
    a.rows === 1 ? b.rows : a.rows,
    a.columns === 1 ? b.columns : a.columns,
    (row, column) =>
      operation(a.at(row % a.rows, column % a.columns), b.at(row % b.rows, column % b.columns)),
  );
  result.rowOffsets = (a.rows === result.rows ? a : b).rowOffsets;
  result.logical = operator in RELATIONS;
  return result;
}

export function transpose(budget: Budget, value: Value): Value {
  if (Array.isArray(value)) {
    budget.spend(value.length * (value[0]?.length ?? 0));
    return (value[0] ?? []).map((_, column) => value.map((row) => row[column]));
  }
  const matrix = asMatrix(value);
  const turned = budget.matrix(matrix.columns, matrix.rows, (row, column) =>
    matrix.at(column, row),
  );
  turned.logical = matrix.logical;
  return turned;
}

export function range(budget: Budget, first: number, step: number, last: number): Matrix {
  // The slack keeps the last value of 0:0.1:0.3.
  const count = step === 0 ? 0 : Math.max(0, Math.floor((last - first) / step + 1e-10) + 1);
  if (Number.isNaN(count)) throw new InputError('this range has no definite length');
  return budget.matrix(1, count, (_, column) => first + column * step);
}

export function isBuiltIn(name: string): boolean {
  return (
    CONSTANTS.has(name) ||
    ELEMENTWISE.has(name) ||
    logicFunctions.has(name) ||
    ['zeros', 'ones', 'size'].includes(name)
  );
}

export function callBuiltIn(budget: Budget, name: string, values: Value[]): Matrix {
  const constant = CONSTANTS.get(name);
  if (constant !== undefined && values.length === 0) return Matrix.scalar(constant);

  const logic = logicFunctions.get(name);
  if (logic && Math.max(0, logic.length - 1) === values.length) return logic(budget, ...values);

  const elementwise = ELEMENTWISE.get(name);
  if (elementwise && values.length === 1) {
    const x = asMatrix(values[0]);
    return budget.matrix(x.rows, x.columns, (row, column) => elementwise(x.at(row, column)));
  }
  if ((name === 'zeros' || name === 'ones') && values.length === 2) {
    const [rows, columns] = values.map(asScalar);
    if ([rows, columns].every((size) => Number.isInteger(size) && size >= 0)) {
      return budget.matrix(rows, columns, () => (name === 'ones' ? 1 : 0));
    }
  }
  if (name === 'size' && values.length === 2) {
    const { rows, columns } = asMatrix(values[0]);
    const dimension = asScalar(values[1]);
    if (dimension === 1 || dimension === 2) return Matrix.scalar(dimension === 1 ? rows : columns);
  }
  throw new InputError(`cannot interpret ${name} with these arguments`);
}
