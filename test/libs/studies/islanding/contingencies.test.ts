import { describe, expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { InputError } from '../../../../libs/grid/errors.js';
import { Grid } from '../../../../libs/grid/grid.js';
import { limits } from '../../../../libs/grid/limits.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { Scope } from '../../../../libs/studies/islanding/scope.js';
import { SupplyGraph } from '../../../../libs/studies/islanding/supply-graph.js';
import {
  contingencies,
  evaluateContingencies,
  minCut,
} from '../../../../libs/studies/islanding/queries.js';
import { Split } from '../../../../libs/studies/islanding/split.js';
import { describeWithData, sharedJson, sharedPath } from '../../../support/shared-data.js';
import { smallGrid } from '../../../support/small-grid.js';
import { allContingencies, lossOf, meshedGrid } from './brute-force.js';

const figures = ({ lossPairs, lossMw, busesCutOff }) => ({ lossPairs, lossMw, busesCutOff });
const byName = (list) => Object.fromEntries(list.map((c) => [`${c.lines}${c.buses}`, figures(c)]));

/** Paths of `length` lines between buses "a" and "b"; two of them make a ring. */
function parallelPaths(paths, length, loadMw = () => 1) {
  const grid = new Grid();
  grid.addBus('a');
  grid.addBus('b');
  for (let path = 0; path < paths; path++) {
    for (let i = 1, last = 'a'; i <= length; i++) {
      const next = i === length ? 'b' : `${path}.${i}`;
      if (i < length) grid.addBus(next, { loadMw: loadMw() });
      grid.addLine(`${path}.${i}`, last, next);
      last = next;
    }
  }
  return grid;
}

describe('contingencies', () => {
  it('finds the sets, losses and order that brute force does', () => {
    let triples = 0;
    for (let seed = 0; seed < 250; seed++) {
      const plain = meshedGrid(seed);
      const all = allContingencies(plain, 3).filter((c) => c.lossPairs > 0 || c.lossMw > 0);
      const count = (size) => all.filter((c) => c.lines.length === size).length;
      const [first, second] = seed % 3 ? ['lossMw', 'lossPairs'] : ['lossPairs', 'lossMw'];
      const options = { depth: 3, rankBy: first };
      const { counts, worst, splittingBuses } = contingencies(plain.toGrid(), {
        ...options,
        top: 10_000,
      });
      expect(counts, `seed ${seed}`).toEqual({ 1: count(1), 2: count(2), 3: count(3) });
      expect(splittingBuses).toBe(all.filter((c) => c.buses.length > 0 && c.splits).length);
      expect(byName(worst), `seed ${seed}`).toEqual(byName(all));
      expect(worst).toEqual(worst.toSorted((a, b) => b[first] - a[first] || b[second] - a[second]));
      expect(worst.map((c) => c.cutOff.length)).toEqual(worst.map((c) => c.busesCutOff));
      const few = contingencies(plain.toGrid(), { ...options, top: 3 });
      expect(few.worst).toEqual(worst.slice(0, 3));
      triples += count(3);
    }
    expect(triples).toBeGreaterThan(500);
  });

  it('prunes the pairs of a long ring without losing any of the worst', () => {
    for (let seed = 0; seed < 24; seed++) {
      const random = new Random(seed);
      const grid = parallelPaths(2, 30, () => random.below(9));
      for (let unit = 0; unit < seed % 4; unit++) {
        grid.addGenerator(`g${unit}`, random.pick(grid.buses.ids), { maxMw: 5 });
      }
      for (const rankBy of ['lossMw', 'lossPairs']) {
        const worst = (top) => contingencies(grid, { top, rankBy, elements: 'lines' }).worst;
        const all = worst(2000);
        expect(all).toHaveLength((60 * 59) / 2);
        expect(worst(4)).toEqual(all.slice(0, 4));
      }
    }
  });

  it('ranks the 800 million pairs of a ring of 40,000 lines', () => {
    const grid = parallelPaths(2, 20_000);
    grid.addGenerator('g', 'a', { maxMw: 1 });
    const { counts, worst } = contingencies(grid, { top: 1, elements: 'lines' });
    expect(counts).toEqual({ 1: 0, 2: 799_980_000 });
    expect(worst).toMatchObject([{ lines: ['0.1', '1.1'], lossMw: 39_998, busesCutOff: 39_999 }]);
  });

  it('names what is cut off, and ranks one kind of element on request', () => {
    const worst = (elements) => contingencies(smallGrid(), { depth: 1, top: 1, elements }).worst;
    expect(worst('lines')).toMatchObject([{ lines: ['CD'], lossMw: 120, cutOff: ['D', 'E', 'F'] }]);
    expect(worst('buses')).toMatchObject([{ buses: ['A'], lossMw: 150, cutOff: [] }]);
    expect(contingencies(new Grid(), { depth: 3 }).counts).toEqual({ 1: 0, 2: 0, 3: 0 });
  });

  it('would not confirm lines that are no cut', () => {
    const split = new Split(new SupplyGraph(Scope.whole(smallGrid())));
    expect(() => split.confirm([0], split.atCut(0).cutOff())).toThrow(/lines AB .* not one/);
  });

  it.each([
    [{ depth: 4 }, 'depth must be a whole number from 1 to 3, not 4'],
    [{ top: 10_001 }, 'top must be a whole number from 1 to 10000'],
    [{ rankBy: 'mw' }, 'rankBy must be one of lossMw, lossPairs, not "mw"'],
    [{ dept: 1 }, 'unknown field "dept"'],
    [null, 'options must be an object'],
  ])('refuses %j', (options, message) => {
    expect(() => contingencies(smallGrid(), options)).toThrow(InputError);
    expect(() => contingencies(smallGrid(), options)).toThrow(message);
  });

  it('refuses a depth of 3 where the triples or the lines are too many', () => {
    expect(() => contingencies(parallelPaths(3, 400), { depth: 3 })).toThrow(/^64000000 triples/);
    const wide = parallelPaths(limits.tripleScreeningLines + 1, 1);
    expect(() => contingencies(wide, { depth: 3 })).toThrow(/at most 100000 lines/);
  });
});

describe('evaluateContingencies', () => {
  it('agrees with brute force on any mix of elements', () => {
    for (let seed = 0; seed < 200; seed++) {
      const plain = meshedGrid(seed);
      const random = new Random(seed);
      const some = (kind, share) => [...plain[kind].keys()].filter(() => random.chance(share));
      const list = Array.from({ length: 6 }, (_, i) => ({
        name: `case ${i}`,
        lines: [...new Set([random.pick([...plain.line.keys()]), ...some('line', 0.2)])],
        buses: some('bus', 0.1),
        generators: some('generator', 0.3),
      }));
      const expected = list.map((item) => {
        const loss = lossOf(plain, item);
        return { ...item, ...figures(loss), islands: loss.islands };
      });
      const result = evaluateContingencies(plain.toGrid(), { contingencies: list });
      expect(result.contingencies, `seed ${seed}`).toMatchObject(expected);
    }
  });

  it.each([
    [[{ lines: ['AB'] }, { buses: [9] }], 'contingency 2: unknown bus "9"'],
    [[{ name: 'empty' }], 'contingency 1 names no line, bus or generator'],
    [[{ lines: 'AB' }], 'the lines of contingency 1 must be a list of ids'],
    [[{ line: ['AB'] }], 'unknown field "line"'],
    [[{ name: 1, lines: ['AB'] }], 'name must be text'],
    [undefined, 'contingencies must be a list'],
  ])('refuses %j', (list, message) => {
    expect(() => evaluateContingencies(smallGrid(), { contingencies: list })).toThrow(message);
  });

  it('refuses a list that is too long, or too costly', () => {
    const grid = parallelPaths(1, 10_001);
    const run = (length) => () =>
      evaluateContingencies(grid, { contingencies: Array(length).fill({ buses: ['a'] }) });
    expect(run(20_001)).toThrow('at most 20000 contingencies');
    expect(run(20_000)).toThrow('would search 200040000 buses');
  });
});

describeWithData('public grids', () => {
  const names = ['case30', 'case118', 'case300', 'case9241pegase', 'western-us'];
  it.each(names)('%s has the expected counts and minimum cuts', async (name) => {
    const expected = sharedJson('cases/cuts', `${name}.json`);
    const grid = await readCompactGrid(sharedPath(expected.grid));
    const { counts, worst } = contingencies(grid, { depth: 3, top: 200 });
    expect(counts).toMatchObject(expected.counts);
    const evaluate = (list) => evaluateContingencies(grid, { contingencies: list }).contingencies;
    const searched = evaluate(worst.map(({ lines, buses }) => ({ lines, buses })));
    expect(searched.map(figures)).toEqual(worst.map(figures));
    for (const { from, to, value } of expected.minCuts) {
      const cut = minCut(grid, { from, to });
      expect([cut.value, cut.lines.length]).toEqual([value, value]);
    }
  });
});
