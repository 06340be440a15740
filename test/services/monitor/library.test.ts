import { Client, createMonitor, InputError, limits, Replay, serve } from 'gridwarden';
import { describe, expect, it } from 'vitest';
import { eventually, scratchFolder } from '../../support/processes.js';
import { created, events, grid, monitorContract } from './contract.js';

describe('in memory', () => monitorContract(() => ({})));
describe('on a folder', () => monitorContract(() => ({ data: scratchFolder() })));

it('resumes a folder, and gives each subscriber its own copy of the alerts that stand', async () => {
  const data = scratchFolder();
  const first = await created({ grid, data });
  const bus = grid.findNode((_, { loadMw }) => loadMw > 0);
  await first.send({ type: 'bus.outage', bus });
  await first.stop();

  const second = await created({ data, port: 0 });
  second.alerts$.subscribe((alert) => (alert.buses.length = 0));
  const standing = [];
  second.alerts$.subscribe((alert) => standing.push(alert));
  expect(standing).toContainEqual(expect.objectContaining({ kind: 'supply-loss', buses: [bus] }));
  expect(await new Client(second.url).summary()).toMatchObject({ seq: 1, busesOut: 1 });
});

it('takes more events than a request may hold, and loses none of their alerts', async () => {
  const monitor = await created({ grid });
  const bus = grid.findNode((_, { loadMw }) => loadMw > 0);
  const types = ['bus.outage', 'bus.restore'];
  const many = Array.from({ length: limits.requestEvents + 2 }, (_, k) => ({
    type: types[k % 2],
    bus,
  }));
  const seqs = [];
  monitor.alerts$.subscribe(({ kind, buses, seq }) => {
    if (kind === 'supply-loss' && buses[0] === bus) seqs.push(seq);
  });
  const expected = many.map((_, k) => k + 1);
  expect((await monitor.send(many)).map(({ seq }) => seq)).toEqual(expected);
  await eventually(() => expect(seqs).toEqual(expected));
});

it.each([
  [{ folder: 'here' }, /"folder" is not an option/],
  [{ kafka: '127.0.0.1:1' }, /needs both kafka and redis/],
  [{ name: 'north' }, /name is for a cluster/],
  [{ kafka: '127.0.0.1:1', redis: '127.0.0.1:1', data: 'here' }, /leave out data/],
  [{ kafka: '127.0.0.1:1', redis: '127.0.0.1:1', role: 'shard' }, /all or gateway/],
  [{ kafka: '127.0.0.1:1', redis: '127.0.0.1:1', role: 'gateway', thresholds: {} }, /thresholds/],
  [{ host: '127.0.0.1' }, /needs a port/],
  [{ partitions: 0 }, /partitions must be/],
])('refuses %j', async (options, reason) => {
  const refused = createMonitor(options);
  await expect(refused).rejects.toThrow(reason);
  await expect(refused).rejects.toBeInstanceOf(InputError);
});

it('does not let serve run without a folder', async () => {
  await expect(serve({ grid, port: 0 })).rejects.toThrow(/needs a folder/);
});

it("starts from a replay's graph, which later events leave as it is", async () => {
  const replay = new Replay(grid);
  for (const event of events.slice(0, 20)) replay.apply(event);
  const [graph, summary] = [replay.graph(), replay.summary()];
  for (const event of events.slice(20)) replay.apply(event);
  expect(summary.outages).toBeGreaterThan(0);
  expect((await created({ grid: graph })).summary()).toEqual({ ...summary, seq: 0 });
});
