import { expect, it } from 'vitest';
import { parseRaw } from '../../../../libs/formats/psse/raw.js';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { powerFlow } from '../../../../libs/studies/security/queries.js';
import { describeWithData, sharedJson, sharedPath } from '../../../support/shared-data.js';
import { attributesOf, linesOf, parsed, errorMessage } from '../fixtures.js';
import { rawCase } from '../samples.js';

it.each([30, 31, 32, 33, 34, 35])('reads version %i', (version) => {
  const { grid, warnings } = parsed(parseRaw, rawCase(version));
  expect(attributesOf(grid.buses, '1')).toMatchObject({ name: 'A, B/C', busType: 'reference' });
  expect(attributesOf(grid.buses, '2')).toMatchObject({
    name: "O'Hare",
    loadMw: 50,
    loadMvar: 20,
    shuntMw: 1,
    shuntMvar: 12,
    area: 2,
    zone: 3,
    vm: 1.01,
    vaDeg: -2,
  });
  expect(attributesOf(grid.buses, '3').loadMw).toBe(0);
  expect(attributesOf(grid.generators, '1')).toMatchObject({
    mw: 50,
    baseMva: 120,
    maxMw: 80,
    minMw: 5,
  });
  expect(linesOf(grid).join(' ')).toBe('1,1,2 2,1,2 3,2,3');
  expect([0, 1, 2].map((line) => grid.lines.inService(line))).toEqual([true, false, true]);
  expect(attributesOf(grid.lines, '1')).toMatchObject({
    circuit: 'B',
    b: 0.02,
    ratingMva: 90,
    emergencyMva: 99,
  });
  expect(attributesOf(grid.lines, '3')).toMatchObject({
    circuit: 'T',
    tap: 1.05,
    shiftDeg: 30,
    x: 0.1,
  });
  expect(grid.attributes.dcLinks).toMatchObject([{ from: '1', to: '3', fromMw: 100, toMw: 99.8 }]);
  expect(grid.loads.ids).toEqual(['2-1', '2-2', '3-1']);
  expect(grid.loads.inService(2)).toBe(false);
  expect(warnings[0]).toBe('grid: not modelled: zone records (1): none on the results');
});

it.each([
  ['per unit', { codes: '1,1,1,0.001,-0.002', z: '0.06,0.08', from: '1.1,0', to: '0.5,0' }],
  [
    'kV, on its own base',
    { codes: '2,2,1,0.001,-0.002', z: '0.03,0.04,50', from: '253,0', to: '57.5,0' },
  ],
  [
    'nominal voltages and losses',
    { codes: '3,3,2,100000,0.004472136', z: '1500000,0.05,50', from: '1.1,230', to: '1,57.5' },
  ],
])('reads one transformer given in %s', (_, transformer) => {
  const { grid } = parsed(parseRaw, rawCase(33, transformer));
  const close = (value) => expect.closeTo(value, 7);
  expect(attributesOf(grid.lines, '3')).toMatchObject({
    tap: close(2.2),
    r: close(0.015),
    x: close(0.02),
    fromG: close(0.001),
    fromB: close(-0.002),
  });
  expect(attributesOf(grid.buses, '2')).toMatchObject({ shuntMw: 1, shuntMvar: 12 });
});

it.each([
  ["2,'1',1,,,40", "2,'1',1,,,4O", 'grid:8:11: field 6 must be a number, not "4O"'],
  ["1,-2,'B", "1,-9,'B", 'grid:16:3: field 2 names the unknown bus "9"'],
  ["'C',115", "'C,115", 'grid:6:3: this quote is not closed'],
  [', 33,', ', 29,', 'version 29 is not supported'],
  ['0, 100', '1, 100', 'a change case'],
  [/1,2,'C'.*/s, '', 'ends in the branch data'],
])('refuses a file in which %s became %s', (before, after, message) => {
  expect(errorMessage(parseRaw, rawCase().replace(before, after))).toContain(message);
});

describeWithData('public RAW files', () => {
  const read = (name) => readCompactGrid(sharedPath('grids/psse', name));
  const expectVoltages = (grid, wanted, vmTolerance, degTolerance) => {
    const { buses, islands } = powerFlow(grid);
    const offset = wanted(islands[0].reference)[1];
    for (const { id, vm, vaDeg } of buses) {
      expect(Math.abs(vm - wanted(id)[0]), id).toBeLessThan(vmTolerance);
      expect(Math.abs(vaDeg + offset - wanted(id)[1]), id).toBeLessThan(degTolerance);
    }
  };

  it.each([
    ['case14.raw', 'case14'],
    ['RTS-GMLC.RAW', 'case_RTS_GMLC'],
  ])("solves %s to MATPOWER's voltages", async (file, name) => {
    const { buses } = sharedJson(`cases/flow/${name}.json`);
    expectVoltages(await read(file), (id) => buses[id], 1e-6, 1e-4);
  });

  it('solves case30.raw to the voltages stored in it', async () => {
    const grid = await read('case30.raw');
    const stored = (id) => ['vm', 'vaDeg'].map((name) => attributesOf(grid.buses, id)[name]);
    expectVoltages(grid, stored, 1e-5, 1e-3);
  });

  it('gives each three-winding transformer a star point', async () => {
    const grid = await read('three_winding_test.raw');
    expect([grid.buses.count, grid.lines.count]).toEqual([8, 15]);
    const out = linesOf(grid).filter((_, line) => !grid.lines.inService(line));
    expect(out.map(([, from]) => from).join()).toBe('1001,1002,1003,1002,1003,1001');
    expect(['4', '5', '6'].map((id) => attributesOf(grid.lines, id).x)).toEqual(
      [0.05, 0.15, 0.15].map((x) => expect.closeTo(x, 12)),
    );
  });
});
