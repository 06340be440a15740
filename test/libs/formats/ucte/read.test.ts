import { expect, it } from 'vitest';
import { attributesOf } from '../fixtures.js';
import { gridReader } from '../samples.js';
import { smallUcte } from './sample.js';

const read = gridReader();
const near = (value) => expect.closeTo(value, 9);
const TRANSFORMER = 'NNORD 11 NNORD 21 1';

it.each(['a.uct', 'a.txt'])('reads %s', async (name) => {
  const { grid, warnings } = await read(name, smallUcte);
  expect([warnings, grid.buses.ids]).toEqual([
    '',
    ['NNORD 11', 'NNORD 12', 'NNORD 21', 'XNO_SU11'],
  ]);
  expect([grid.switches.ids, grid.loads.ids, grid.lines.out]).toEqual([
    ['NNORD 11 NNORD 12 1'],
    ['NNORD 21'],
    1,
  ]);
  expect(attributesOf(grid.generators, 'NNORD 11')).toMatchObject({
    mw: 100,
    maxMw: 300,
    minMvar: -50,
    maxMvar: 80,
    vm: 1.05,
  });
  expect(attributesOf(grid.generators, 'XNO_SU11')).toMatchObject({
    mw: -20,
    injectionType: 'boundary',
  });
  expect(attributesOf(grid.lines, 'NNORD 12 XNO_SU11 1')).toMatchObject({
    name: 'Export',
    x: near(0.01),
    b: near(0.1444),
    toRatingA: 1000,
  });
  expect(attributesOf(grid.lines, TRANSFORMER)).toMatchObject({
    tap: near(1 / 1.1),
    x: near(0.121),
    shiftDeg: near((-2 * Math.atan(0.05) * 180) / Math.PI),
    fromRatingA: 800,
  });
});

it('lets an asymmetrical shifter change the ratio too', async () => {
  const { grid } = await read('a.uct', smallUcte.replace('SYMM', 'ASYM'));
  expect(attributesOf(grid.lines, TRANSFORMER).tap).toBeCloseTo(1 / 1.1 / Math.hypot(1, 0.1), 9);
});

it('says that tables of taps are not used', async () => {
  const { warnings } = await read('a.uct', `${smallUcte}##TT\n${TRANSFORMER}    5 0.0000 150.00\n`);
  expect(warnings).toContain('tables of taps (##TT) (1)');
});

it.each([
  ['2007.05.01', '2031.01.01', /a\.uct:1:1: unknown UCTE-DEF version 2031.01.01; supply/],
  [/^XNO_SU11.*\n/m, '', /a\.uct:14:10: .*unknown node "XNO_SU11"; supply the boundary nodes/],
  ['80.0000 10', '80,0000 10', /a\.uct:7:34: the active load in columns 34-40 must be a number/],
  ['1 0 1.444', '1 5 1.444', /a\.uct:15:21: the status must be one of/],
  ['21 1 2.000', '21 9 2.000', /a\.uct:20:1: unknown transformer/],
])('refuses %s changed to %s', (from, to, message) =>
  expect(read('a.uct', smallUcte.replace(from, to))).rejects.toThrow(message),
);
