import { expect, it } from 'vitest';
import { attack } from '../../../libs/research/attack/queries.js';
import { correlate } from '../../../libs/research/correlation/correlate.js';
import { fitPowerLaw } from '../../../libs/research/correlation/power-law.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { feederGrid } from '../../../libs/generators/feeders.js';
import { Random } from '../../../libs/graph/random/random.js';
import { gridOf } from '../generators/grids.js';

const radians = (degrees) => (degrees * Math.PI) / 180;
const flat = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
function haversine(a, b) {
  const half = (from, to) => Math.sin(radians(from - to) / 2) ** 2;
  const across = Math.cos(radians(a.lat)) * Math.cos(radians(b.lat)) * half(a.lon, b.lon);
  return 2 * 6371.0088 * Math.asin(Math.sqrt(half(a.lat, b.lat) + across));
}

function placed(buses, place) {
  const grid = feederGrid({ buses });
  const random = new Random(3);
  for (let bus = 0; bus < buses; bus++) grid.buses.assign(bus, place(random, bus));
  return grid;
}

function overAllPairs(grid, bins, distance) {
  const { steps } = attack(grid, { strategy: 'cascading', stopAtLoss: 0.9, top: 1e9 });
  const failed = new Set(steps.map((step) => step.bus));
  const buses = grid.buses.ids
    .map((id, slot) => {
      const { lat, lon, x, y } = grid.buses.attributes(slot);
      return { lat, lon, x, y, failed: failed.has(id) ? 1 : 0 };
    })
    .filter((bus) => (bus.lat ?? bus.x) !== undefined);
  const mean = buses.filter((bus) => bus.failed).length / buses.length;
  const variance = buses.reduce((sum, bus) => sum + (bus.failed - mean) ** 2, 0) / buses.length;
  const sums = bins.map(({ from, to }) => ({ from, to, pairs: 0, total: 0 }));
  buses.forEach((a, i) => {
    for (const b of buses.slice(0, i)) {
      const r = distance(a, b);
      const sum = sums.find(({ from, to }) => from <= r && r < to);
      if (!sum) continue;
      sum.pairs++;
      sum.total += (a.failed - mean) * (b.failed - mean);
    }
  });
  return sums.map(({ pairs, total }) => ({
    pairs,
    correlation: pairs === 0 ? null : expect.closeTo(total / pairs / variance, 9),
  }));
}

const lattice = (random, bus) => (bus % 9 ? { x: random.below(40), y: random.below(40) } : {});
const world = (random) => ({ lat: random.between(-90, 90), lon: random.between(-180, 180) });

it.each([
  ['a demo grid', () => demoGrid({ buses: 3000 }), haversine, {}],
  ['a lattice with gaps and repeats', () => placed(2000, lattice), flat, { minDistance: 1 }],
  ['the whole globe', () => placed(800, world), haversine, { maxDistance: 40_000 }],
])('C(r) on %s agrees with a sum over all pairs', async (_, make, distance, options) => {
  const grid = make();
  const { bins, exact } = await correlate(grid, { ...options, threads: 1 });
  expect(exact).toBe(true);
  expect(bins.filter((bin) => bin.pairs > 0).length).toBeGreaterThan(15);
  expect(bins).toMatchObject(overAllPairs(grid, bins, distance));
});

it('a large grid is sampled in its far bins only, which stay near the exact values', async () => {
  const grid = placed(50_000, (random) => ({ x: random.next(), y: random.next() }));
  // Moving the busier buses east gives a correlation that reaches far.
  for (const { bus } of attack(grid, { strategy: 'cascading', top: 8000 }).steps) {
    const slot = grid.buses.find(bus);
    grid.buses.setNumber('x', slot, 0.8 + 0.2 * grid.buses.number('x', slot));
  }
  const sampled = await correlate(grid, { bins: 8 });
  const exact = await correlate(grid, { bins: 8, exact: true });
  expect([sampled.exact, exact.exact]).toEqual([false, true]);
  expect(sampled.bins[0].pairs).toBe(exact.bins[0].pairs);
  expect(sampled.bins[6].pairs).toBeLessThan(exact.bins[6].pairs / 2);
  expect(exact.bins[6].correlation).toBeGreaterThan(0.1);
  sampled.bins.forEach(({ correlation }, k) => {
    expect(Math.abs(correlation - exact.bins[k].correlation)).toBeLessThan(0.02);
  });
});

it('the fit recovers an exponent, and passes over a noisy tail', () => {
  const bin = (distance, correlation) => ({ from: distance, to: distance, distance, correlation });
  const law = [1, 2, 4, 8].map((r) => bin(r, 0.3 * r ** -1.13));
  expect(fitPowerLaw([bin(0.5, -0.1), ...law, bin(16, -0.01), bin(32, 0.2)])).toEqual({
    gamma: expect.closeTo(1.13, 10),
    amplitude: expect.closeTo(0.3, 10),
    rSquared: expect.closeTo(1, 10),
    bins: 4,
    from: 1,
    to: 8,
  });
  expect(fitPowerLaw(law.slice(0, 2))).toBeNull();
});

it('says why a grid cannot be correlated', async () => {
  await expect(correlate(gridOf('1-2 2-3'))).rejects.toThrow(/no coordinates/);
  await expect(correlate(placed(9, () => ({ x: 1, y: 1 })))).rejects.toThrow(/same coordinates/);
  await expect(correlate(placed(9, world), { loss: 0 })).rejects.toThrow(/removes none/);
  await expect(correlate(placed(9, world), { minDistance: 1e6 })).rejects.toThrow(/must be below/);
});
