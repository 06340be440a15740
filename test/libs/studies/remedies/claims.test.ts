import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../../libs/formats/read-grid.js';
import { withSubstations } from '../../../../libs/generators/substations/expand.js';
import { Pipeline } from '../../../../libs/history/replay/pipeline.js';
import { powerFlow } from '../../../../libs/powerflow/power-flow.js';
import { remedies } from '../../../../libs/studies/remedies/remedies.js';
import { security } from '../../../../libs/studies/security/security.js';
import { everySwitching } from '../../../../scripts/bench/remedies/brute-force.js';
import { describeWithData, sharedPath } from '../../../support/shared-data.js';

const read = (name) => readCompactGrid(sharedPath('grids', 'matpower', `${name}.m`), { warn() {} });
const LIVE = { distributedSlack: true, reactiveLimits: true };

/** Through the router and the engine, as any event goes. */
function flowAfter(grid, events, options) {
  const pipeline = new Pipeline(grid);
  for (const event of events)
    expect(pipeline.submit(JSON.stringify(event)).status).toBe('accepted');
  const flow = powerFlow(pipeline.grid, options);
  const loadings = flow.lines.map(({ loading }) => loading ?? 0);
  const servedMw = flow.islands.reduce(
    (mw, one) => mw + (one.reference === null ? 0 : one.loadMw),
    0,
  );
  return { ...flow, servedMw, maxLoading: Math.max(...loadings) };
}

/** Returns all the remedies that it has checked. */
function checkClaims(grid, contingencies, options) {
  return contingencies.flatMap((contingency) => {
    const found = remedies(grid, { ...options, ...contingency, top: 4 });
    const start = flowAfter(grid, found.contingency, options);
    expect(found.before.maxLoading).toBeCloseTo(start.maxLoading, 6);
    for (const remedy of found.remedies) {
      const flow = flowAfter(grid, [...found.contingency, ...remedy.events], options);
      expect(remedy.maxLoading).toBeCloseTo(flow.maxLoading, 6);
      expect(remedy.violations).toEqual(
        flow.violations.map((one) => ({ ...one, value: expect.closeTo(one.value, 6) })),
      );
      expect(remedy.lostMw - (remedy.restoredMw ?? 0)).toBeCloseTo(
        start.servedMw - flow.servedMw,
        5,
      );
    }
    const sheds = found.remedies.map(({ lostMw }) => lostMw > 0);
    expect(sheds).toEqual(sheds.toSorted());
    return found.remedies;
  });
}

const violating = (grid, options) =>
  security(grid, options).contingencies.filter(({ violations }) => violations.length > 0);

/** Tighter ratings give overloads that switching can relieve. */
async function stressed() {
  const grid = await read('case_RTS_GMLC');
  const ratings = grid.lines.columns.get('ratingMva')!;
  ratings.forEach((mva, line) => (ratings[line] = mva < 300 ? mva : 0.75 * mva));
  return grid;
}

describeWithData('remedies on public grids', () => {
  it.each([{}, LIVE])(
    'gives the figures that it claims on plain buses, with %j',
    async (options) => {
      const grid = await stressed();
      const lost = violating(grid, options).filter((_, k) => k % 3 === 0);
      const checked = checkClaims(
        grid,
        lost.map(({ line }) => ({ lines: [line] })),
        options,
      );
      expect([...new Set(checked.flatMap(({ kinds }) => kinds))]).toEqual(
        expect.arrayContaining(['switching', 'redispatch', 'voltage', 'shedding']),
      );
    },
  );

  it.each(['double', 'breaker-and-a-half'])(
    'gives the figures that it claims on %s stations',
    async (layout) => {
      const grid = withSubstations(await stressed(), { layout } as never);
      const faults = violating(grid, LIVE).filter(({ violations }) => violations[0].line);
      const asked = faults
        .filter((_, k) => k % Math.ceil(faults.length / 6) === 0)
        .map(({ line, busbar }) => ({ fault: line ? `line:${line}` : `busbar:${busbar}` }));
      const checked = checkClaims(grid, asked, LIVE);
      expect(checked.some(({ events }) => events.some(({ type }) => type === 'switch.open'))).toBe(
        true,
      );
    },
  );

  it('finds the single switching action that brute force does', async () => {
    const grid = await stressed();
    let helped = 0;
    for (const { line, violations } of violating(grid, {})) {
      if (!violations.some((one) => one.line)) continue;
      const found = remedies(grid, { lines: [line!], search: ['switching'] });
      const [best] = everySwitching(grid, line!, found.before.targets, {});
      const single = found.remedies.find(({ events }) => events.length === 1);
      expect(single?.maxLoading ?? 0).toBeCloseTo(best?.figures.maxLoading ?? 0, 3);
      if (best) helped++;
    }
    expect(helped).toBeGreaterThan(5);
  });
});
