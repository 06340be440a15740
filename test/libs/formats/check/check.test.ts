import { expect, it } from 'vitest';
import { checkGrid } from '../../../../libs/formats/check/check.js';
import { checkText, shortCheck } from '../../../../libs/formats/check/text.js';
import { checkGrid as checkFile } from '../../../../libs/formats/library.js';
import { parseMatpower } from '../../../../libs/formats/matpower/read.js';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { keepReading, recordReading } from '../../../../libs/formats/reading.js';
import { fromSerializedGraph, toSerializedGraph } from '../../../../libs/grid/serialized-graph.js';
import { change } from '../../powerflow/grids.js';
import { parsed, scratchFiles } from '../fixtures.js';
import { rawCase } from '../samples.js';

const write = scratchFiles();
const sound = `mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 110 1 1.1 0.9; 2 1 30 5 0 0 1 1 0 110 1 1.1 0.9; 3 1 20 5 0 0 1 1 0 110 1 1.1 0.9];
mpc.gen = [1 50 0 90 -90 1.02 100 1 200 0];
mpc.branch = [1 2 0.01 0.1 0 100 120 0 0 0 1; 2 3 0.01 0.1 0 100 120 0 0 0 1];
define_constants;\n`;
const gridWith = (edit) => parsed(parseMatpower, sound + edit).grid;
const found = ({ problems, unmonitored }) =>
  [...problems, ...unmonitored].map(({ code, examples }) =>
    [code, ...examples.map(({ id }) => id)].join(' '),
  );

it.each([
  ['', []],
  ['mpc.gen(1, GEN_STATUS) = 0', ['no-source']],
  ['mpc.branch(2, BR_STATUS) = 0', ['load-without-path 3']],
  ['mpc.branch = mpc.branch(1, :); mpc.bus(3, PD) = 0', ['isolated-bus 3']],
  ['mpc.bus(2, PD) = 30000', ['short-of-capacity 1', 'implausible-load 2']],
  ['mpc.branch(2, [BR_R BR_X]) = 0', ['no-impedance 2']],
  ['mpc.branch(:, BR_X) = 12', ['high-impedance 1 2']],
  [
    'mpc.branch(1, [BR_R TAP RATE_B]) = [-1 11 50]',
    ['negative-resistance 1', 'implausible-tap 1', 'ratings-out-of-order 1'],
  ],
  ['mpc.bus(1, [VMAX VMIN]) = [121 99]', ['implausible-voltage-limits 1']],
  [
    'mpc.gen(1, [PG VG QMIN]) = [300 110 95]',
    ['implausible-set-point 1', 'over-capacity 1', 'crossed-limits 1'],
  ],
  ['mpc.branch(:, [RATE_A RATE_B]) = [0 0; 9900 0]', ['no-rating 1 2']],
  ['mpc.bus(2, [VMAX VMIN]) = 0', ['no-voltage-limits 2']],
  ['mpc.gen = []; mpc.bus(:, PD) = 0', ['no-generators', 'no-load']],
])('finds after "%s" %j', (edit, findings) => {
  expect(found(checkGrid(gridWith(edit)))).toEqual(findings);
});

it('does not take an outage for a fault of the model', () => {
  const grid = gridWith('');
  grid.apply({ kind: 'line', action: 'outage', id: '1' });
  expect([found(checkGrid(grid)), shortCheck(checkGrid(grid))]).toEqual([[], []]);
});

it.each([
  [{ fromRatingA: 1300 }, { amperes: 500 }, true],
  [{ fromRatingA: 1300 }, { amperes: 1500 }, false],
  [{ fromRatingA: 1300 }, { amperes: 500, end: 'to' }, false],
  [{}, { amperes: 500 }, true],
  [{}, { amperes: 524.8 }, false],
  [{ toRatingMva: 40 }, { mva: 50 }, false],
])('compares the permanent limit %o with the temporary one %o', (permanent, limit, isLow) => {
  const grid = gridWith('');
  const temporaryLimits = [{ ...limit, seconds: 600 }];
  grid.apply(change('line.update', '1', { ...permanent, temporaryLimits }));
  expect(found(checkGrid(grid))).toEqual(isLow ? ['ratings-out-of-order 1'] : []);
});

it('tells what the reader left out, with the effect', async () => {
  const check = await checkFile(write('a.raw', rawCase()));
  expect(check).toMatchObject({
    format: 'PSS/E RAW 33',
    counts: { lines: 2, transformers2: 1, loads: 3, loadMw: 149, substations: null },
    model: { buses: 3, lines: 3, dcLinks: 1, loadMw: 50 },
  });
  expect(checkText(check)).toMatch(/switched shunts, .* \(1\)\n +they do not step/);
  expect(shortCheck(check).join()).toContain(
    'cannot be monitored: buses without voltage limits (3)',
  );
});

it('keeps what the reader told with the grid, within a bound', async () => {
  const grid = await readCompactGrid(write('a.raw', rawCase()));
  const stored = () => (keepReading(grid), checkGrid(fromSerializedGraph(toSerializedGraph(grid))));
  expect(stored()).toEqual(checkGrid(grid));
  recordReading(grid, { notes: Array(1000).fill('x'.repeat(500)) });
  expect(stored().notes.at(-1)).toMatch(/^9\d\d more remarks/);
  expect(stored().simplified).toEqual(checkGrid(grid).simplified);
});
