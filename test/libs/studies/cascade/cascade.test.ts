import { describe, expect, it } from 'vitest';
import { toNativeJson } from '../../../../libs/formats/json/read.js';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { cascade } from '../../../../libs/studies/cascade/cascade.js';
import { rankCascades } from '../../../../libs/studies/cascade/ranking.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';
import { corridor, switchedCorridor } from './corridor.js';

const course = ({ stages }) =>
  stages.map((one) => [one.tripped.join(), one.islands, Math.round(one.unservedMw)]);

describe('a cascade', () => {
  it('trips stage by stage, and leaves the grid as it was', () => {
    const grid = corridor([40, 30, 45, 90]);
    const before = toNativeJson(grid);
    const result = cascade(grid, { lines: ['a'] });
    expect(course(result)).toEqual([
      ['a', 1, 0],
      ['b', 1, 0],
      ['c', 1, 0],
      ['d', 2, 100],
    ]);
    expect(result).toMatchObject({
      status: 'settled',
      unservedMw: 100,
      budget: { cutShort: null },
    });
    expect(toNativeJson(grid)).toEqual(before);
  });

  it('trips all that is overloaded, or only the worst, by the limit asked for', () => {
    const grid = corridor([40, 45, 40]);
    expect(course(cascade(grid, { lines: ['a'] }))[1]).toEqual(['b,c', 2, 100]);
    expect(course(cascade(grid, { lines: ['a'], trip: 'worst' }))[1]).toEqual(['c', 1, 0]);
    expect(course(cascade(grid, { lines: ['a'], loadingLimit: 1.3 }))).toHaveLength(1);
  });

  it('sheds what an island cannot serve, whether on the bus or in load elements', () => {
    const grid = corridor([200], { loadMw: 50 });
    grid.addBusLoad('part', 'town', { mw: 30 });
    grid.addLoad('own', 'town', { mw: 20 });
    grid.addGenerator('small', 'town', { mw: 0, maxMw: 35 });
    const [stage] = cascade(grid, { lines: ['a'] }).stages;
    expect(stage).toMatchObject({ islands: 2, unservedMw: 65, shedMw: 65, unsolved: [] });
  });

  it('sheds for the losses too, even at a reference bus', () => {
    const grid = corridor([0]);
    grid.lines.setNumber('r', 0, 0.04);
    grid.generators.assign(0, { mw: 40, maxMw: 50 });
    grid.addGenerator('second', 'plant', { mw: 70, maxMw: 80 });
    // 50 MW over 0.04 p.u. loses about 1 MW.
    expect(cascade(grid, { generators: ['second'] }).lostMw).toBeCloseTo(51, 0);
  });

  it('curtails a surplus that no generator can take, which would trip a line', () => {
    const grid = corridor([500], { loadMw: 10 });
    grid.addBus('hill', {});
    grid.addLine('spur', 'hill', 'town', { x: 0.02, ratingMva: 20 });
    grid.addGenerator('hydro', 'hill', { mw: 5, minMw: 5, maxMw: 10 });
    grid.addGenerator('wind', 'town', { mw: 80, gridForming: false });
    expect(course(cascade(grid, { lines: ['a'] }))).toEqual([['a', 2, 0]]);
  });

  it('states an island without a solution, and counts its load', () => {
    const grid = corridor([0, 0]);
    grid.lines.setNumber('x', 1, 2);
    expect(cascade(grid, { lines: ['a'] })).toMatchObject({
      status: 'no-solution',
      unservedMw: 100,
      stages: [{ unsolvedMw: 100, unsolved: [{ buses: 2, loadMw: 100 }], maxLoading: null }],
    });
  });

  it('says when its budget cut it short', () => {
    const result = cascade(corridor([40, 30, 45, 90]), { lines: ['a'], maxStages: 1 });
    expect(result).toMatchObject({ status: 'cut-short', budget: { cutShort: 'count' } });
    expect(result.violations.map(({ line }) => line)).toEqual(['c']);
  });

  it('names what is overloaded at the start, and spares it if asked', () => {
    const grid = corridor([40, 200]);
    grid.addBus('end', {});
    grid.addLine('stub', 'town', 'end', { x: 0.1 });
    const plain = cascade(grid, { lines: ['stub'] });
    expect([plain.overloadedAtStart, plain.stages[1].tripped]).toEqual([['a'], ['a']]);
    expect(cascade(grid, { lines: ['stub'], spareOverloaded: true }).stages).toHaveLength(1);
    expect(cascade(grid, { lines: ['b'], spareOverloaded: true }).lostMw).toBe(100);
  });

  it("opens the breakers of a line's zone, and loses what shares them", () => {
    const { stages } = cascade(switchedCorridor([40, 30, 90, 90]), { lines: ['a'] });
    expect(course({ stages }).map(([lines, , mw]) => [lines, mw])).toEqual([
      ['a', 0],
      ['b,c', 0],
      ['d', 100],
    ]);
    expect(stages[1].breakers.toSorted()).toEqual(['cb-plant-b', 'cb-plant-c', 'cb-town-b']);
  });

  it.each([
    [{ lines: ['z'] }, 'the initial loss: unknown line "z"'],
    [{}, 'the initial loss names no line'],
    [{ lines: ['a'], maxStage: 1 }, 'unknown field "maxStage"'],
    [{ lines: ['a'], trip: 'some' }, 'trip must be one of all, worst'],
  ])('refuses %j', (options, message) => {
    expect(() => cascade(corridor([200, 200]), options)).toThrow(message);
  });

  it('refuses a start that has no solution', () => {
    expect(() => cascade(corridor([0], { loadMvar: 9000 }), { lines: ['a'] })).toThrow(
      'the starting state has no power flow',
    );
  });
});

describe('the ranking of cascades', () => {
  it('takes the faults of a grid with switches', () => {
    const { risks } = rankCascades(switchedCorridor([200, 200, 200, 45]));
    expect(
      risks
        .filter(({ lostMw }) => lostMw === 100)
        .map(({ busbar }) => busbar)
        .sort(),
    ).toEqual(['plant', 'town']);
    expect(risks.find(({ line }) => line === 'b').stages.map(({ tripped }) => tripped)).toEqual([
      ['b', 'c'],
      ['d'],
    ]);
  });

  it('counts what its budget left out', () => {
    expect(rankCascades(corridor([40, 40, 40]), { maxCascades: 1 })).toMatchObject({
      followed: 1,
      unfollowed: 2,
      budget: { cutShort: 'count' },
    });
    expect(rankCascades(corridor([40, 40, 40]), { maxSeconds: 0 }).budget.cutShort).toBe('time');
  });
});

describeWithData('cascades of a public case', () => {
  it('ranks just what following every line finds', async () => {
    const grid = await readCompactGrid(sharedPath('grids/matpower/case30.m'));
    const options = { loadingLimit: 1.1 };
    const all = grid.lines.ids
      .map((line) => ({ line, ...cascade(grid, { ...options, lines: [line] }) }))
      .filter(({ stages, lostMw }) => stages.length > 1 || lostMw > 0);
    const { risks } = rankCascades(grid, { ...options, top: 100 });
    const byLine = (list) => Object.fromEntries(list.map(({ line, stages }) => [line, stages]));
    expect(all.length).toBeGreaterThanOrEqual(5);
    expect(byLine(risks)).toEqual(byLine(all));
    expect(risks.map(({ lostMw }) => lostMw)).toEqual(
      all.map(({ lostMw }) => lostMw).sort((a, b) => b - a),
    );
  });
});
