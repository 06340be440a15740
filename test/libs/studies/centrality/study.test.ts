import { describe, expect, it } from 'vitest';
import { CentralityStudy } from '../../../../libs/studies/centrality/study.js';
import { Grid } from '../../../../libs/grid/grid.js';
import { Random } from '../../../../libs/graph/random/random.js';
import {
  linksOf,
  plainBetweenness,
  plainConnectivity,
  plainIslands,
  plainLossPairs,
  plainPageRank,
  slotsOf,
} from '../../../support/study-oracles.js';
import { meshPairs, randomPairs, worstError } from '../../graph/sample-graphs.js';
import { LiveGrid } from '../../../../libs/studies/live-grid.js';

function studied(grid, options?) {
  const live = new LiveGrid(grid);
  const study = live.attach((view) => new CentralityStudy(view, options));
  return Object.assign(study, { apply: (change) => live.apply(change) });
}

function install(grid, count, pairs, prefix = '') {
  const slots = Array.from({ length: count }, (_, v) => grid.addBus(prefix + v));
  pairs.forEach(([a, b], line) => grid.addLine(prefix + line, prefix + a, prefix + b));
  return slots;
}

function gridOf(count, pairs) {
  const grid = new Grid();
  install(grid, count, pairs);
  return grid;
}

/** Runs the study and returns `[incremental, full]` by phase. */
function run(study) {
  const paths = {};
  study.run(({ study: name, incremental, full }) => (paths[name] = [incremental, full]));
  return paths;
}

function columns(study, table, rowsPerPart?) {
  const parts = [...study.report(rowsPerPart)].flatMap((part) => part[table] ?? []);
  const names = Object.keys(parts[0] ?? {});
  return Object.fromEntries(names.map((name) => [name, parts.flatMap((part) => part[name])]));
}

function expectCentralities(study, grid, note?) {
  const links = linksOf(grid);
  const { id, betweenness, rankMass } = columns(study, 'buses');
  const byRow = (values) => id.map((bus) => values.get(bus) ?? 0);
  const linked = [...links.values()].filter((around) => around.size > 0).length;
  const ranks = rankMass.map((mass) => mass / (linked + 0.15 * (links.size - linked)));
  expect(worstError(betweenness, byRow(plainBetweenness(links))), note).toBeLessThan(1e-9);
  expect(worstError(ranks, byRow(plainPageRank(links))), note).toBeLessThan(1e-9);
}

function expectOracles(study, grid, note?) {
  const links = linksOf(grid);
  const connectivity = plainConnectivity(links);
  const orderOf = (id) => grid.buses.order[grid.buses.find(id)];
  const islandOf = new Map();
  for (const ids of plainIslands(links)) {
    ids.sort((a, b) => orderOf(a) - orderOf(b));
    for (const id of ids) islandOf.set(id, ids[0]);
  }
  const rows = (kind) => {
    const table = grid.table(kind);
    const slots = slotsOf(table);
    return {
      id: slots.map((slot) => table.id(slot)),
      order: slots.map((slot) => table.order[slot]),
      inService: slots.map((slot) => table.inService(slot)),
      lossPairs: slots.map((slot) => plainLossPairs(grid, { [kind]: slot }, connectivity)),
    };
  };
  const buses = rows('bus');
  expect(columns(study, 'buses', 17), note).toMatchObject({
    ...buses,
    island: buses.id.map((id) => islandOf.get(id) ?? null),
    degree: buses.id.map((id) => links.get(id)?.size ?? 0),
  });
  expect(columns(study, 'lines', 17), note).toEqual(rows('line'));
  expectCentralities(study, grid, note);
}

function randomChange(random, grid, newId) {
  const kind = random.chance(0.3) ? 'bus' : 'line';
  const table = grid.table(kind);
  const action = random.pick(['outage', 'outage', 'restore', 'restore', 'add', 'add', 'remove']);
  if (action !== 'add') {
    const slots = slotsOf(table);
    const out = slots.filter((slot) => !table.inService(slot));
    const slot = random.pick(action === 'restore' && out.length > 0 ? out : slots);
    return { kind, action, id: table.id(slot) };
  }
  const change = { kind, action, id: newId, inService: random.chance(0.85) };
  if (kind === 'bus') return change;
  const anyBus = () => grid.buses.id(random.pick(slotsOf(grid.buses)));
  const [from, to] = grid.busIds(table, random.pick(slotsOf(table)));
  // A parallel line, a self-loop or a new link.
  return { ...change, buses: [from, random.pick([to, from, anyBus(), anyBus()])] };
}

describe.each(['auto', 'incremental', 'full'])('a study by the %s method', (method) => {
  it('matches the oracles over random streams of changes', () => {
    const taken = { updates: 0, restarts: 0, splits: 0, rejoins: 0 };
    for (let seed = 0; seed < 10; seed++) {
      const random = new Random(seed);
      const count = seed < 3 ? 16 : 60;
      const grid = gridOf(count, randomPairs(random, count, count * random.pick([0.3, 0.6, 1])));
      const study = studied(grid, { method });
      let islands = 1;
      for (let step = 0; step < 25; step++) {
        const { betweenness, pagerank } = run(study);
        expectOracles(study, grid, `seed ${seed}, step ${step}`);
        const now = plainIslands(linksOf(grid)).length;
        taken.updates += betweenness[0];
        taken.restarts += pagerank[0];
        if (now !== islands) taken[now > islands ? 'splits' : 'rejoins']++;
        islands = now;
        for (let left = random.pick([1, 1, 1, 2, 5]); left > 0; left--) {
          study.apply(randomChange(random, grid, `new ${step}.${left}`));
        }
      }
    }
    expect(Math.min(taken.splits, taken.rejoins)).toBeGreaterThan(10);
    if (method === 'full') expect(taken).toMatchObject({ updates: 0, restarts: 0 });
    else expect(Math.min(taken.updates, taken.restarts)).toBeGreaterThan(20);
  });

  it('follows a large block as it splits in two and rejoins', () => {
    const grid = new Grid();
    install(grid, 36, meshPairs(6), 'a');
    install(grid, 49, meshPairs(7), 'b');
    grid.addLine('north', 'a0', 'b0');
    grid.addLine('south', 'a35', 'b48');
    const study = studied(grid, { method });
    study.run();
    for (const action of ['outage', 'restore']) {
      for (const id of ['north', 'south']) {
        study.apply({ kind: 'line', action, id });
        study.run();
        expectOracles(study, grid, `${action} of ${id}`);
      }
    }
  });
});

describe('a study', () => {
  const idle = { screening: [0, 0], pagerank: [0, 0], betweenness: [0, 0] };

  it('reports three phases in order, and idles after changes that alter no link', () => {
    const grid = gridOf(9, meshPairs(3));
    const study = studied(grid);
    study.apply({ kind: 'line', action: 'outage', id: '0' });
    expect(Object.keys(run(study))).toEqual(['screening', 'pagerank', 'betweenness']);
    study.apply({ kind: 'line', action: 'outage', id: '0' });
    study.apply({ kind: 'bus', action: 'update', id: '1', attributes: { loadMw: 5 } });
    study.apply({ kind: 'generator', action: 'add', id: 'g', buses: ['1'] });
    expect(run(study)).toEqual(idle);
    expect([grid.buses.number('loadMw', 1), grid.generators.count]).toEqual([5, 1]);
  });

  it('looks only at the island that changed', () => {
    const grid = new Grid();
    for (let island = 0; island < 50; island++) install(grid, 4, meshPairs(2), `${island}.`);
    const study = studied(grid);
    expect(run(study)).toEqual({ screening: [0, 50], pagerank: [0, 50], betweenness: [0, 50] });
    study.apply({ kind: 'line', action: 'outage', id: '7.0' });
    expect(run(study)).toEqual({ screening: [0, 1], pagerank: [1, 0], betweenness: [0, 1] });
  });

  it.each([
    ['auto', [0, 1]],
    ['incremental', [1, 0]],
  ])('by the %s method, takes %j for a change that affects most pairs', (method, paths) => {
    const grid = gridOf(100, meshPairs(10));
    const study = studied(grid, { method });
    study.run();
    study.apply({ kind: 'bus', action: 'outage', id: '44' });
    expect(run(study).betweenness).toEqual(paths);
    expectCentralities(study, grid);
    study.apply({ kind: 'bus', action: 'add', id: 'spur' });
    study.apply({ kind: 'line', action: 'add', id: 'spur', buses: ['spur', '7'] });
    expect(run(study).betweenness).toEqual([1, 0]);
    expectCentralities(study, grid);
  });

  it('takes in and lets go of whole regions, keeping nothing of those that left', () => {
    const grid = new Grid();
    const study = studied(grid);
    const arrive = (prefix, side) => {
      const slots = install(grid, side * side, meshPairs(side), prefix);
      slots.forEach((bus) => study.busMoved(bus));
      return slots;
    };
    const leave = (slots) => {
      slots.forEach((bus) => study.busMoved(bus));
      slots.forEach((bus) => grid.removeBus(bus));
    };
    const first = arrive('a', 7);
    study.run();
    leave(first);
    const second = arrive('b', 6);
    study.run();
    expectOracles(study, grid);
    leave(second);
    expect(run(study)).toEqual(idle);
    expect([...study.report()]).toEqual([]);
    expect(study['betweenness']['kept'].filter(Boolean)).toEqual([]);
  });

  it('still owes its islands after a run that failed', () => {
    const grid = gridOf(9, meshPairs(3));
    const study = studied(grid);
    const stop = () => {
      throw new Error('stopped');
    };
    expect(() => study.run(stop)).toThrow('stopped');
    study.run();
    expectOracles(study, grid);
  });

  it('gives the closed forms on a path of 200,000 buses, whole and cut', () => {
    const count = 200_000;
    const pairs = Array.from({ length: count - 1 }, (_, v) => [v, v + 1]);
    const study = studied(gridOf(count, pairs));
    for (const lengths of [[count], [70_000, 130_000]]) {
      study.run();
      const along = (form) =>
        lengths.flatMap((n) => Array.from({ length: n }, (_, i) => form(i, n - 1 - i)));
      const buses = columns(study, 'buses');
      const between = along((left, right) => left * right);
      const busLoss = along((left, right) => 2 * (left * right + left + right));
      const lineLoss = along((left, right) => 2 * (left + 1) * right).slice(0, -1);
      expect(worstError(buses.betweenness, between)).toBe(0);
      expect(worstError(buses.lossPairs, busLoss)).toBe(0);
      expect(worstError(columns(study, 'lines').lossPairs, lineLoss)).toBe(0);
      // Mass ÷ degree is 1/2, plus a term that decays geometrically from each end.
      const decay = (1 - Math.sqrt(1 - 0.85 ** 2)) / 0.85;
      const atEnd = -0.075 / (0.85 * decay - 1);
      const mass = along(
        (left, right) => (left && right ? 2 : 1) * (0.5 + atEnd * (decay ** left + decay ** right)),
      );
      expect(worstError(buses.rankMass, mass)).toBeLessThan(1e-9);
      study.apply({ kind: 'line', action: 'outage', id: '69999' });
    }
  });

  it('matches the oracles on a 60×60 mesh, recomputed and updated', () => {
    const grid = gridOf(3600, meshPairs(60));
    const updated = studied(grid, { method: 'incremental' });
    updated.run();
    updated.apply({ kind: 'line', action: 'outage', id: '3000' });
    expect(run(updated).betweenness).toEqual([1, 0]);
    expectCentralities(updated, grid);
    const recomputed = studied(grid);
    expect(run(recomputed).betweenness).toEqual([0, 1]);
    const [actual, expected] = [recomputed, updated].map((s) => columns(s, 'buses').betweenness);
    expect(worstError(actual, expected)).toBeLessThan(1e-9);
  });
});
