import { Client } from 'gridwarden';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseLines } from '../support/processes.js';
import { Drill, monitorAlerts, status, until } from './drill.js';
import { describeWithOwnServers, opened, readRecords, redisClient } from './servers.js';

const STAGES = ['router', 'shard-0', 'shard-1', 'shard-2', 'shard-3', 'alerter'];

describeWithOwnServers('a cluster whose servers and producers fail', (servers) => {
  /** Resolves once Redis has a checkpoint of every stage. */
  function checkpointed(redis, { name }) {
    return until(async () => {
      for (const stage of STAGES) {
        const [key] = await redis.keys(`${name}:*:${stage}`);
        expect(Number(await redis.hget(key, 'offset')), stage).toBeGreaterThan(0);
      }
    });
  }

  it('rides out a SIGKILL of the broker', async () => {
    const drill = new Drill(servers);
    const [gateway] = await drill.startAll('gateway', 'router', 'shard', 'alerter');
    const stream = drill.watch(gateway);
    await drill.during(async () => {
      await servers.kafka.stop('SIGKILL');
      await until(async () => expect(await status(gateway, '/api/v1/summary')).toBe(503));
      await servers.startKafka();
    });
    await drill.reached(stream);
    const event = { type: 'bus.add', bus: 'after' };
    const seq = drill.events.push(event);
    expect(await new Client(gateway.url).send(event)).toEqual([{ status: 'accepted', seq }]);
    await drill.expectAsReplay(gateway, stream);
  });

  it('rides out a Redis that restarts, comes back with old data, and is wiped', async () => {
    const drill = new Drill(servers);
    const redis = redisClient(servers);
    const [gateway, ...stages] = await drill.startAll('gateway', 'router', 'shard', 'alerter');
    const stream = drill.watch(gateway);
    const fencings = () => stages[0].stderr.split('"msg":"fenced"').length;
    const [data, backup] = [join(servers.folder, 'redis'), join(servers.folder, 'backup')];

    await drill.during(async () => {
      await checkpointed(redis, drill);
      await servers.redis.stop();
      cpSync(data, backup, { recursive: true });
      // Alerts do not wait for Redis.
      await drill.play(5);
      const seq = drill.events.length;
      await until(() => expect(stream.summaries.at(-1).seq).toBeGreaterThanOrEqual(seq));
      await servers.startRedis();
      const commits = async () =>
        Promise.all(
          ['router', 'alerter'].map(async (stage) =>
            Number(await redis.hget((await redis.keys(`${drill.name}:*:${stage}`))[0], 'commits')),
          ),
        );
      const backedUp = await commits();
      await until(async () =>
        (await commits()).forEach((count, i) => expect(count).toBeGreaterThan(backedUp[i])),
      );
    });
    await drill.during(async () => {
      const before = fencings();
      await servers.redis.stop('SIGKILL');
      rmSync(data, { recursive: true });
      cpSync(backup, data, { recursive: true });
      await servers.startRedis();
      await until(() => expect(fencings()).toBeGreaterThan(before));
    });
    await drill.during(() => redis.flushall().then(() => checkpointed(redis, drill)));
    await drill.expectAsReplay(gateway, stream);

    // What was rebuilt must be whole: new processes start from it.
    await Promise.all([gateway, ...stages].map((process) => process.kill('SIGTERM')));
    await drill.play(40);
    const fresh = await drill.start('all');
    await drill.expectAsReplay(fresh, drill.watch(fresh));
  });

  it('stops, and says why, if Redis is wiped and the log has been trimmed', async () => {
    const drill = new Drill(servers, undefined, ['--trim']);
    const monitor = await drill.start('all');
    await drill.play(20);
    await drill.reached(drill.watch(monitor));
    expect((await monitor.kill('SIGTERM')).status).toBe(0);
    await redisClient(servers).flushall();
    const { status, stderr } = await drill.launch('shard').ended;
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /gridwarden: shard-\d has no checkpoint, and cannot be rebuilt: \S+\.commands .* no longer reaches back to offset 0/,
    );
  });

  it('sends poison messages to the dead letters, raises an alert, and goes on', async () => {
    const drill = new Drill(servers);
    const monitor = await drill.start('all');
    const stream = drill.watch(monitor);
    const valid = '{"type":"bus.add","bus":"sneaky"}';
    const poison = [
      [{ value: '{"type":' }, /not valid JSON/],
      [{ value: null }, /has no value/],
      [{ value: '' }, /not valid JSON/],
      [{ value: Buffer.from('{"type":"bus.add","bus":"\xff"}', 'latin1') }, /not UTF-8/],
      [{ value: valid, headers: { gridwarden: 'control:' } }, /header "gridwarden" is reserved/],
      [{ value: '{"type":"load-begin"}', headers: { gridwarden: ['', 'x'] } }, /is reserved/],
      [{ value: '{"type":"sync"}' }, /sync/],
      [{ value: '['.repeat(200_000) }, /./],
      [{ value: 'x'.repeat(900_000) }, /over the limit/],
      [{ value: '{"type":"line.outage","line":"nowhere"}' }, /nowhere/],
    ];
    await drill.during(async () => {
      for (const [message] of poison) await drill.produce([message]);
    });
    // A key, a tracing header and a wild timestamp are no fault.
    const event = { type: 'bus.add', bus: 'traced\uFFFD', id: 'traced' };
    drill.events.push(event);
    const extras = { key: 'k', headers: { traceparent: '00-ab' }, timestamp: '9000000000000' };
    await drill.produce([{ value: JSON.stringify(event), ...extras }]);
    await drill.expectAsReplay(monitor, stream);
    // Look-back replays the same records, and must pass over the same ones.
    const past = await new Client(monitor.url).pastEvents();
    expect(parseLines(past).map(({ id }) => id)).toEqual(drill.events.map(({ id }) => id));

    const { log } = await opened(servers, { name: drill.name });
    const records = await readRecords(log, 'dead-letters', poison.length);
    const letters = [...new Set(records.map(({ value }) => value))].map((value) =>
      JSON.parse(value),
    );
    expect(letters.map(({ reason }) => reason)).toEqual(
      poison.map(([, reason]) => expect.stringMatching(reason)),
    );
    const [named] = await (await log.read('events', 0, letters.at(-1).offset)).next(60_000);
    expect(named.value).toBe(poison.at(-1)[0].value);
    await until(() =>
      expect(monitorAlerts(stream)).toContainEqual(
        expect.stringMatching(/^raised: Events are being rejected; the first: not valid JSON/),
      ),
    );
  });

  it('stops at a gap in the steps', async () => {
    const drill = new Drill(servers);
    const monitor = await drill.start('all');
    const { log } = await opened(servers, { name: drill.name });
    const header = { type: 'step', step: 1000, seq: 990, partitions: [], arrivalMs: 0 };
    await log.append([{ topic: 'results', partition: 0, value: JSON.stringify(header) }]);
    expect((await monitor.ended).status).toBe(1);
    expect(monitor.stderr).toMatch(/gridwarden: the log has a gap: step 1000 follows step \d+/);
  });
});
