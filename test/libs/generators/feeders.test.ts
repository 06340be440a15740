import { expect, it } from 'vitest';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { InputError } from '../../../libs/grid/errors.js';
import { feederGrid } from '../../../libs/generators/feeders.js';
import { islandsOf } from './islands.js';

it('makes exactly the buses asked for, in trees of at least two', () => {
  for (let buses = 2; buses < 200; buses++) {
    const grid = feederGrid({ buses, seed: buses });
    const islands = islandsOf(grid);
    expect([grid.buses.count, grid.generators.count]).toEqual([buses, 0]);
    expect(grid.lines.count).toBe(buses - islands.length);
    expect(Math.min(...islands.map(({ length }) => length))).toBeGreaterThanOrEqual(2);
  }
});

it('averages 4.5 buses a feeder', () => {
  expect(20_000 / islandsOf(feederGrid({ buses: 20_000 })).length).toBeCloseTo(4.5, 1);
});

it('gives each feeder a generator at its root that covers the loads on the rest', () => {
  const grid = feederGrid({ buses: 500, loads: true });
  const islands = islandsOf(grid);
  expect(islands).toEqual(islandsOf(feederGrid({ buses: 500 })));
  expect(grid.generators.count).toBe(islands.length);
  islands.forEach(([root, ...rest], generator) => {
    const loads = rest.map((bus) => grid.buses.number('loadMw', bus, 0));
    expect(grid.generators.bus(generator)).toBe(root);
    expect(Math.min(...loads)).toBeGreaterThan(0);
    expect(grid.capacityMw(generator)).toBeGreaterThan(loads.reduce((sum, mw) => sum + mw));
  });
});

it('follows its seed', () => {
  const json = (seed) => toNativeJson(feederGrid({ buses: 100, seed, loads: true }));
  expect(json(3)).toBe(json(3));
  expect(json(3)).not.toBe(json(4));
});

it.each([1, 2.5, NaN, 1e9])('refuses %d buses', (buses) => {
  expect(() => feederGrid({ buses })).toThrow(InputError);
});
