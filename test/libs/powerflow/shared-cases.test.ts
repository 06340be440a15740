import { existsSync, readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { powerFlow, security } from '../../../libs/studies/security/queries.js';
import { describeWithData, sharedJson, sharedPath } from '../../support/shared-data.js';
import { expectAllClose, expectTrueSolution } from './balance.js';
import { change } from './grids.js';

const filesOf = (kind) =>
  existsSync(sharedPath('cases', kind)) ? readdirSync(sharedPath('cases', kind)) : [];

describeWithData("MATPOWER's power flows", () => {
  it.each(filesOf('flow'))('%s, from its own voltages and from flat', async (file) => {
    const expected = sharedJson('cases', 'flow', file);
    const grid = await readCompactGrid(sharedPath(expected.grid));
    for (const line of expected.linesOut) grid.apply(change('line.outage', line));
    for (const flatStart of [false, true]) {
      const result = powerFlow(grid, { flatStart });
      const theirs = (column) => result.buses.map(({ id }) => expected.buses[id]?.[column] ?? null);
      expect(result.islands).toHaveLength(expected.islands);
      expectAllClose(
        result.buses.map(({ vm }) => vm),
        theirs(0),
        1e-6,
      );
      expectAllClose(
        result.buses.map(({ vaDeg }) => vaDeg),
        theirs(1),
        1e-4,
      );
      expectAllClose(
        result.lines.map(({ fromMw }) => fromMw),
        expected.fromMw,
        1e-3,
      );
      expect(result.lossesMw).toBeCloseTo(expected.lossesMw, 3);
      expect(result.unservedMw).toBeCloseTo(expected.unservedMw, 3);
    }
  });

  const published = { case30: 3, case300: 5, case1354pegase: 5, case2383wp: 6, case3375wp: 6 };
  it.each(Object.entries(published))(
    '%s takes at most %i iterations from flat',
    async (name, most) => {
      const grid = await readCompactGrid(sharedPath('grids', 'matpower', `${name}.m`));
      const [island] = powerFlow(grid, { flatStart: true }).islands;
      expect(island.status).toBe('converged');
      expect(island.iterations).toBeLessThanOrEqual(most);
      expect(island.startupSteps).toBeGreaterThan(0);
    },
  );
});

describeWithData("MATPOWER's N-1", () => {
  it.each(filesOf('security'))('%s', async (file) => {
    const expected = sharedJson('cases', 'security', file);
    const grid = await readCompactGrid(sharedPath(expected.grid));
    const { contingencies } = security(grid);
    const column = (rows, name) => rows.map((row) => row[name] ?? null);
    for (const name of ['line', 'status', 'islands']) {
      expect(column(contingencies, name)).toEqual(column(expected.contingencies, name));
    }
    for (const name of ['unservedMw', 'maxLoading', 'minVm']) {
      expectAllClose(column(contingencies, name), column(expected.contingencies, name), 1e-6);
    }
  });

  it('balances every bus of a large case with limits and a shared slack', async () => {
    const grid = await readCompactGrid(sharedPath('grids', 'matpower', 'case1354pegase.m'));
    const result = powerFlow(grid, { reactiveLimits: true, distributedSlack: true });
    expect(result.islands[0].status).toBe('converged');
    expectTrueSolution(grid, result);
  });
});
