import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../libs/grid/errors.js';
import { outageFactors } from '../../../libs/powerflow/outage-factors.js';
import { powerFlow } from '../../../libs/studies/security/queries.js';
import { Random } from '../../../libs/graph/random/random.js';
import { randomGrid } from '../../../scripts/bench/powerflow/random-grid.js';
import { smallGrid } from '../../support/small-grid.js';
import { expectAllClose, expectTrueSolution } from './balance.js';
import { byId, change, triangle } from './grids.js';

const fixtures = JSON.parse(readFileSync(new URL('pypower.json', import.meta.url), 'utf8'));

describe('against PYPOWER', () => {
  const models = { ac: {}, dc: { dc: true }, reactiveLimits: { reactiveLimits: true } };
  it.each(Object.keys(models))('%s', (model) => {
    for (const fixture of fixtures) {
      const { buses, lines } = powerFlow(randomGrid(fixture.seed, fixture.size), models[model]);
      expectAllClose(
        buses.map(({ vm }) => vm),
        fixture[model].vm,
        1e-6,
      );
      expectAllClose(
        buses.map(({ vaDeg }) => vaDeg),
        fixture[model].vaDeg,
        1e-4,
      );
      expectAllClose(
        lines.map(({ fromMw }) => fromMw),
        fixture[model].fromMw,
        1e-3,
      );
    }
  });

  it('holds generators at both limits, and shares a bus as PYPOWER does', () => {
    const held = fixtures.flatMap(({ seed, size, reactiveLimits }) => {
      const { generators } = powerFlow(randomGrid(seed, size), { reactiveLimits: true });
      expectAllClose(
        generators.map(({ mvar }) => mvar),
        reactiveLimits.mvar,
        1e-3,
      );
      return generators.filter(({ atLimit }) => atLimit).map(({ mvar }) => Math.sign(mvar));
    });
    expect(new Set(held)).toEqual(new Set([-1, 1]));
  });
});

describe('random grids', () => {
  it('balance at every bus, with ties, outages and every option', () => {
    let solved = 0;
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const grid = randomGrid(seed, 3 + random.below(25), seed % 2 ? 0.2 : 0);
      for (const table of [grid.lines, grid.lines, grid.lines, grid.buses, grid.generators]) {
        grid.apply(change(`${table.kind}.outage`, random.pick(table.ids)));
      }
      const [flatStart, reactiveLimits, distributedSlack] = [0, 0, 0].map(() => random.chance(0.5));
      const result = powerFlow(grid, { flatStart, reactiveLimits, distributedSlack });
      expectTrueSolution(grid, result);
      solved += result.islands.filter(({ status }) => status === 'converged').length;
    }
    expect(solved).toBeGreaterThan(150);
  });

  it('have outage factors that predict the DC flow after the outage', () => {
    let compared = 0;
    const grid = randomGrid(7, 20);
    const before = byId(powerFlow(grid, { dc: true }).lines);
    for (const lost of grid.lines.ids) {
      grid.apply(change('line.outage', lost));
      const after = powerFlow(grid, { dc: true });
      grid.apply(change('line.restore', lost));
      if (after.islands.length > 1) {
        expect(() => outageFactors(grid, lost)).toThrow('splits its island');
        continue;
      }
      const factors = outageFactors(grid, lost);
      const moved = ({ id }) => before[id].fromMw + factors.get(id) * before[lost].fromMw;
      expectAllClose(
        after.lines.map(moved),
        after.lines.map(({ fromMw }) => fromMw ?? 0),
        1e-6,
      );
      compared++;
    }
    expect(compared).toBeGreaterThan(10);
  });
});

describe('islands', () => {
  function withPocket(loadMw) {
    const grid = triangle();
    for (const bus of ['P', 'Q', 'R']) grid.addBus(bus, { loadMw });
    grid.addLine('PQ', 'P', 'Q', { x: 0.1 });
    grid.addLine('QR', 'Q', 'R', { x: 0.1 });
    grid.addGenerator('GR', 'R', { maxMw: 30 });
    grid.addGenerator('GQ1', 'Q', { maxMw: 10 });
    grid.addGenerator('GQ2', 'Q', { maxMw: 20 });
    return grid;
  }

  it('take the largest capacity for reference, and the first bus on a tie', () => {
    const grid = withPocket(5);
    expect(powerFlow(grid).islands.map(({ reference }) => reference)).toEqual(['A', 'Q']);
    grid.apply(change('generator.outage', 'GQ1'));
    grid.apply(change('generator.outage', 'G'));
    expect(powerFlow(grid)).toMatchObject({
      islands: [{ status: 'unenergised', reference: null }, { reference: 'R' }],
      unservedMw: 100,
    });
  });

  it('show no numbers when they lack the generation for their load', () => {
    const { islands, buses, lines } = powerFlow(withPocket(25));
    expect(islands[1]).toMatchObject({ status: 'diverged', reason: 'shortfall', shortfallMw: 15 });
    expect([byId(buses).P.vm, byId(lines).PQ.fromMw]).toEqual([null, null]);
    expect(byId(buses).A.vm).toBe(1);
  });

  it("state a shortfall that the grid's own reference bus makes up", () => {
    const grid = triangle();
    grid.apply(change('generator.update', 'G', { maxMw: 60 }));
    expect(powerFlow(grid).islands[0]).toMatchObject({ status: 'converged', shortfallMw: 40 });
  });

  it('show no numbers when they diverge', () => {
    const grid = triangle();
    grid.apply(change('bus.update', 'C', { loadMw: 4000 }));
    const result = powerFlow(grid);
    expect(result.islands[0]).toMatchObject({ status: 'diverged', reason: 'no-convergence' });
    expect(result.buses.map(({ vm }) => vm)).toEqual([null, null, null]);
    expect(result.lossesMw).toBeNull();
  });

  it('may be a lone bus, or none at all', () => {
    const grid = triangle();
    for (const bus of ['B', 'C']) grid.apply(change('bus.outage', bus));
    expect(powerFlow(grid).islands).toMatchObject([{ status: 'converged', buses: 1 }]);
    grid.apply(change('bus.outage', 'A'));
    expect(powerFlow(grid)).toMatchObject({ islands: [], unservedMw: 100 });
  });
});

describe('the model', () => {
  it('shares the slack by capacity, up to each limit', () => {
    const grid = triangle();
    grid.apply(change('generator.update', 'G', { mw: 0, maxMw: 300 }));
    grid.addGenerator('H', 'B', { mw: 0, maxMw: 100 });
    grid.addGenerator('full', 'C', { mw: 19, maxMw: 20 });
    for (const dc of [false, true]) {
      const { generators } = powerFlow(grid, { distributedSlack: true, dc });
      expectAllClose(
        generators.map(({ mw }) => mw),
        [60, 20, 20],
        1e-5,
      );
    }
  });

  it('splits a flow evenly between parallel ties', () => {
    const grid = triangle();
    grid.addBus('D', { loadMw: 30 });
    for (const id of ['T1', 'T2']) grid.addLine(id, 'C', 'D', { r: 0, x: 0 });
    for (const dc of [false, true]) {
      const { T1, T2 } = byId(powerFlow(grid, { dc }).lines);
      expectAllClose([T1.fromMw, T2.fromMw], [15, 15], 1e-5);
    }
  });

  it('takes a DC link for two injections', () => {
    const grid = triangle();
    grid.attributes.dcLinks = [
      { id: '1', from: 'A', to: 'C', inService: true, fromMw: 42, toMw: 40 },
    ];
    const { lines, generators } = powerFlow(grid, { dc: true });
    expectAllClose([byId(lines).AC.fromMw, generators[0].mw], [40, 102], 1e-6);
  });

  it('starts flat across a transformer that shifts by 150 degrees', () => {
    const grid = triangle();
    grid.addBus('D', { loadMw: 20 });
    grid.addLine('CD', 'C', 'D', { r: 0.01, x: 0.1, shiftDeg: 150 });
    const result = powerFlow(grid, { flatStart: true });
    expect(byId(result.buses).D.vm).toBeGreaterThan(0.95);
    expectTrueSolution(grid, result);
  });

  it('keeps the ratio of a transformer without impedance', () => {
    const grid = triangle();
    grid.addBus('D', { loadMw: 20 });
    grid.addLine('AD', 'A', 'D', { x: 0, tap: 1.05 });
    expect(byId(powerFlow(grid).buses).D.vm).toBeCloseTo(1 / 1.05, 6);
  });
});

it.each([
  [smallGrid(), {}, 'no line of this grid has an impedance'],
  [triangle(), { flat: true }, 'unknown field "flat"'],
  [triangle(), { dc: 'yes' }, 'dc must be true or false'],
  [triangle(), { dc: true, reactiveLimits: true }, 'no reactive limits'],
  [triangle(), null, 'must be an object'],
])('refuses bad input %#', (grid, options, message) => {
  expect(() => powerFlow(grid, options)).toThrow(InputError);
  expect(() => powerFlow(grid, options)).toThrow(message);
});
