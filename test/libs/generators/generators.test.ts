import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { fingerprint } from '../../../libs/grid/fingerprint.js';
import { attack } from '../../../libs/research/attack/queries.js';
import { distributions } from '../../../libs/research/islands.js';
import {
  BUSES_BY_DEGREE,
  COMPONENTS_BY_SIZE,
} from '../../../libs/generators/lebanon-histograms.js';
import { lebanonGrid } from '../../../libs/generators/lebanon.js';
import { lognormalGrid } from '../../../libs/generators/lognormal.js';
import { describeWithData, sharedPath } from '../../support/shared-data.js';

const asHistogram = (rows) => Object.fromEntries(rows.map(Object.values));

describe('the Lebanese stand-in', () => {
  let grid;
  beforeAll(() => void (grid = lebanonGrid({ seed: 7 })), 120_000);

  it('is a labelled forest that matches both histograms', () => {
    const { degrees, islandSizes, ...totals } = distributions(grid);
    expect(totals).toEqual({ buses: 878_969, links: 679_965, islands: 199_004 });
    expect(grid.lines.count).toBe(679_965);
    expect(asHistogram(degrees)).toEqual(BUSES_BY_DEGREE);
    expect(asHistogram(islandSizes)).toEqual(COMPONENTS_BY_SIZE);
    expect(grid.attributes.description).toMatch(/stand-in/);
    expect(grid.buses.number('lat', 878_968)).toBeGreaterThan(33);
  });

  it.each([
    ['cascading', 4.3, 14.6],
    ['betweenness', 11.6, 27.8],
  ])('lands within a point of the published %s row', (strategy, for60, for80) => {
    const { removedFor } = attack(grid, { strategy, countSelf: true });
    expect(Math.abs(100 * removedFor['0.6'] - for60)).toBeLessThan(1);
    expect(Math.abs(100 * removedFor['0.8'] - for80)).toBeLessThan(1);
  });

  it('repeats itself in each copy', () => {
    const { buses, lines } = lebanonGrid({ seed: 7, copies: 2 });
    expect([buses.count, lines.count]).toEqual([2 * 878_969, 2 * 679_965]);
    const differs = (line) =>
      lines.bus(line) !== grid.lines.bus(line) ||
      lines.bus(line + 679_965) !== grid.lines.bus(line) + 878_969;
    expect(grid.lines.inOrder().some(differs)).toBe(false);
    expect(() => lebanonGrid({ copies: 0 })).toThrow(/copies must be/);
  });
});

describeWithData('the embedded histograms', () => {
  it.each([
    ['degrees.csv', BUSES_BY_DEGREE],
    ['component-sizes.csv', COMPONENTS_BY_SIZE],
  ])('are those of %s', (file, histogram) => {
    const rows = readFileSync(sharedPath('grids/lebanon', file), 'utf8').trim().split(/\s+/);
    expect(asHistogram(rows.slice(1).map((row) => row.split(',').map(Number)))).toEqual(histogram);
  });
});

describe('a log-normal graph', () => {
  it('has the out-degrees asked for, without loops or repeats', () => {
    const { lines } = lognormalGrid({ buses: 2000, mu: 3, sigma: 0.5 });
    const reached = Array.from({ length: 2000 }, (_, bus) => new Set([bus]));
    for (const line of lines.inOrder()) reached[lines.bus(line, 0)].add(lines.bus(line, 1));
    expect(reached.reduce((sum, { size }) => sum + size - 1, 0)).toBe(lines.count);
    const mean = (of) => reached.reduce((sum, { size }) => sum + of(Math.log(size - 1)), 0) / 2000;
    expect(mean((log) => log)).toBeCloseTo(3, 1);
    expect(Math.sqrt(mean((log) => (log - 3) ** 2))).toBeCloseTo(0.5, 1);
  });

  it('follows its seed, and refuses to outgrow the limits', () => {
    const print = (seed) => fingerprint(lognormalGrid({ buses: 30, mu: 1, seed }));
    expect(print(1)).toBe(print(1));
    expect(print(1)).not.toBe(print(2));
    expect(() => lognormalGrid({ mu: 15 })).toThrow(/over the limit/);
  });
});
