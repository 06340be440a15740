import { expect, it } from 'vitest';
import { Grid } from '../../../libs/grid/grid.js';
import { limits } from '../../../libs/grid/limits.js';
import { feederGrid } from '../../../libs/generators/feeders.js';
import { distributions, findIslands } from '../../../libs/research/islands.js';
import { Random } from '../../../libs/graph/random/random.js';
import { linksOf, plainIslands } from '../../support/study-oracles.js';
import { gridOf, tangledGrid } from '../generators/grids.js';

const canonical = (islands) => islands.map((buses) => buses.toSorted().join()).sort();

it.each(['search', 'matrix'])('the %s method finds the islands', (method) => {
  const random = new Random(1);
  for (let round = 0; round < 30; round++) {
    const sparse = Array.from({ length: 5 * round }, () => [random.below(200), random.below(200)]);
    for (const grid of [tangledGrid(random), gridOf(sparse)]) {
      const found = findIslands(grid, { method }).islands.map(({ buses }) => buses);
      expect(canonical(found)).toEqual(canonical(plainIslands(linksOf(grid))));
    }
  }
  expect(findIslands(new Grid(), { method }).islands).toEqual([]);
});

it.each([2, 32, 33, 34, 200])('a path of %i buses closes in ⌈log₂ n⌉ squarings', (count) => {
  const grid = gridOf(Array.from({ length: count - 1 }, (_, i) => [i, i + 1]));
  expect(findIslands(grid, { method: 'matrix', check: true })).toMatchObject({
    squarings: Math.ceil(Math.log2(count)),
    islands: [{ id: '0' }],
  });
});

it('squaring stops once stable, and refuses a grid too large for it', () => {
  expect(findIslands(gridOf('1-2 3-4 5-6 7-8'), { method: 'matrix' }).squarings).toBe(1);
  const large = feederGrid({ buses: limits.matrixBuses + 1 });
  expect(() => findIslands(large, { check: true })).toThrow(/at most 16384 buses/);
});

it('distributions count distinct neighbours of the buses in service', () => {
  const grid = gridOf('1-2 2-1 2-3 4-4 5-6');
  grid.apply({ kind: 'bus', action: 'outage', id: '6' });
  expect(distributions(grid)).toEqual({
    buses: 5,
    links: 2,
    islands: 3,
    degrees: [2, 2, 1].map((buses, degree) => ({ degree, buses })),
    islandSizes: [
      { buses: 1, islands: 2 },
      { buses: 3, islands: 1 },
    ],
  });
});
