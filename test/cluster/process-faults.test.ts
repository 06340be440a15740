import { Client } from 'gridwarden';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { Grid } from '../../libs/grid/grid.js';
import { IN_SERVICE, NORMALLY_IN_SERVICE } from '../../libs/grid/table.js';
import { freePort } from '../../scripts/local/daemon.js';
import { scratchFile } from '../support/processes.js';
import { Drill, monitorAlerts, series, stagesOf, status, until } from './drill.js';
import { describeWithServers, kafkaAdmin, opened } from './servers.js';

const ALL_SHARDS = ['shard-0', 'shard-1', 'shard-2', 'shard-3'];

const holds = (process, stages) =>
  until(async () => expect(await stagesOf(process)).toEqual(stages));

const shareEvenly = (shards, each) =>
  until(async () => {
    const held = await Promise.all(shards.map(stagesOf));
    expect(held.map((stages) => stages.length)).toEqual(shards.map(() => each));
    expect(new Set(held.flat()).size).toBe(shards.length * each);
  });

/** Two regions, each of over 1 MiB. */
function twoLargeTrees() {
  const grid = new Grid();
  const closed = IN_SERVICE | NORMALLY_IN_SERVICE;
  for (const tree of ['a', 'b']) {
    const root = grid.buses.count;
    for (let i = 0; i < 1500; i++) {
      const bus = grid.buses.insert(tree + i, closed, []);
      grid.buses.notes.set(bus, { name: `${tree}${i}`.padEnd(900, '.') });
      if (i > 0) grid.lines.insert(tree + i, closed, [root + Math.floor((i - 1) / 3), bus]);
    }
  }
  return grid;
}

describeWithServers('a cluster whose processes fail', (servers) => {
  it('fails over from a SIGKILL of each role, while events flow', async () => {
    const drill = new Drill(servers);
    const port = await freePort();
    const [gateway, [router, shard, alerter]] = await Promise.all([
      drill.start('gateway', '--port', port),
      drill.startAll('router', 'shard', 'alerter'),
    ]);
    const stream = drill.watch(gateway);
    const standbys = await drill.startAll('router', 'shard', 'alerter', 'gateway');
    const [nextRouter, otherShard, nextAlerter, otherGateway] = standbys;
    const otherStream = drill.watch(otherGateway);
    await shareEvenly([shard, otherShard], 2);
    for (const process of [router, shard, alerter, gateway, ...standbys]) {
      await until(async () => expect(await status(process, '/readyz')).toBe(200));
      expect(await status(process, '/healthz')).toBe(200);
    }
    expect(await Promise.all([nextRouter, nextAlerter].map(stagesOf))).toEqual([[], []]);

    await drill.during(async () => {
      await router.kill('SIGKILL');
      await holds(nextRouter, ['router']);
    });
    const restarted = await drill.during(async () => {
      await Promise.all([shard, alerter, gateway].map((process) => process.kill('SIGKILL')));
      await holds(otherShard, ALL_SHARDS);
      await holds(nextAlerter, ['alerter']);
      return drill.start('gateway', '--port', port);
    });
    await drill.expectAsReplay(restarted, stream);
    await drill.expectAsReplay(otherGateway, otherStream);
  });

  it('takes a new shard in, fences a frozen one, and lets one leave', async () => {
    const drill = new Drill(servers);
    const [gateway, first] = await drill.startAll('gateway', 'shard', 'router', 'alerter');
    const stream = drill.watch(gateway);
    const second = await drill.during(async () => {
      const added = await drill.start('shard');
      await shareEvenly([first, added], 2);
      return added;
    });
    await drill.during(async () => {
      void first.kill('SIGSTOP');
      await holds(second, ALL_SHARDS);
      await drill.play(20);
      void first.kill('SIGCONT');
      await until(() => expect(first.stderr).toMatch(/"msg":"fenced"/));
      await shareEvenly([first, second], 2);
    });
    await drill.during(async () => {
      expect((await second.kill('SIGTERM')).status).toBe(0);
      await holds(first, ALL_SHARDS);
    });
    await drill.expectAsReplay(gateway, stream);

    // Outside tools see one group, and how far it has come.
    const admin = await kafkaAdmin(servers);
    await until(async () => {
      const [{ partitions }] = await admin.fetchOffsets({ groupId: `${drill.name}.shard` });
      expect(partitions.filter(({ offset }) => Number(offset) > 0)).toHaveLength(4);
    });
  });

  it('completes a hand-over of more than 1 MiB although both ends are killed in it', async () => {
    const drill = new Drill(servers, { grid: twoLargeTrees() }, ['--partitions', 2]);
    const [gateway, router, , ...shards] = await drill.startAll(
      'gateway',
      'router',
      'alerter',
      'shard',
      'shard',
    );
    const stream = drill.watch(gateway);
    await shareEvenly(shards, 1);
    await drill.send({ type: 'line.outage', line: 'a1' }, { type: 'line.outage', line: 'b2' });
    // Region a grows, so that b is the one to move.
    await drill.send(
      { type: 'bus.add', bus: 'extra' },
      { type: 'line.add', line: 'spur', from: 'a0', to: 'extra' },
    );
    await drill.reached(stream);
    const buses = async (shard) => Object.values(await series(shard, 'partition_buses'));
    const [giver, taker] = await until(async () => {
      const counts = (await Promise.all(shards.map(buses))).flat();
      expect(counts.toSorted()).toEqual([1500, 1501]);
      return counts[0] === 1500 ? shards : shards.toReversed();
    });
    const partition = Number((await stagesOf(taker))[0].at(-1));
    const { log } = await opened(servers, { name: drill.name });
    const commands = await log.read('commands', partition, 'end');

    void taker.kill('SIGSTOP');
    await drill.send({ type: 'line.add', line: 'tie', from: 'a0', to: 'b0' });
    await until(async () => expect(await buses(giver)).toContain(0));
    let handedChars = 0;
    await until(async () => {
      for (const { value } of await commands.next(100)) handedChars += value.length;
      expect(handedChars).toBeGreaterThan(2 ** 20);
    });
    await Promise.all([taker, giver, router].map((process) => process.kill('SIGKILL')));
    await drill.send({ type: 'line.restore', line: 'b2' }, { type: 'line.outage', line: 'tie' });
    await drill.startAll('router', 'shard');
    await drill.expectAsReplay(gateway, stream);
  });

  it('passes webhooks on with the alerter, each alert in order', async () => {
    const cursors = [];
    const receiver = createServer(async (request, response) => {
      cursors.push((await json(request)).cursor);
      response.end();
    }).listen(0, '127.0.0.1');
    await once(receiver, 'listening');
    onTestFinished(() => receiver.close().closeAllConnections());
    const url = `http://127.0.0.1:${receiver.address().port}/`;
    const webhooks = [{ url, secret: 'sixteen-characters' }];
    const flags = ['--config', scratchFile('config.json', JSON.stringify({ webhooks }))];

    const drill = new Drill(servers, undefined, flags);
    const [gateway, alerter] = await drill.startAll('gateway', 'alerter', 'router', 'shard');
    const stream = drill.watch(gateway);
    const subscribe = { method: 'PUT', body: JSON.stringify({ url }) };
    expect((await fetch(`${gateway.url}/api/v1/subscriptions/pager`, subscribe)).ok).toBe(true);
    const standby = await drill.start('alerter');
    await drill.during(async () => {
      await until(() => expect(cursors).not.toEqual([]));
      expect((await alerter.kill('SIGTERM')).status).toBe(0);
      await holds(standby, ['alerter']);
    });
    await drill.reached(stream);
    const last = stream.alerts.at(-1).cursor;
    await until(() => expect(cursors).toContain(last));
    const delivered = [...new Set(cursors)];
    expect(delivered).toEqual(delivered.map((_, index) => cursors[0] + index));
  });

  it('says so when a stage is silent, and never passes old numbers off as current', async () => {
    const drill = new Drill(servers, undefined, ['--partitions', 1]);
    const [gateway, shard, alerter] = await drill.startAll('gateway', 'shard', 'alerter', 'router');
    const client = new Client(gateway.url);
    const stream = drill.watch(gateway);
    const told = [];
    const subscription = client.stream({ onStale: (reason) => told.push(reason) }).subscribe();
    onTestFinished(() => subscription.unsubscribe());
    const alerted = (pattern) =>
      until(() => expect(monitorAlerts(stream)).toContainEqual(expect.stringMatching(pattern)));

    await shard.kill('SIGTERM');
    await drill.play(30);
    await alerted(/^raised: Shard 0 is silent/);
    await until(async () => expect((await client.summary()).stale).toMatch(/Shard 0 is silent/));

    await alerter.kill('SIGTERM');
    await until(() => expect(told.at(-1)).toMatch(/lost its feed: the alerter is silent/));
    await expect(client.summary()).rejects.toMatchObject({ status: 503 });
    expect(await status(gateway, '/readyz')).toBe(503);

    await drill.startAll('shard', 'alerter');
    await alerted(/^raised: The alerter is silent/);
    await alerted(/^cleared: The alerter is keeping up/);
    await alerted(/^cleared: Shard 0 is keeping up/);
    await until(() => expect(told.at(-1)).toBeUndefined());
    await drill.expectAsReplay(gateway, stream);
  });
});
