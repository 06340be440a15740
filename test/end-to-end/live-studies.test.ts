import { expect, it } from 'vitest';
import { toGraph } from '../../libs/grid/graphology.js';
import { Grid } from '../../libs/grid/grid.js';
import { QUIET, startMonitor } from '../support/monitor.js';
import { collect, eventually } from '../support/processes.js';
import { outage, restore } from '../support/small-grid.js';

/** 100 MW at T, over three like lines of 60 MVA each. */
function threeCircuits() {
  const grid = new Grid();
  grid.attributes.baseMva = 100;
  grid.addBus('G', { busType: 'reference', area: 1 });
  grid.addBus('T', { loadMw: 100, minVm: 0.9, maxVm: 1.1, area: 2 });
  for (const id of ['L1', 'L2', 'L3'])
    grid.addLine(id, 'G', 'T', { r: 0.005, x: 0.05, ratingMva: 60 });
  grid.addGenerator('unit', 'G', { mw: 100, maxMw: 5000, vm: 1 });
  return toGraph(grid);
}

const standing = async (client, kind) =>
  (await client.alerts()).filter((alert) => alert.kind === kind && alert.state !== 'cleared');

/** Waits until every study of the partition with the buses has taken in the newest event. */
const studied = (call) =>
  eventually(async () => {
    const { studies } = await call('studies');
    expect(new Set(studies.map(({ study }) => study))).toEqual(
      new Set(['exposure', 'flow', 'security']),
    );
    expect(studies.filter(({ lagging }) => lagging)).toEqual([]);
  });

it('starts silent, then says what the next outage would cut off, across a restart', async () => {
  const thresholds = { ...QUIET, contingencyMw: 50 };
  const { client, call, monitor, data } = await startMonitor({ thresholds });
  await studied(call);
  expect(await client.alerts()).toEqual([]);

  await client.send(outage('AB'));
  await studied(call);
  const [alert, ...others] = await standing(client, 'contingency');
  expect(others).toEqual([]);
  expect(alert).toMatchObject({ seq: 1, study: 'islanding', causes: [{ line: 'AB' }] });
  expect(alert.message).toMatch(
    /With line AB out, losing line CA would cut off 5 buses and 150 MW/,
  );
  await monitor.stop();

  const again = await startMonitor({ thresholds, data });
  const stream = collect(again.client, { after: 1 });
  await again.client.send(restore('AB'));
  await eventually(() =>
    expect(stream.alerts).toMatchObject([{ alert: { id: alert.id, state: 'cleared', seq: 2 } }]),
  );
  expect((await again.client.history({ seq: 1 })).alerts).toMatchObject([{ id: alert.id }]);
});

it('raises and clears power-flow alerts as lines and loads change', async () => {
  const { client, call } = await startMonitor({ grid: threeCircuits() });
  await studied(call);
  expect(await client.alerts()).toEqual([]);

  await client.send(outage('L1'));
  await eventually(async () =>
    expect((await standing(client, 'contingency'))[0]?.message).toMatch(
      /osing line L[23] \(bus G to T\) would load line L[23] \(bus G to T\) to 1[67]\d%, from 8\d%/,
    ),
  );
  expect(await standing(client, 'overload')).toEqual([]);

  await client.send(outage('L2'));
  await studied(call);
  const [overload] = await standing(client, 'overload');
  expect(overload).toMatchObject({
    seq: 2,
    lines: ['L3'],
    areas: [1, 2],
    loading: expect.closeTo(1.68, 1),
  });

  const load = async (update) => (
    await client.send({ type: 'bus.update', bus: 'T', ...update }),
    studied(call)
  );
  await load({ loadMvar: 200 });
  expect(await standing(client, 'voltage')).toMatchObject([{ buses: ['T'] }]);
  await load({ loadMw: 3000 });
  expect(await standing(client, 'no-solution')).toHaveLength(1);
  await load({ loadMw: 10, loadMvar: 0 });
  await eventually(async () =>
    expect((await client.alerts()).filter(({ state }) => state !== 'cleared')).toEqual([]),
  );
});

it('includes flows and exposures in a what-if', async () => {
  const { client } = await startMonitor({ grid: threeCircuits(), thresholds: {} });
  const { flows } = await client.whatIf([outage('L1'), outage('L2')]);
  expect(flows.alerts).toMatchObject([{ kind: 'overload', state: 'raised', lines: ['L3'] }]);
  expect(flows.fromMw[0]).toEqual({
    id: 'L3',
    before: expect.closeTo(33.4, 0),
    after: expect.closeTo(100.5, 0),
  });
  const { exposures } = await client.whatIf([outage('L1'), outage('L2')], {
    include: ['exposures'],
  });
  expect(exposures).toMatchObject([
    { kind: 'contingency', message: expect.stringMatching(/losing line L3/) },
  ]);
  expect(await client.alerts()).toEqual([]);
});

it('runs each study on the live state or a past one', async () => {
  const { client, call } = await startMonitor();
  await client.send(outage('AB'));
  expect(await call('contingencies?depth=1')).toMatchObject({ seq: 1, counts: { 1: 6 } });
  expect(await call('contingencies?depth=3&seq=0')).toMatchObject({
    seq: 0,
    counts: { 1: 4, 2: 3, 3: 0 },
  });
  const list = { contingencies: [{ lines: ['BC'], generators: ['GP'] }] };
  expect((await client.study('contingencies/evaluate', list)).contingencies).toMatchObject([
    { lossMw: 15 },
  ]);
  expect(await call('mincut?to=B&seq=0')).toMatchObject({ value: 2 });
  expect(await call('path?from=B')).toMatchObject({ buses: ['B', 'C', 'A'], generators: ['GA'] });
  expect((await call('neighbourhood?bus=D&hops=1')).buses).toHaveLength(3);
  expect((await client.study('attack', { strategy: 'degree', top: 1 })).steps).toMatchObject([
    { bus: 'C' },
  ]);

  for (const [path, message] of [
    ['powerflow', /no line of this grid has an impedance/],
    ['mincut?from=A&to=A', /"A"/],
    ['path?from=Z', /unknown bus "Z"/],
    ['contingencies?dept=1', /unknown field "dept"/],
    ['contingencies?depth=4', /depth must be <= 3/],
    ['attack?strategy=best', /strategy must be one of/],
    ['path?from=A&seq=2', /out of range/],
  ]) {
    expect(await call(path), path).toMatchObject({
      status: 400,
      message: expect.stringMatching(message),
    });
  }

  const electrical = (await startMonitor({ grid: threeCircuits() })).client;
  expect((await electrical.study('powerflow')).islands).toMatchObject([{ status: 'converged' }]);
  const { contingencies } = await electrical.study('security');
  expect(contingencies.map(({ line, violations }) => [line, violations.length])).toEqual([
    ['L1', 0],
    ['L2', 0],
    ['L3', 0],
  ]);
});
