import { expect, it } from 'vitest';
import { parseEdgeList } from '../../../../libs/formats/edge-list/read.js';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import { linesOf, parsed, errorMessage } from '../fixtures.js';

const read = (text) => parsed(parseEdgeList, text);

it('numbers lines by data row, and keeps ids as typed in order of first mention', () => {
  const { grid } = read('# grid\n7 007\n\n% parallel\n007 7\n__proto__ __proto__');
  expect(grid.buses.ids).toEqual(['7', '007', '__proto__']);
  expect(linesOf(grid)).toEqual([
    ['1', '7', '007'],
    ['2', '007', '7'],
    ['3', '__proto__', '__proto__'],
  ]);
});

it.each([
  'a b 0.5\nb c 2\n',
  '  a \t b   .5  \nb\tc 2e0',
  'a\tb\t0.5\nb\tc\t2\n',
  'a\t\tb\t\t0.5\nb\t\tc\t\t2\n',
  'a,b,0.5\n,,\nb, c, 2\n',
  'a,\tb,\t0.5\nb,\tc,\t2\n',
  'a;b;0,5;\nb;c;2;\n',
  'a b 0,5\nb c 2\n',
  '"a","b","0.5"\n"b","c","2"\n',
  'sep=;\na;b;0.5\nb;c;2\n',
  'a b 0.5 # first, of two; see below\nb c 2 %second\n',
  'a,b,0.5 # first\nb,c,2, # second\n',
  'source target weight\na b 0.5\nb c 2\n',
  'From Bus,To Bus,km\na,b,0.5\nb,c,2\n',
  'From Bus\tTo Bus\tkm\na\tb\t0.5\nb\tc\t2\n',
])('reads the same two lines from %j', (text) => {
  const { grid, warnings } = read(text);
  expect(linesOf(grid)).toEqual([
    ['1', 'a', 'b'],
    ['2', 'b', 'c'],
  ]);
  expect([0, 1].map((line) => grid.lines.number('weight', line))).toEqual([0.5, 2]);
  expect(warnings).toEqual([]);
});

it.each([
  ['New York,Unit #2\n', ['New York', 'Unit #2']],
  ['New York\tSan José\n', ['New York', 'San José']],
  ['"Paris, TX" "the ""old"" mill"\n', ['Paris, TX', 'the "old" mill']],
  ['a b\nb c\n', ['a', 'b', 'c']],
  ['bus1 bus2\nbus3 bus4\n', ['bus1', 'bus2', 'bus3', 'bus4']],
  ['source a\na sink\n', ['source', 'a', 'sink']],
])('finds the buses of %j', (text, buses) => {
  expect(read(text).grid.buses.ids).toEqual(buses);
});

it.each(['von nach\n1 2\n', 'bus0,bus1\nLyon,Nice\n', 'von nach km\nUlm Bonn 4\n'])(
  'says that it takes the first row of %j for a header',
  (text) => {
    const { grid, warnings } = read(text);
    expect([grid.buses.count, grid.lines.count]).toEqual([2, 1]);
    expect(warnings).toEqual([expect.stringMatching(/^grid:1: took .* for a header/)]);
  },
);

it.each([
  ['1 2\n\n3\n', /^grid:3: expected "from to".* found 1 field: "3"/],
  ['1 2\n2 3 4\n', /^grid:2: this row has 3 fields and the first has 2/],
  ['1 2 5\n2 3\n', /^grid:2: this row has 2 fields and the first has 3/],
  ['1,2\n2,3\n3 4\n', /^grid:3: .* found 1 field/],
  ['# note\nThis is not a grid at all.\n', /^grid:2: .* found 7 fields/],
  ['Call me soon\n', /^grid:1: .* the weight "soon" is not a finite number/],
  ['Well, this is a longer line of plain prose\n', /^grid:1: .* is not a bus id/],
  ['1 2 1e999\n', /^grid:1: .* is not a finite number/],
  ['1;2;1,200\n', /^grid:1: the "," .* decimals or thousands/],
  ['1;2;0,5\n2;3;1.200\n', /^grid:2: the "." .* decimals or thousands/],
  ['1,2\n,3\n', /^grid:2: .* a bus is missing/],
  ['1,2\n#N/A,3\n', /^grid:2: .* "#N\/A" is not a bus id/],
  ['1,2\n2,"3\n', /^grid:2: .* is not a bus id/],
  [`1 2\n2 ${'x'.repeat(257)}\n`, /^grid:2: .* the id is over 256 characters/],
  ['# table\nid,from,to\n1,2,3\n', /^grid:2: an edge list has the columns from, to and weight/],
  ['line,bus0,bus1\n1,2,3\n', /^grid:1: an edge list has the columns/],
  ['to,weight\na,3\n', /^grid:1: an edge list has the columns/],
  [`a b\n${'1 2\n'.repeat(300)}2 a\n`, /^grid:1: "a b" could be a header or a line/],
])('refuses bad list %#', (text, message) => {
  expect(errorMessage(parseEdgeList, text)).toMatch(message);
});

describeWithData('public edge lists', () => {
  it('reads the Western US grid', async () => {
    const grid = await readCompactGrid(sharedPath('grids/graphs/western-us.txt'));
    expect([grid.buses.count, grid.lines.count]).toEqual([4941, 6594]);
  });

  it.each([
    ['entsoe/transformers.csv', '15059'],
    ['rts-gmlc/branch.csv', 'A1'],
  ])('does not take the table %s for one', async (file, firstId) => {
    expect((await readCompactGrid(sharedPath('grids', file))).lines.id(0)).toBe(firstId);
  });
});
