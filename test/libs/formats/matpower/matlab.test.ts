import { expect, it } from 'vitest';
import { runScript } from '../../../../libs/formats/matpower/matlab/script.js';
import { matpowerToolbox } from '../../../../libs/formats/matpower/columns.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { parsed, errorMessage } from '../fixtures.js';

const run = (source) => runScript(source, matpowerToolbox).variables;
const valueOfX = (text) => parsed(run, text).grid.get('x');

function rowsOfX(text) {
  const { rows, columns, numbers } = valueOfX(text);
  return Array.from({ length: rows }, (_, row) => [
    ...numbers.subarray(row * columns, (row + 1) * columns),
  ]);
}

// prettier-ignore
it.each([
  ['x = 1 + 2 * 3 - 8 / 4 / 2', [[6]]],
  ['x = [-2^2, 2^-1, 2^3^2, --3]', [[-4, 0.5, 64, 3]]],
  ['x = [1 -2\n1 - 2 5\n1-2 +5\n1- 2 5;]', [[1, -2], [-1, 5], [-1, 5], [-1, 5]]],
  ['x = [50/4    -50/4  135/sqrt(9) 6 / 2 (1 -2)]', [[12.5, -12.5, 45, 3, -1]]],
  ['a = 2; x = [a -a a - a a (3)]', [[2, -2, 0, 2, 3]]],
  ['x = [1e3 -1.5E-2 .5 5. ;\n1d2 Inf -Inf 1./4]', [[1000, -0.015, 0.5, 5], [100, Infinity, -Infinity, 0.25]]],
  ['x = [1 2 ... and\n 3 % ]\n%4 5 6\n\n 7, 8, 9,\n]', [[1, 2, 3], [7, 8, 9]]],
  ['x = 1;\n%{\nx = 2;\n %{\n %}\nx = 3;\n%}\n%{ not a block\nx = x + 10', [[11]]],
  ["x = [1:3; 6:-2:2]'", [[1, 6], [2, 4], [3, 2]]],
  ['a = [1; 2]; x = [a, a .* a; 5 6]', [[1, 1], [2, 4], [5, 6]]],
  ['x = [1 2; 3 4] ./ [1; 2] + [10 20]', [[11, 22], [11.5, 22]]],
  ['x = [1 2 3; 4 5 6]; x(:, [1 end]) = x(:, [3, 1]) * 10', [[30, 2, 10], [60, 5, 40]]],
  ['x = [1 2 3]; x(end) = 0; x(end, 1) = x(end - 1)', [[2, 2, 0]]],
  ['x = [1 2 3]; x([3 2 1]) = x', [[3, 2, 1]]],
  ['s.a.b = [1 2]; t = s; t.a.b(1) = 9; x = [s.a.b; t.a.b]', [[1, 2], [9, 2]]],
  ['x = [zeros(1, 2) ones(1, 1) size([1 2; 3 4; 5 6], 1) cos(pi)]', [[0, 0, 1, 3, -1]]],
  ['define_constants; x = [REF PD BR_STATUS ANGMIN PF PMAX PC1 MU_PMAX COST]', [[3, 3, 11, 12, 14, 9, 11, 22, 5]]],
  ['[~,~,~,~,~,~,~,~,~,~,a, b] = idx_brch; c = idx_dcline; x = [a b c.LOSS1]', [[11, 14, 17]]],
  ['x = [1 < 2, 2 <= 1, 1 + 1 == 2, 1 ~= 1, ~0, -~0, 1 | 0 & 0, 1 ~0]', [[1, 0, 1, 0, 1, -1, 1, 1, 1]]],
  ['x = 1; if x > 1, x = 2; elseif x == 1, x = 3; elseif 1, x = 4; else x = 5; end', [[3]]],
  ['x = 1; if [], x = 2; elseif [1 0], x = 3; else\n if (x) x = 4; end\n x = x + 1;\nend', [[5]]],
  ["x = 1;\nif 0\n for k = 1:3\n  disp('end'); y = x(end)'; % end\n  if k, else if k, end, end\n end\n z = [1\n 2];\nelse\n x = 2;\nend", [[2]]],
  ['function x = f(peak)\nif nargin < 1 || isempty(peak), x = 1; end\nif nargin && peak(1, 2) || x, x = x + 1; end\nend', [[2]]],
  ["s.a = 'dry'; x = 0; if isfield(s, 'a') && strcmp(s.a, 'dry') && ~any([0 0]) && all([1 2]), x = 1; return; end; x = 2", [[1]]],
  ['x = [5 6; 7 Inf; 9 Inf]; k = find(isinf(x(:, 2))); x(k, 2) = x(k, 1)', [[5, 6], [7, 7], [9, 9]]],
  ["x = [5 6 7]; m = x > 0; x(m') = [1 2 3]; x([true true]) = 0; x(x > 9) = 1", [[0, 0, 3]]],
  ['function x = f()\nx = 1;\nreturn;\nx = 2;', [[1]]],
])('evaluates %j', (text, rows) => {
  expect(rowsOfX(text)).toEqual(rows);
});

it('reads text with quotes and comment marks in it', () => {
  expect(valueOfX(`x = {'it''s 5%' "b;"; 'c', ''}`)).toEqual([
    ["it's 5%", 'b;'],
    ['c', ''],
  ]);
});

it('rounds plain decimals exactly as Number does', () => {
  const random = new Random(1);
  const digits = (most) =>
    Array.from({ length: 1 + random.below(most) }, () => random.below(10)).join('');
  const decimals = Array.from({ length: 20_000 }, () =>
    [
      random.pick(['', '-', '+']),
      digits(10),
      random.pick(['', `.${digits(12)}`, `.${'0'.repeat(20)}${digits(6)}`]),
      random.pick(['', '', `e-${digits(2)}`]),
    ].join(''),
  );
  expect(rowsOfX(`x = [${decimals.join(';')};]`).flat()).toEqual(decimals.map(Number));
});

it.each([
  ['for k = 1:2\nx = 2\nend', /^grid:2: cannot interpret "for k = 1:2"/],
  ['if x\nx = 2', /^grid:2: no "end" closes this "if"/],
  ['if 0\nx = 2', /^grid:2: no "end" closes this "if"/],
  ['if 0\nelseif rand > 0.5\nend', /^grid:3: unknown variable or function "rand"/],
  ["if x\nerror('no')\nend", /^grid:3: cannot interpret "error/],
  ['if NaN\nend', /^grid:2: NaN is neither true nor false/],
  ['else', /^grid:2: cannot interpret "else"/],
  ["disp('hello')", /^grid:2: cannot interpret "disp/],
  ["x = load('other')", /^grid:2: unknown variable or function "load"/],
  ['x = constructor', /^grid:2: unknown variable or function/],
  ['[a, b] = deal(1, 2)', /^grid:2: unknown function "deal"/],
  ['[a, b] = idx_dcline', /^grid:2: idx_dcline has 1 outputs/],
  ['end\nx = 2', /^grid:3: cannot interpret/],
  ['y = [1 2\n3 four\n]', /^grid:3: unknown variable or function "four"/],
  ['y = [1 2\n3 4.5.6\n]', /^grid:3:6: expected a blank/],
  ['y = [1 2\n3 4e\n]', /^grid:3:3: expected a value/],
  ['y = [1 2 3\n1 2\n1 2\n]', /^grid:2: this row has 3 columns where others have 2/],
  ["y = {'a'\n'b' 'c'\n'd'}", /^grid:3: this row has 2 columns/],
  ['y = [1 2\n3 4\n', /^grid:2: no "]" closes this bracket/],
  ["y = 'open\n'", /^grid:2:5: this quote is not closed/],
  ['%{\nx = 2', /^grid:2: this block comment is not closed/],
  ['y = x @ 1', /^grid:2:7: expected the end of the statement/],
  ['y = x(3, 1)', /^grid:2: a 2×2 matrix has no row 3/],
  ['x(1, 1.5) = 0', /^grid:2: a 2×2 matrix has no column 1.5/],
  ['x(3) = 0', /^grid:2: .* takes two subscripts/],
  ['x(1, :) = []', /^grid:2: deleting rows or columns is not supported/],
  ['x(1, :) = [1 2 3]', /^grid:2: cannot put a 1×3 matrix into 1×2/],
  ['y = x * x', /^grid:2: matrix algebra is not supported/],
  ['y = x + [1 2 3]', /^grid:2: the sizes 2×2 and 1×3 do not agree/],
  ['y = [x 1]', /^grid:2: matrices side by side/],
  ["y = 'a' + 1", /^grid:2: expected numbers, but found text/],
  ['x.a = 1', /^grid:2: "x" is not a struct/],
  ['s.a = 1; y = s.b', /^grid:2: "s.b" is not defined/],
  ['y = sqrt(1, 2)', /^grid:2: cannot interpret sqrt/],
  [`y = ${'('.repeat(100_000)}`, /^grid:2: nested deeper than 32/],
  [`y = ${'['.repeat(100_000)}`, /^grid:2: nested deeper than 32/],
  [`s${'.a'.repeat(100_000)} = 1; t = s`, /^grid:2: nested deeper than 32/],
  ['y = 1:1e12', /^grid:2: the case computes more numbers than the limit/],
  ['y = zeros(1e12, 0)', /^grid:2: the case computes more numbers/],
  ['x = [x x];'.repeat(40), /^grid:2: the case computes more numbers/],
  [`s.a = 1; ${'s.a = s; s.b = s;'.repeat(15)}`, /^grid:2: the case computes more numbers/],
])('refuses bad script %#', (text, message) => {
  expect(errorMessage(run, `x = [1 2; 3 4];\n${text}`)).toMatch(message);
});
