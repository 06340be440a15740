import { expect, it } from 'vitest';
import { toCsv } from '../../../services/dashboard/csv.js';

it.each([
  ['=1+1', `"'=1+1"`],
  [' @SUM(A1)', `"' @SUM(A1)"`],
  ['\t-2', `"\t'-2"`],
  ['a;+2\n=3', `"a;'+2\n'=3"`],
  ['say "out", then', '"say ""out"", then"'],
  [-2.5, '-2.5'],
  [null, ''],
])('writes %j so that a spreadsheet shows it and runs nothing', (cell, written) => {
  expect(toCsv([[cell, 1]])).toBe(`\uFEFF${written},1\r\n`);
});
