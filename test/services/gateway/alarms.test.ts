import { expect, it } from 'vitest';
import { toGraph } from '../../../libs/grid/graphology.js';
import { startMonitor } from '../../support/monitor.js';
import { collect, eventually } from '../../support/processes.js';
import { outage, restore, smallGrid } from '../../support/small-grid.js';

it('shelves one occurrence durably, and hides neither its clear nor a recurrence', async () => {
  const { client, monitor, data } = await startMonitor();
  await client.send(outage('EF'));
  await client.shelve('islanding-1-1', { minutes: 30, by: 'desk 1', reason: 'crew on site' });
  await expect(client.shelve('islanding-1-1', { minutes: 1e6 })).rejects.toThrow(/minutes/);
  await monitor.stop();

  const again = (await startMonitor({ data })).client;
  const [{ shelved }] = await again.alerts();
  expect(shelved).toMatchObject({ by: 'desk 1', reason: 'crew on site' });
  expect(Date.parse(shelved.until) - Date.parse(shelved.time)).toBe(30 * 60_000);
  const stream = collect(again, { after: 3, filter: { kind: ['islanding'] } });
  await again.send([restore('EF'), outage('EF')]);
  await stream.reaches(3);
  expect(stream.alerts.map(({ alert }) => [alert.id, alert.state, 'shelved' in alert])).toEqual([
    ['islanding-1-1', 'cleared', true],
    ['islanding-3-1', 'raised', false],
  ]);
});

it('takes an alert off the shelf when its time is up, or when it turns critical', async () => {
  const { client } = await startMonitor();
  await client.send(outage('EF'));
  await client.shelve('islanding-1-1', { minutes: 0.001 });
  await eventually(async () => expect((await client.alerts())[0]).not.toHaveProperty('shelved'));
  await client.shelve('supply-loss-1-2', { minutes: 30 });
  await client.acknowledgeAll(['supply-loss-1-2', 'gone']);
  expect((await client.alerts())[0]).toMatchObject({ acknowledged: true, shelved: {} });
  await client.send({ type: 'bus.update', bus: 'F', loadMw: 400 });
  const [alert] = await client.alerts();
  expect(alert).toMatchObject({ id: 'supply-loss-1-2', severity: 'critical', acknowledged: false });
  expect(alert).not.toHaveProperty('shelved');
});

it('groups the alerts of one cause', async () => {
  const { client, call } = await startMonitor();
  await client.send(outage('CD'));
  expect((await call('alerts')).groups).toMatchObject([{ severity: 'critical', standing: 2 }]);
});

it('filters the stream by kind, severity, area and element', async () => {
  const grid = smallGrid();
  for (const bus of grid.buses.inOrder()) grid.buses.assign(bus, { area: bus < 6 ? 1 : 2 });
  const { client, call } = await startMonitor({ grid: toGraph(grid) });
  const eased = { type: 'bus.update', bus: 'F', loadMw: 1 };
  await client.send([outage('PQ'), outage('CD'), eased, restore('CD')]);
  async function seen(filter, after = 0) {
    const stream = collect(client, { after, filter });
    await stream.reaches(4);
    return stream.alerts.map(({ cursor }) => cursor);
  }
  expect(await seen({})).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(await seen({ kind: ['supply-loss'] })).toEqual([2, 4, 6, 8]);
  expect(await seen({ area: [2] })).toEqual([1, 2]);
  expect(await seen({ bus: ['Q', 'B'] })).toEqual([1, 2]);
  expect(await seen({ line: ['CD'], kind: ['islanding'] })).toEqual([3, 5, 7]);
  // It has eased to a warning by then, and its clear must still come, after a resume too.
  expect(await seen({ severity: 'critical' })).toEqual([3, 4, 5, 6, 7, 8]);
  expect(await seen({ severity: 'critical' }, 6)).toEqual([7, 8]);
  expect((await call('alerts?area=2&kind=islanding')).alerts).toMatchObject([
    { buses: ['Q'], areas: [2] },
  ]);
  expect(await call('alerts?kind=fire')).toMatchObject({
    status: 400,
    message: expect.stringMatching(/one of islanding/),
  });
});
