import { expect, it } from 'vitest';
import { powerFlow, security } from '../../../../libs/studies/security/queries.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { randomGrid } from '../../../../scripts/bench/powerflow/random-grid.js';
import { change, triangle } from '../../powerflow/grids.js';

function outagesOf(result) {
  return Object.entries({ line: 'lines', bus: 'buses', generator: 'generators' }).flatMap(
    ([kind, list]) =>
      (result[kind] === undefined ? (result[list] ?? []) : [result[kind]]).map((id) => [kind, id]),
  );
}

function addControls(grid, random) {
  for (const id of grid.generators.ids) {
    const bus = grid.generators.bus(grid.generators.find(id));
    const regulatedBus = random.pick(grid.busIds(grid.lines, random.pick(grid.lines.at(bus))));
    if (random.chance(0.15))
      grid.apply(
        change('generator.update', id, { externalGrid: true, vaDeg: random.between(-1, 1) }),
      );
    else if (random.chance(0.3)) grid.apply(change('generator.update', id, { regulatedBus }));
  }
}

const realistic = { distributedSlack: true, reactiveLimits: true };

it.each([
  ['plain', {}, false],
  ['realistic', realistic, false],
  ['remote control and several references', { distributedSlack: true }, true],
])('agrees with a fresh power flow after every kind of contingency: %s', (_, model, controls) => {
  let compared = 0;
  for (let seed = 0; seed < 24; seed++) {
    const random = new Random(seed);
    const grid = randomGrid(seed, 5 + random.below(20), seed % 3 ? 0 : 0.2);
    if (controls) addControls(grid, random);
    triangle({ grid, prefix: 'far', ratingMva: 200 });
    // Some contingencies leave one end of it without supply.
    const [from, to] = ['farB', random.pick(grid.buses.ids.slice(0, -3))];
    if (seed % 2)
      grid.attributes.dcLinks = [{ id: 'dc', from, to, fromMw: 12, toMw: 11, inService: true }];
    const some = ({ ids }, count) => Array.from({ length: count }, () => random.pick(ids));
    const contingencies = Array.from({ length: 12 }, () => ({
      lines: some(grid.lines, 3),
      buses: some(grid.buses, random.below(2)),
      generators: some(grid.generators, random.below(3)),
    }));
    const before = powerFlow(grid, model);
    if (before.islands.some(({ localControl }) => localControl)) continue;
    const broken = new Set(before.violations.map(({ line, bus }) => `${line}/${bus}`));
    const study = security(grid, {
      ...model,
      include: ['lines', 'buses', 'generators'],
      contingencies,
    });
    expect(powerFlow(grid, model)).toEqual(before);
    for (const result of study.contingencies) {
      for (const [kind, id] of outagesOf(result)) grid.apply(change(`${kind}.outage`, id));
      const fresh = powerFlow(grid, model);
      for (const [kind, id] of outagesOf(result)) grid.apply(change(`${kind}.restore`, id));
      expect(result.islands).toBe(fresh.islands.length);
      expect(result.unservedMw).toBeCloseTo(fresh.unservedMw, 5);
      const shortfallMw = fresh.islands.reduce((mw, island) => mw + island.shortfallMw, 0);
      expect(result.shortfallMw).toBeCloseTo(shortfallMw, 5);
      if (result.status === 'diverged') {
        if (fresh.islands.some(({ localControl }) => localControl)) continue;
        expect([fresh.lossesMw, result.minVm, result.maxLoading]).toEqual([null, null, null]);
        continue;
      }
      const known = (rows, name) => rows.map((row) => row[name]).filter((value) => value !== null);
      expect(result.minVm ?? Infinity).toBeCloseTo(Math.min(...known(fresh.buses, 'vm')), 6);
      expect(result.maxLoading ?? 0).toBeCloseTo(Math.max(0, ...known(fresh.lines, 'loading')), 5);
      const name = ({ line, bus }) => `${line}/${bus}`;
      const isNew = (key) => !broken.has(key);
      expect(result.violations.map(name).filter(isNew).sort()).toEqual(
        fresh.violations.map(name).filter(isNew).sort(),
      );
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(1000);
});

it('lists a violation of the base case only where it grows', () => {
  const grid = triangle({ ratingMva: 60 });
  grid.addBus('D', { loadMw: 0.1 });
  grid.addLine('CD', 'C', 'D', { x: 0.1 });
  const { base, contingencies } = security(grid);
  expect(base.violations).toMatchObject([{ kind: 'overload', line: 'AC' }]);
  expect(contingencies.map(({ violations }) => violations.length)).toEqual([1, 1, 0, 0]);
  expect(contingencies[0].violations[0].base).toBe(base.violations[0].value);
  expect(contingencies[0].violations[0].value).toBeCloseTo(100 / 60, 2);
  expect(contingencies[3]).toMatchObject({ line: 'CD', islands: 2, lostMw: 0.1 });
});

it('studies only what conducts, and reports its progress', () => {
  const grid = triangle();
  grid.apply(change('line.outage', 'AB'));
  const steps = [];
  const { contingencies } = security(grid, {}, (...step) => steps.push(step.join('/')));
  expect(contingencies.map(({ line }) => line)).toEqual(['BC', 'AC']);
  expect(steps).toEqual(['1/2', '2/2']);
  const [listed] = security(grid, { contingencies: [{ lines: ['AB'] }] }).contingencies;
  expect(listed).toMatchObject({ name: 'contingency 1', status: 'converged', lostMw: 0 });
});

it.each([
  [{ include: ['line'] }, 'include takes lines, generators, buses, not "line"'],
  [{ include: 'lines' }, 'include must be a list'],
  [{ contingencies: [{ lines: ['AB'] }, { buses: [9] }] }, 'contingency 2: unknown bus 9'],
  [{ contingencies: [{ line: 'AB' }] }, 'unknown field "line"'],
  [{ contingencies: [{ name: 'empty' }] }, 'names no line'],
])('refuses %j', (options, message) => {
  expect(() => security(triangle(), options)).toThrow(message);
});
