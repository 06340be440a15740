import { expect, it } from 'vitest';
import { Grid } from '../../../libs/grid/grid.js';
import { toGraph } from '../../../libs/grid/graphology.js';
import { limits } from '../../../libs/grid/limits.js';
import { OutageOnsets } from '../../../libs/history/shift/onsets.js';
import { originsAt } from '../../../libs/history/shift/outages.js';
import { startMonitor } from '../../support/monitor.js';
import { collect } from '../../support/processes.js';
import { outage, restore } from '../../support/small-grid.js';
import { twoSubstations } from '../dashboard/diagram-grid.js';

const load = (loadMw) => ({ type: 'bus.update', bus: 'F', loadMw });
const supplyLoss = async (client) =>
  (await client.alerts()).find(({ kind, state }) => kind === 'supply-loss' && state !== 'cleared');

it('lists the outages in force with their incidents, now, in the past and after a restart', async () => {
  const { client, monitor, data } = await startMonitor();
  const since = '2024-03-01T10:00:00.000Z';
  await client.send([
    outage('EF', { cause: 'ice', time: since }),
    { type: 'batch', cause: 'tower collapse', events: [outage('AB')] },
    outage('EF', { cause: 'said again' }),
  ]);
  const both = [
    { kind: 'line', id: 'AB', cause: 'tower collapse', seq: 2, since: expect.any(String) },
    { kind: 'line', id: 'EF', cause: 'ice', seq: 1, since },
  ];
  expect((await client.outages()).outages).toMatchObject(both);
  expect((await client.incidents()).incidents).toMatchObject([
    { title: 'Line EF out (ice)', state: 'present', figure: '50 MW unserved', standing: 2 },
    { title: 'Line AB out (tower collapse)', state: 'outage' },
  ]);
  await client.send(restore('EF'));
  await monitor.stop();

  const again = (await startMonitor({ data })).client;
  expect((await again.outages()).outages).toMatchObject([both[0]]);
  expect((await again.outages({ seq: 2 })).outages).toMatchObject(both);
  expect((await again.incidents({ seq: 1 })).incidents).toMatchObject([{ unservedMw: 50 }]);
});

it('keeps notes, and a journal of events and of what operators did', async () => {
  const { client, monitor, data } = await startMonitor();
  await client.send(outage('EF', { cause: 'ice' }));
  await client.acknowledge('islanding-1-1', { by: 'desk 1', note: 'seen' });
  const gone = await client.addNote({ element: 'bus:F', text: 'gate locked' });
  await client.addNote({ element: 'line:EF', text: 'crew at tower 9', by: 'desk 2' });
  await client.removeNote(gone.id);
  await expect(client.removeNote(gone.id)).rejects.toThrow(/no note/);
  await expect(client.addNote({ element: 'line:ZZ', text: 'x' })).rejects.toThrow(/unknown line/);
  await expect(client.addNote({ element: 'line:EF', text: ' ' })).rejects.toThrow(/text/);
  await monitor.stop();

  const again = (await startMonitor({ data })).client;
  expect(await again.notes()).toMatchObject([{ element: 'line:EF', by: 'desk 2' }]);
  expect(await again.notes('bus:F')).toEqual([]);
  const { entries } = await again.journal();
  expect(entries.map(({ text }) => text)).toEqual([
    'Removed a note on bus F',
    'Note on line EF: crew at tower 9',
    'Note on bus F: gate locked',
    'Acknowledged islanding-1-1: seen',
    'Outage of line EF (bus E to F; ice)',
  ]);
  const page = await again.journal({ before: entries[1].step, limit: 2 });
  expect(page).toEqual({ entries: entries.slice(2, 4), more: true });
  expect((await again.journal({ text: 'DESK 1' })).entries).toEqual([entries[3]]);
  expect((await again.journal({ type: ['event'] })).entries).toEqual([entries[4]]);
});

it('asks again when an acknowledged alarm has doubled, even by small steps', async () => {
  const { client } = await startMonitor();
  await client.send([load(20), outage('EF')]);
  await client.acknowledge((await supplyLoss(client)).id);
  await client.send([load(30), load(39)]);
  expect(await supplyLoss(client)).toMatchObject({ acknowledged: true });
  await client.send(load(41));
  expect(await supplyLoss(client)).toMatchObject({ severity: 'warning', acknowledged: false });
});

it('shelves a subject through a restart, but not a much worse recurrence', async () => {
  const { client, monitor, data } = await startMonitor();
  await client.send(outage('EF'));
  await client.shelveSubject('supply-loss-1-2', { minutes: 30, reason: 'relay test' });
  await monitor.stop();

  const again = (await startMonitor({ data })).client;
  const stream = collect(again, { after: 0, filter: { kind: ['supply-loss'] } });
  await again.send([restore('EF'), outage('EF')]);
  expect((await again.incidents()).shelved.sort()).toEqual(['supply-loss-1-2', 'supply-loss-3-2']);
  await again.send([restore('EF'), load(400), outage('EF')]);
  expect(await supplyLoss(again)).not.toHaveProperty('shelved');
  await stream.reaches(6);
  expect(stream.alerts.filter(({ alert }) => alert.state === 'raised')).toHaveLength(3);
  await again.shelveSubject('supply-loss-3-2', { minutes: 0 });
  expect((await again.incidents()).shelved).toEqual([]);
});

it('can still acknowledge a critical alarm after a flood of flapping', async () => {
  const { client } = await startMonitor();
  await client.send([outage('CD'), restore('CD')]);
  await client.send(
    Array(300)
      .fill([outage('PQ'), restore('PQ')])
      .flat(),
  );
  await client.send(
    Array(300)
      .fill([outage('PQ'), restore('PQ')])
      .flat(),
  );
  const alerts = await client.alerts();
  expect(alerts).toHaveLength(limits.clearedAlerts);
  expect(alerts.at(-1)).toMatchObject({ severity: 'critical', raisedSeq: 1 });
  await client.acknowledge(alerts.at(-1).id);
  expect(await client.alerts()).toHaveLength(limits.clearedAlerts - 1);
});

it('has the newest power flow in the trend and the look-back, and a gap where it fails', async () => {
  const grid = twoSubstations();
  grid.addBus('isle', { loadMw: 10 });
  grid.addGenerator('diesel', 'isle', { mw: 10, maxMw: 20, vm: 1 });
  const { client } = await startMonitor({ grid: toGraph(grid) });
  const newest = async () => (await client.get('trend/flow')).points.at(-1);
  const soon = (read) => expect.poll(read, { timeout: 60_000 });
  await soon(async () => (await newest())?.maxLoading).toBeCloseTo(0.6, 1);
  await client.send({ type: 'switch.open', switch: 'QB1', cause: 'ice' });
  await soon(async () => (await newest())?.maxLoading).toBeGreaterThan(1.2);
  expect((await client.history({ seq: 1 })).alerts.map(({ kind }) => kind)).toContain('overload');
  expect((await client.incidents()).incidents[0].title).toBe('Line L1 out (ice)');
  await client.send({ type: 'load.update', load: 'town', mw: 9000 });
  await soon(newest).toEqual({ seq: 2, timeMs: expect.any(Number) });
}, 120_000);

it('finds the outage that an alert follows: its own event, or the nearest before it', () => {
  const grid = new Grid();
  for (let bus = 0; bus <= 30; bus++) grid.addBus(`${bus}`);
  for (let line = 0; line < 30; line++) grid.addLine(`${line}`, `${line}`, `${line + 1}`);
  const onsets = new OutageOnsets();
  ['2', '6'].forEach((id, index) => {
    const change = { kind: 'line', id, action: 'outage' };
    grid.apply(change);
    onsets.add(change);
    onsets.addStep({ seq: index + 1, arrivalMs: 0 });
  });
  const at = (id, raisedSeq, bus) => ({ id, raisedSeq, buses: [bus] });
  const alerts = [
    at('own', 2, '3'),
    at('near', 3, '3'),
    at('early', 1, '6'),
    at('far', 2, '25'),
    at('normal', 0, '2'),
  ];
  expect(originsAt(grid, 3, onsets, { alerts }).follows).toEqual({ own: 2, near: 1, early: 1 });
});
