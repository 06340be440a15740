import { expect, it } from 'vitest';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import { powerFlow, security } from '../../../libs/studies/security/queries.js';
import { randomGrid } from '../../../scripts/bench/powerflow/random-grid.js';
import { describeWithData, sharedPath } from '../../support/shared-data.js';
import { change } from './grids.js';

const realistic = { distributedSlack: true, reactiveLimits: true };
const known = (rows, name) => rows.map((row) => row[name]).filter((value) => value !== null);
const lowest = (flow) => Math.min(...known(flow.buses, 'vm'));

function addControls(grid, random) {
  for (const id of grid.generators.ids) {
    const bus = grid.generators.bus(grid.generators.find(id));
    const regulatedBus = random.pick(grid.busIds(grid.lines, random.pick(grid.lines.at(bus))));
    const external = { externalGrid: true, vaDeg: random.between(-1, 1) };
    if (random.chance(0.15)) grid.apply(change('generator.update', id, external));
    else if (random.chance(0.3)) grid.apply(change('generator.update', id, { regulatedBus }));
  }
}

it.each([false, true])(
  'gives an outage the power flow of its state under narrow limits (remote control: %s)',
  (controls) => {
    let compared = 0;
    const wrong = [];
    for (let seed = 0; seed < 24; seed++) {
      const random = new Random(seed);
      const grid = randomGrid(seed, 5 + random.below(seed % 4 ? 20 : 60));
      if (controls) addControls(grid, random);
      if (powerFlow(grid, realistic).islands[0].localControl) continue;
      const study = security(grid, { ...realistic, include: ['lines', 'generators'] });
      for (const { line, generator, status, minVm, maxLoading } of study.contingencies) {
        const [kind, id] = line ? ['line', line] : ['generator', generator];
        grid.apply(change(`${kind}.outage`, id));
        const fresh = powerFlow(grid, realistic);
        grid.apply(change(`${kind}.restore`, id));
        if (fresh.lossesMw === null || fresh.islands.some((one) => one.localControl)) continue;
        const loading = Math.max(0, ...known(fresh.lines, 'loading'));
        const error = Math.abs(minVm - lowest(fresh)) + Math.abs(maxLoading - loading);
        if (minVm !== null && error < 1e-5) compared++;
        else if (lowest(fresh) < Infinity) wrong.push(`${seed}: ${kind} ${id} ${status} ${error}`);
      }
    }
    expect(wrong).toEqual([]);
    expect(compared).toBeGreaterThan(400);
  },
);

describeWithData('the realistic model on case_ACTIVSg2000', () => {
  it.each([false, true])('stays near the saved voltages (flat start: %s)', async (flatStart) => {
    const grid = await readCompactGrid(sharedPath('grids', 'matpower', 'case_ACTIVSg2000.m'));
    const saved = grid.buses.inOrder().map((bus) => grid.buses.number('vm', bus));
    const { buses } = powerFlow(grid, { ...realistic, flatStart });
    expect(Math.max(...buses.map(({ vm }, k) => Math.abs(vm - saved[k])))).toBeLessThan(0.01);
  });
});

describeWithData('the realistic model on Nordic32', () => {
  it('has no solution after 30 outages, as in Open Load Flow', async () => {
    const grid = await readCompactGrid(sharedPath('grids', 'xiidm', 'nordic32.xiidm'), {
      warn() {},
    });
    const { contingencies } = security(grid, { ...realistic, include: ['lines'] });
    const diverged = contingencies.filter(({ status }) => status === 'diverged');
    expect(diverged).toHaveLength(30);
    expect(diverged.filter(({ line }) => /^N1021|^N4043/.test(line))).toEqual([]);
  });
});

describeWithData('the realistic model on Svedala, whose generators hunt at their limits', () => {
  it('has a solution after every outage for which Open Load Flow has one', async () => {
    const path = sharedPath('grids', 'cgmes', 'svedala-30.zip');
    const grid = await readCompactGrid(path, { warn() {} });
    const { contingencies } = security(grid, { ...realistic, include: ['lines', 'generators'] });
    expect(contingencies).toHaveLength(176);
    expect(contingencies.filter(({ status }) => status === 'diverged')).toHaveLength(1);
  });
});
