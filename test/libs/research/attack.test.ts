import { describe, expect, it } from 'vitest';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { InputError } from '../../../libs/grid/errors.js';
import { fingerprint } from '../../../libs/grid/fingerprint.js';
import { Grid } from '../../../libs/grid/grid.js';
import { attack } from '../../../libs/research/attack/queries.js';
import { strategies } from '../../../libs/research/attack/strategies.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import { describeWithData, sharedJson, sharedPath } from '../../support/shared-data.js';
import { linksOf, plainBetweenness, plainIslands } from '../../support/study-oracles.js';
import { gridOf, tangledGrid } from '../generators/grids.js';

const ALL = 1e9;

function without(links, bus) {
  for (const other of links.get(bus)) links.get(other).delete(bus);
  links.delete(bus);
}

/** The definition, step by step. `fileOrder` lists the ids. */
function plainOrder(grid, strategy, fileOrder) {
  const links = linksOf(grid);
  const degrees = new Map([...links].map(([bus, around]) => [bus, around.size]));
  const initial = strategy === 'degree' ? degrees : plainBetweenness(links);
  const order = [];
  while (links.size > 0) {
    const scores = strategy === 'cascading' ? plainBetweenness(links) : initial;
    const left = fileOrder.filter((bus) => links.has(bus));
    const highest = Math.max(...left.map((bus) => scores.get(bus)));
    order.push(left.find((bus) => scores.get(bus) >= highest * (1 - 1e-9)));
    without(links, order.at(-1));
  }
  return order;
}

function plainLosses(grid, order, countSelf) {
  const links = linksOf(grid);
  const pairs = () =>
    plainIslands(links).reduce((sum, { length: n }) => sum + n * (countSelf ? n : n - 1), 0);
  const whole = pairs();
  return order.map((bus) => (without(links, bus), (whole - pairs()) / whole));
}

describe('an attack', () => {
  it.each(strategies)('by the %s strategy follows the definition on tangled grids', (strategy) => {
    for (let seed = 1; seed <= 25; seed++) {
      const grid = tangledGrid(new Random(seed));
      const countSelf = seed % 2 === 0;
      const before = fingerprint(grid);
      const { steps, removedFor } = attack(grid, { strategy, seed, countSelf, top: ALL });
      const order = steps.map((step) => step.bus);
      const fileOrder = grid.buses.inOrder().map((slot) => grid.buses.id(slot));
      if (strategy === 'random') expect(order.toSorted()).toEqual([...linksOf(grid).keys()].sort());
      else expect(order).toEqual(plainOrder(grid, strategy, fileOrder));
      const losses = plainLosses(grid, order, countSelf);
      expect(steps.map((step) => step.loss)).toEqual(losses);
      for (const level of [0.6, 0.8, 0.9]) {
        const removed = losses.findIndex((loss) => loss >= level) + 1;
        expect(removedFor[level]).toBe(removed / order.length);
      }
      expect(fingerprint(grid)).toBe(before);
    }
  });

  it.each(strategies)('by the %s strategy stops at a count or a loss', (strategy) => {
    const grid = demoGrid({ buses: 120 });
    const { steps } = attack(grid, { strategy, top: ALL });
    const counted = attack(grid, { strategy, top: ALL, stopAfter: 1 });
    expect(counted.steps).toEqual(steps.slice(0, 1));
    expect(counted.removedFor['0.9']).toBeNull();
    const enough = steps.findIndex((step) => step.loss >= 0.8) + 1;
    expect(attack(grid, { strategy, top: ALL, stopAtLoss: 0.8 }).steps).toEqual(
      steps.slice(0, enough),
    );
  });

  it('measures loss from the normal state', () => {
    const grid = gridOf('1-2 2-3 3-4');
    grid.apply({ kind: 'line', action: 'outage', id: '3' });
    const { initialLoss, steps } = attack(grid, { strategy: 'cascading' });
    expect(initialLoss).toBe(0.5);
    expect(steps[0]).toEqual({ bus: '2', loss: 1 });
  });

  it('reports the mean and spread of random runs', () => {
    // On a star of five the hub's place in the order decides: 60% is lost after one step or two.
    const result = attack(gridOf('0-1 0-2 0-3 0-4'), { strategy: 'random', runs: 4000 });
    expect(result.spread['0.6']).toMatchObject({ min: 0.2, max: 0.4 });
    expect(result.removedFor['0.6']).toBeCloseTo(0.36, 2);
    expect(result.spread['0.6'].deviation).toBeCloseTo(0.08, 2);
    expect(result.curve[1].loss).toBeCloseTo(0.52, 1);
  });

  it('loses nothing where nothing is connected', () => {
    const grid = new Grid();
    for (const strategy of strategies) expect(attack(grid, { strategy }).steps).toEqual([]);
    grid.addBus('alone');
    expect(attack(grid, { strategy: 'cascading' })).toMatchObject({
      steps: [{ bus: 'alone', loss: 0 }],
      removedFor: { 0.6: null },
    });
  });

  it('takes a feeder of 100,000 buses apart from the middle', () => {
    const grid = gridOf(Array.from({ length: 100_000 }, (_, i) => [i, i + 1]));
    const { steps } = attack(grid, { strategy: 'cascading', top: 3 });
    // Bus 49999 scores within 4e-10 of the very middle, so they tie and file order decides.
    expect(steps.map((step) => step.bus)).toEqual(['49999', '75000', '24999']);
  });

  it.each([
    [{ strategy: 'worst' }, /strategy must be one of/],
    [undefined, /strategy must be one of/],
    [{ strategy: 'random', runs: 0 }, /runs must be/],
    [{ strategy: 'random', seed: 1.5 }, /seed must be a whole number/],
    [{ strategy: 'degree', runs: 2 }, /only the random strategy/],
    [{ strategy: 'degree', stopAtLoss: 90 }, /stopAtLoss must be a number from 0 to 1/],
    [{ strategy: 'degree', countSelf: 'yes' }, /countSelf/],
  ])('refuses %j', (options, message) => {
    expect(() => attack(gridOf('1-2'), options)).toThrow(InputError);
    expect(() => attack(gridOf('1-2'), options)).toThrow(message);
  });
});

describeWithData('attacks on public grids', () => {
  it.each(['case118', 'feeders', 'western-us'])('match igraph on %s', async (name) => {
    const { grid: path, ...expected } = sharedJson('cases/attack', `${name}.json`);
    const grid = await readCompactGrid(sharedPath(path));
    for (const [strategy, steps] of Object.entries(expected)) {
      expect(attack(grid, { strategy, top: ALL, stopAfter: steps.length }).steps).toEqual(
        steps.map(({ bus, loss }) => ({ bus, loss: expect.closeTo(loss, 10) })),
      );
    }
  });
});
