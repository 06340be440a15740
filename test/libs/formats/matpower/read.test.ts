import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseMatpower } from '../../../../libs/formats/matpower/read.js';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { limits } from '../../../../libs/grid/limits.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import { attributesOf, linesOf, parsed, errorMessage, smallCase } from '../fixtures.js';

const read = (text) => parsed(parseMatpower, text);
const dcLine = (row) => `mpc.dcline = [\n${row} 1 1 0 100 -9 9 -9 9 1 0.02\n];\n`;
const edit = (before, after) => smallCase.replace(before, after);

// prettier-ignore
it('keeps the electrical data under its names', () => {
  const { grid, warnings } = read(smallCase);
  expect(warnings).toEqual([]);
  expect(grid.attributes).toEqual({ name: 'small', baseMva: 100 });
  expect(linesOf(grid)).toEqual([['1', '10', '20'], ['2', '35', '20'], ['3', '35', '40']]);
  expect(attributesOf(grid.buses, '10').busType).toBe('reference');
  expect(attributesOf(grid.buses, '20')).toEqual({
    busType: 'pv', loadMw: 50, loadMvar: 10, shuntMw: 1, shuntMvar: -2, area: 2, vm: 1,
    vaDeg: -3.5, kv: 230, zone: 3, maxVm: 1.05, minVm: 0.95,
  });
  expect(attributesOf(grid.lines, '1')).toEqual({
    r: 0.01, x: 0.1, b: 0.02, ratingMva: 250, shortTermMva: 260, emergencyMva: 270, tap: 0,
    shiftDeg: 0,
  });
  expect(attributesOf(grid.lines, '2')).toMatchObject({ tap: 0.98, shiftDeg: -2 });
  expect(attributesOf(grid.generators, '2')).toEqual({
    mw: 30, mvar: 0, maxMvar: 40, minMvar: -25, vm: 1.01, baseMva: 60, maxMw: 80, minMw: 10,
  });
});

it('takes what is switched off as normally open, not as an outage', () => {
  const { buses, lines, generators } = read(smallCase).grid;
  expect([buses.status[3], lines.status[2], generators.status[1]]).toEqual([0, 0, 0]);
  expect([buses.out, lines.out, generators.out]).toEqual([1, 1, 1]);
});

it('turns infinite limits into none', () => {
  const { grid } = read(smallCase);
  const { maxMvar, minMvar, maxMw } = attributesOf(grid.generators, '1');
  expect([maxMvar, minMvar, maxMw]).toEqual([undefined, undefined, limits.megawatts]);
  expect(attributesOf(grid.lines, '3').ratingMva).toBe(0);
});

it('lets a reference bus supply its island whatever its capacity', () => {
  expect(attributesOf(read(smallCase).grid.generators, '1').externalGrid).toBeUndefined();
  const { grid } = read(smallCase.replace('100 1 Inf 0', '100 1 0 0'));
  expect(grid.isSource(0)).toBe(true);
});

it('lets two reference buses of one island each hold their angle', () => {
  const { grid } = read(smallCase.replace('20 2 50', '20 3 50').replace('60 0 80', '60 1 80'));
  expect(['1', '2'].map((id) => attributesOf(grid.generators, id))).toMatchObject([
    { externalGrid: true, vaDeg: 0 },
    { externalGrid: true, vaDeg: -3.5 },
  ]);
});

it('says that a DC line holds no voltage', () => {
  expect(read(smallCase + dcLine('10 35 1 50 0 3 4')).warnings[0]).toMatch(/VF and VT \(1\)/);
});

it('reads a DC link as injections, less its losses', () => {
  const { grid } = read(smallCase + dcLine('10 35 1 50 0 3 4'));
  expect(grid.lines.count).toBe(3);
  expect(grid.attributes.dcLinks).toEqual([
    {
      id: '1',
      from: '10',
      to: '35',
      inService: true,
      fromMw: 50,
      toMw: 48,
      fromMvar: 3,
      toMvar: 4,
    },
  ]);
});

it('reads names, and warns of what it does not use', () => {
  const extra = `mpc.bus_name = {'A '; 'B'; 'C'; 'D'};\nmpc.genfuel = {'coal'};\nmpc.if.map = 1;`;
  const { grid, warnings } = read(smallCase + extra);
  expect(attributesOf(grid.buses, '10').name).toBe('A');
  expect(warnings).toEqual([
    expect.stringMatching(/^grid:20: mpc.genfuel is not used/),
    expect.stringMatching(/not modelled: mpc.if \(1\)/),
  ]);
});

it.each([
  ['another name for the struct', smallCase.replaceAll('mpc', 'net')],
  ['version 1', smallCase.replaceAll('mpc.', '').replace('mpc', '[baseMVA, bus, gen, branch]')],
])('reads %s', (_, text) => {
  expect(linesOf(read(text).grid)).toEqual(linesOf(read(smallCase).grid));
});

it.each([
  [edit('35 40 0.02', '35 41 0.02'), /^grid:17: line "3": unknown bus "41"/],
  [edit('20 30 0', '21 30 0'), /^grid:12: generator "2": unknown bus "21"/],
  [edit('40 4 0', '20 4 0'), /^grid:8: bus "20": the id is already in use/],
  [edit('40 4 0', '40.5 4 0'), /^grid:8: a bus number must be a whole number/],
  [edit('40 4 0', '40 5 0'), /^grid:8: bus "40": the type must be 1, 2, 3 or 4/],
  [edit('70.5 20', '70.5'), /^grid:7: this row has 12 columns where others have 13/],
  [edit('70.5', 'NaN'), /^grid:7: bus "35": loadMw must be a finite number, not NaN \(column 3/],
  [edit('70.5', '1e7'), /^grid:7: bus "35": loadMw must be at most 1000000/],
  [edit('0.05', 'Inf'), /^grid:16: line "2": x must be a finite number/],
  [edit('40 -25', '-Inf -25'), /^grid:12: generator "2": maxMvar must be a finite number/],
  [edit('-2 1 -360', '-2 NaN -360'), /^grid:16: the status must be a number/],
  [edit('= 100', '= 0'), /^grid:3: mpc.baseMVA must be a positive number/],
  [edit('mpc.baseMVA = 100;', ''), /^grid: mpc.baseMVA is missing/],
  [edit('mpc.branch', 'mpc.lines'), /^grid: mpc.branch is missing/],
  [`${smallCase}mpc.gen = [10 1 2];`, /^grid:19: mpc.gen needs at least 10 columns, but has 3/],
  [`${smallCase}mpc.bus = 'none';`, /^grid:19: mpc.bus must be a matrix/],
  [`${smallCase}mpc.bus = mpc.bus([1 2 4], :);`, /^grid:16: line "2": unknown bus "35"/],
  [`${smallCase}mpc = scale_load(2, mpc);`, /^grid:19: unknown variable or function "scale_load"/],
  [smallCase + dcLine('10 36 1 50 0 3 4'), /^grid:20: DC link "1": unknown bus "36"/],
  [smallCase + dcLine('10 35 1 NaN 0 3 4'), /^grid:20: DC link "1": its flows/],
  ['x = 1;', /^grid: not a MATPOWER case/],
])('refuses bad case %#', (text, message) => {
  expect(errorMessage(parseMatpower, text)).toMatch(message);
});

describeWithData('the MATPOWER library', () => {
  const load = (name) => readCompactGrid(sharedPath('grids/matpower', `${name}.m`));
  const total = (grid, name) => grid.buses.columns.get(name).reduce((sum, value) => sum + value);
  const counts = {
    case14: [14, 20, 5],
    case16ci: [16, 16, 3],
    case30: [30, 41, 6],
    case33bw: [33, 37, 1],
    case118: [118, 186, 54],
    case141: [141, 140, 1],
    case300: [300, 411, 69],
    case533mt_hi: [533, 577, 1],
    case1354pegase: [1354, 1991, 260],
    case2383wp: [2383, 2896, 327],
    case3375wp: [3374, 4161, 596],
    case9241pegase: [9241, 16049, 1445],
    case_ACTIVSg200: [200, 245, 49],
    case_ACTIVSg2000: [2000, 3206, 544],
    case_RTS_GMLC: [73, 120, 158],
  };

  it('reads every case', async () => {
    const found = {};
    for (const file of readdirSync(sharedPath('grids/matpower'))) {
      const { attributes, buses, lines, generators } = await load(file.slice(0, -2));
      found[attributes.name] = [buses.count, lines.count, generators.count];
    }
    expect(found).toMatchObject(counts);
  });

  it('converts the ohms and kilowatts of case33bw', async () => {
    const grid = await load('case33bw');
    // Baran and Wu's feeder: 3,715 kW, 2,300 kvar and five ties; 12.66 kV on 10 MVA is 16.02756 Ω.
    expect(total(grid, 'loadMw')).toBeCloseTo(3.715, 12);
    expect(total(grid, 'loadMvar')).toBeCloseTo(2.3, 12);
    expect(grid.lines.out).toBe(5);
    expect(attributesOf(grid.lines, '1').r).toBeCloseTo(0.0922 / 16.02756, 12);
    expect(attributesOf(grid.lines, '2').x).toBeCloseTo(0.2511 / 16.02756, 12);
  });

  it('splits the kVA of case141 by its power factor', async () => {
    const { loadMw, loadMvar } = attributesOf((await load('case141')).buses, '8');
    expect(loadMw).toBeCloseTo(0.075 * 0.85, 12);
    expect(loadMvar).toBeCloseTo(0.075 * Math.sqrt(1 - 0.85 ** 2), 12);
  });

  it('works out the arithmetic in the cells of case533mt_hi', async () => {
    const grid = await load('case533mt_hi');
    expect(grid.attributes.baseMva).toBe(50 / 3);
    expect(attributesOf(grid.buses, '1').kv).toBeCloseTo(77.94228634, 7);
    expect(attributesOf(grid.generators, '1')).toMatchObject({ maxMvar: 50 / 3, minMvar: -50 / 3 });
  });

  it('reads RTS-GMLC with its names and its DC link', async () => {
    const grid = await load('case_RTS_GMLC');
    expect(total(grid, 'loadMw')).toBe(8550);
    expect(attributesOf(grid.buses, '101').name).toBe('ABEL');
    expect(grid.attributes.dcLinks).toMatchObject([{ from: '113', to: '316', inService: true }]);
  });
});
