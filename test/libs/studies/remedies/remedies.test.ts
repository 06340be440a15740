import { describe, expect, it } from 'vitest';
import { toNativeJson } from '../../../../libs/formats/json/read.js';
import { remedies } from '../../../../libs/studies/remedies/remedies.js';
import { stationGrid, townGrid } from './grids.js';

const lines = ['a'];

describe('remedies', () => {
  it('closes a normally open line before it moves a unit, and never the line that is lost', () => {
    const found = remedies(townGrid({ spare: true, localMw: 50 }), { lines });
    expect(found.before.targets).toMatchObject([{ kind: 'overload', line: 'b' }]);
    expect(found.remedies.map(({ kinds }) => kinds)).toEqual([['switching'], ['redispatch']]);
    expect(found.remedies[0]).toMatchObject({
      events: [{ type: 'line.restore', line: 'spare' }],
      cures: true,
      violations: [],
      lostMw: 0,
    });
  });

  it('redispatches little more than it must', () => {
    const [best] = remedies(townGrid({ localMw: 50 }), { lines }).remedies;
    expect(best.events[0]).toMatchObject({ type: 'generator.update', generator: 'local' });
    expect(best.maxLoading).toBeGreaterThan(0.98);
    expect(best.maxLoading).toBeLessThan(1);
  });

  it('sheds last, and only what a redispatch cannot relieve', () => {
    const alone = remedies(townGrid(), { lines }).remedies;
    const helped = remedies(townGrid({ localMw: 10 }), { lines }).remedies;
    expect(alone).toHaveLength(1);
    expect(alone[0].maxLoading).toBeGreaterThan(0.998);
    expect(helped.map(({ cures, lostMw }) => [cures, lostMw > 0])).toEqual([
      [false, false],
      [true, true],
    ]);
    expect(alone[0].lostMw - helped[1].lostMw).toBeCloseTo(10, 0);
  });

  it('raises a set point against a low voltage', () => {
    const grid = townGrid();
    grid.buses.assign(grid.buses.find('town'), { minVm: 1.01 });
    const { before, remedies: found } = remedies(grid);
    expect(before.targets).toMatchObject([{ kind: 'voltage', bus: 'town' }]);
    expect(found[0]).toMatchObject({ kinds: ['voltage'], cures: true });
    expect(found[0].minVm).toBeLessThan(1.015);
  });

  it.each([
    [true, 'switch.open'],
    [false, 'switch.close'],
  ])('operates a coupler (closed: %s)', (coupled, type) => {
    const found = remedies(stationGrid({ coupled }), {
      forbid: ['line:weak', 'line:long', 'line:strong'],
    });
    expect(found.remedies[0]).toMatchObject({ events: [{ type, switch: 'coupler' }], cures: true });
  });

  it('leaves forbidden elements alone, and answers that it found nothing', () => {
    const forbid = ['line:spare', 'generator:local', 'bus:town'];
    const found = remedies(townGrid({ spare: true, localMw: 50 }), { lines, forbid });
    expect(found.remedies).toEqual([]);
    expect(found.search.cutShort).toBe(false);
  });

  it("lists a user's actions with what each would do, and leaves the grid as it was", () => {
    const grid = townGrid({ spare: true });
    const before = toNativeJson(grid);
    const actions = [
      { name: 'drop', events: [{ type: 'line.outage', line: 'b' }] },
      { name: 'flood', events: [{ type: 'bus.update', bus: 'town', loadMw: 5000 }] },
      { name: 'spare', events: [{ type: 'line.restore', line: 'spare' }] },
    ];
    const found = remedies(grid, { lines, actions, search: [] } as never);
    expect(found.remedies.map(({ name, lostMw }) => [name, lostMw])).toEqual([
      ['spare', 0],
      ['drop', 120],
    ]);
    expect(found.unsolvedActions).toEqual(['flood']);
    expect(toNativeJson(grid)).toBe(before);
  });

  it('says when the budget cut it short', () => {
    const { search } = remedies(townGrid({ spare: true, localMw: 50 }), { lines, budget: 1 });
    expect(search).toEqual({ budget: 1, powerFlows: 1, cutShort: true });
  });

  it('counts the regions that it does not search in its figures', () => {
    const grid = townGrid({ spare: true });
    grid.addBus('x', { busType: 'reference' });
    grid.addBus('y', { loadMw: 9 });
    grid.addGenerator('far', 'x', { maxMw: 20 });
    grid.addLine('xy', 'x', 'y', { x: 0.01, ratingMva: 10 });
    expect(remedies(grid, { lines }).remedies[0].maxLoading).toBeCloseTo(0.9, 3);
  });

  it.each([
    [{ lines: ['z'] }, 'lines: unknown line "z"'],
    [{ lines: 'a' }, 'lines must be a list'],
    [{ forbid: ['spare'] }, 'forbid must be written bus:ID or line:ID'],
    [{ forbid: ['generator:z'] }, 'forbid: unknown generator "z"'],
    [{ fault: 'busbar:z' }, 'fault: unknown busbar "z"'],
    [{ search: ['prayer'] }, 'search must be one of'],
    [
      { actions: [{ events: [{ type: 'line.outage', line: 'z' }] }] },
      'action 1, event 1: unknown line "z"',
    ],
    [{ actions: [{ events: [{ type: 'line.remove', line: 'a' }] }] }, 'cannot add or remove'],
    [
      { forbid: ['line:a'], actions: [{ events: [{ type: 'line.outage', line: 'a' }] }] },
      'is forbidden',
    ],
  ])('refuses %j', (options, message) => {
    expect(() => remedies(townGrid(), options as never)).toThrow(message);
  });

  it('refuses a state that has no solution', () => {
    const grid = townGrid();
    grid.lines.assign(grid.lines.find('b'), { x: 2 });
    expect(() => remedies(grid, { lines })).toThrow(
      'after the contingency, the island of bus plant has no power flow solution',
    );
  });
});
