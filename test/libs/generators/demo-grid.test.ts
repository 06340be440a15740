import { expect, it } from 'vitest';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { InputError } from '../../../libs/grid/errors.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { islandsOf } from './islands.js';

const rows = (table) => table.inOrder().map((slot) => table.attributes(slot));
const total = (table, name) => rows(table).reduce((sum, row) => sum + row[name], 0);

it('makes one supplied island of exactly the size asked for', () => {
  const sizes = [...Array.from({ length: 150 }, (_, step) => 30 + step), 600, 5000];
  for (const buses of sizes) {
    const grid = demoGrid({ buses, seed: buses });
    const loadMw = total(grid.buses, 'loadMw');
    expect(islandsOf(grid).map(({ length }) => length)).toEqual([buses]);
    expect(rows(grid.buses).filter(({ busType }) => busType === 'reference')).toHaveLength(1);
    expect(total(grid.generators, 'mw') / loadMw).toBeCloseTo(1, 1);
    expect(total(grid.generators, 'maxMw')).toBeGreaterThan(1.3 * loadMw);
  }
});

it('is meshed above 33 kV, with radial feeders and open ties below', () => {
  const grid = demoGrid();
  const { buses, lines } = grid;
  const lowestKv = (line) =>
    Math.min(...[0, 1].map((end) => buses.number('kv', lines.bus(line, end))));
  const splits = (line) =>
    islandsOf(grid, (other) => other !== line && grid.conducts(other)).length > 1;
  const closed = lines.inOrder().filter((line) => lines.inService(line));
  const open = lines.inOrder().filter((line) => !lines.inService(line));
  const feederLines = closed.filter((line) => buses.number('kv', lines.bus(line, 0)) === 33);

  expect(closed.filter((line) => lowestKv(line) > 33).filter(splits)).toEqual([]);
  expect(feederLines.length).toBeGreaterThan(300);
  expect(feederLines.filter((line) => !splits(line))).toEqual([]);
  expect(new Set(open.map(lowestKv))).toEqual(new Set([33]));
  expect(lines.outages).toBe(0);
});

it('names and places every bus, and gives every line its data', () => {
  const grid = demoGrid();
  expect(grid.buses.count).toBe(600);
  expect(new Set(rows(grid.buses).map(({ name }) => name)).size).toBe(600);
  expect(new Set(rows(grid.buses).map(({ lat, lon }) => `${lat} ${lon}`)).size).toBe(600);
  expect(rows(grid.lines).filter(({ r, x, ratingMva }) => !(r > 0 && x > r && ratingMva))).toEqual(
    [],
  );
});

it('follows its seed', () => {
  const json = (seed) => toNativeJson(demoGrid({ seed }));
  expect(json(3)).toBe(json(3));
  expect(json(3)).not.toBe(json(4));
});

it.each([29, 60.5, 100_001])('refuses %d buses', (buses) => {
  expect(() => demoGrid({ buses })).toThrow(InputError);
});
