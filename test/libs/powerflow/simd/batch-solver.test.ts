import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { planSecurity, SecurityAnalysis } from '../../../../libs/studies/security/security.js';
import { randomGrid } from '../../../../scripts/bench/powerflow/random-grid.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import { change } from '../grids.js';

const realistic = { distributedSlack: true, reactiveLimits: true, rating: 'short-term' };
const include = ['lines', 'generators', 'buses'];

function solve(grid, options, method, stride = 1) {
  const { cases, settings } = planSecurity(grid, options);
  const analysis = new SecurityAnalysis(grid, settings, method);
  const results = analysis.runAll(cases.filter((_, k) => k % stride === 0));
  return { results, ...analysis.counts };
}

const byName = (violations) =>
  new Map(violations.map(({ line, bus, value }) => [`${line}/${bus}`, value]));

/** Returns how many of the contingencies that have a solution the kernel took, and their number. */
function compare(grid, options, { quick = false, stride = 1 } = {}) {
  const ours = solve(grid, options, { quick }, stride);
  const oracle = solve(grid, options, { scalar: true }, stride);
  expect(oracle.kernel).toBe(0);
  const solved = oracle.results.filter(({ status }) => status === 'converged');
  const wrong = oracle.results.flatMap((expected, k) => {
    const result = ours.results[k];
    const [found, listed] = [byName(result.violations), byName(expected.violations)];
    const near = (name, within) => Math.abs((result[name] ?? 0) - (expected[name] ?? 0)) <= within;
    const within = quick && listed.size === 0 ? 1e-3 : 1e-5;
    const agrees =
      ['status', 'islands'].every((name) => result[name] === expected[name]) &&
      ['lostMw', 'unservedMw', 'shortfallMw'].every((name) => near(name, 1e-5)) &&
      near('maxLoading', within) &&
      near('minVm', within / 10) &&
      near('slackExcessMw', 1e-3) &&
      found.size === listed.size &&
      [...listed].every(([name, value]) => Math.abs(found.get(name) - value) < 1e-5);
    return agrees ? [] : [{ result, expected }];
  });
  expect(wrong.slice(0, 1)).toEqual([]);
  return [ours.kernel, solved.length];
}

const update = (grid, kind, id, attributes) => grid.apply(change(`${kind}.update`, id, attributes));

/** With enough lines that most outages have a solution. */
function meshedGrid(random, seed, ties) {
  const grid = randomGrid(seed, 44 + random.below(20), ties);
  for (const id of [...grid.lines.ids]) {
    const isTie = grid.lines.number('x', grid.lines.find(id)) === 0;
    if (isTie) update(grid, 'line', id, { ratingMva: 0 });
    else if (random.chance(0.3)) update(grid, 'line', id, { shortTermMva: 80 });
    else if (random.chance(0.2)) update(grid, 'line', id, { toRatingA: 300, fromB: 0.01 });
  }
  // Where nearly all are at a limit the kernel declines, which reactive-limits.test.ts covers.
  for (const id of grid.generators.ids.filter((_, k) => k % 3 === 0)) {
    update(grid, 'generator', id, { minMvar: -60, maxMvar: 60 });
  }
  for (const id of grid.buses.ids) update(grid, 'bus', id, { kv: 110 });
  for (let k = 0; k < 20; k++) {
    const [from, to] = [random.pick(grid.buses.ids), random.pick(grid.buses.ids)];
    if (from !== to) grid.addLine(`m${k}`, from, to, { r: 0.01, x: 0.06, ratingMva: 60 });
    grid.addLoad(`d${k}`, from, { mw: random.between(0, 3), mvar: random.between(0, 1) });
  }
  grid.apply(change('line.outage', grid.lines.ids.at(-1), { openEnd: 'to' }));
  return grid;
}

function addRemoteControl(grid, random) {
  const { generators, lines, buses } = grid;
  const regulated = [];
  for (const id of generators.ids.slice(2)) {
    const bus = generators.bus(generators.find(id));
    const around = lines.at(bus).flatMap((line) => lines.places(line));
    const free = around.filter((far) => generators.at(far).length === 0);
    if (free.length === 0 || generators.at(bus).length > 1 || random.chance(0.3)) continue;
    const shared = free.find((far) => regulated.includes(far));
    regulated.push(shared ?? random.pick(free));
    update(grid, 'generator', id, { regulatedBus: buses.id(regulated.at(-1)), vm: 1.01 });
    if (shared !== undefined || random.chance(0.5)) continue;
    // A second station that holds the same bus.
    grid.addBus(`s${id}`, { busType: 'pv' });
    grid.addLine(`s${id}`, `s${id}`, buses.id(regulated.at(-1)), { x: 0.08 });
    const unit = { mw: 5, maxMw: 20, minMvar: -4, maxMvar: random.between(3, 12), vm: 1.01 };
    grid.addGenerator(`s${id}`, `s${id}`, { ...unit, regulatedBus: buses.id(regulated.at(-1)) });
  }
}

function addReferences(grid, random) {
  for (const id of [grid.generators.ids[0], ...grid.generators.ids.slice(-2)]) {
    update(grid, 'generator', id, { externalGrid: true, vaDeg: random.between(-1, 1) });
  }
}

const nothing = () => {};

it.each([
  ['the plain model', {}, nothing, false],
  ['a shared slack', { distributedSlack: true }, nothing, false],
  ['the realistic model', realistic, nothing, false],
  ['remote control', {}, addRemoteControl, false],
  ['remote control with limits', realistic, addRemoteControl, false],
  ['several references', realistic, addReferences, false],
  ['an early stop', { ...realistic, loadingLimit: 1.3 }, nothing, true],
])('agrees with the scalar solver, and takes most cases: %s', (_, model, equip, quick) => {
  let [taken, solved] = [0, 0];
  for (let seed = 0; seed < 3; seed++) {
    const random = new Random(seed);
    const grid = meshedGrid(random, seed, seed % 2 ? 0 : 0.04);
    equip(grid, random);
    const some = ({ ids }, count) => Array.from({ length: count }, () => random.pick(ids));
    const contingencies = Array.from({ length: 20 }, () => ({
      lines: some(grid.lines, 1 + random.below(3)),
      generators: some(grid.generators, random.below(3)),
      loads: some(grid.loads, random.below(3)),
    }));
    const counts = compare(grid, { ...model, include, contingencies }, { quick });
    taken += counts[0];
    solved += counts[1];
  }
  expect(solved).toBeGreaterThan(450);
  expect(taken / solved).toBeGreaterThan(0.8);
});

it('gives a contingency the same numbers whatever runs beside it', () => {
  const grid = meshedGrid(new Random(1), 1, 0);
  const options = { ...realistic, include };
  const all = solve(grid, options, {}).results;
  expect(solve(grid, options, {}, 3).results).toEqual(all.filter((_, k) => k % 3 === 0));
});

describeWithData('the kernel on public grids', () => {
  it('takes most fault zones, and agrees with solving each as a new case', async () => {
    const grid = await readCompactGrid(sharedPath('grids', 'cgmes', 'svedala-30.zip'), {
      warn() {},
    });
    const [taken, solved] = compare(grid, { distributedSlack: true });
    expect(taken / solved).toBeGreaterThan(0.6);
  });

  it.each([
    ['case1354pegase', {}, false],
    ['case1354pegase', realistic, true],
    ['case_ACTIVSg2000', realistic, false],
    // A third of its generators have no reactive range.
    ['case2383wp', realistic, true],
  ])('agrees with the scalar solver on %s with %j', async (name, model, quick) => {
    const grid = await readCompactGrid(sharedPath('grids', 'matpower', `${name}.m`));
    const options = { ...model, include: ['lines', 'generators'] };
    const [taken, solved] = compare(grid, options, { quick, stride: 41 });
    expect(taken / solved).toBeGreaterThan(0.95);
  });
});
