// Faults that end no process and close no connection. They run on one broker, and on three.
import { Client } from 'gridwarden';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../scripts/local/daemon.js';
import { startRedis } from '../../scripts/local/redis.js';
import { parseLines, scratchFolder } from '../support/processes.js';
import { Drill, monitorAlerts, until } from './drill.js';
import { kafkaAdmin, kafkaProducer, opened, readRecords, redisClient } from './servers.js';

export async function watched(servers, flags?) {
  const drill = new Drill(servers, undefined, flags);
  const monitor = await drill.start('all');
  const stream = drill.watch(monitor);
  await drill.play(40);
  await drill.reached(stream);
  return { drill, monitor, stream };
}

/** Waits for `stale`, an alert and the log to tell of a trouble. Returns how long that took. */
export async function told({ monitor, stream }, trouble) {
  const sinceMs = performance.now();
  await until(() => {
    expect(stream.summaries.at(-1).stale ?? '').toMatch(trouble);
    expect(monitorAlerts(stream).join('\n')).toMatch(trouble);
    expect(monitor.stderr).toMatch(trouble);
  });
  return performance.now() - sinceMs;
}

export const recovered = ({ stream }, cleared) =>
  until(() => {
    expect(stream.summaries.at(-1).stale).toBeUndefined();
    expect(monitorAlerts(stream)).toContain(`cleared: ${cleared}`);
  });

export async function ownRedis(settings = {}) {
  const port = await freePort();
  const daemon = await startRedis({ folder: scratchFolder(), port, settings });
  onTestFinished(() => daemon.stop('SIGKILL'));
  return { port, pid: daemon.pid, redisUrl: `redis://127.0.0.1:${port}` };
}

export function setMessageBytes(admin, topics, bytes) {
  const settings = { 'max.message.bytes': `${bytes}`, 'message.timestamp.type': 'LogAppendTime' };
  const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value }));
  const resources = topics.map((name) => ({ type: 2, name, configEntries }));
  return until(() => admin.alterConfigs({ resources }));
}

export const framed = (payload) =>
  Buffer.concat([Buffer.from([0, 0, 0, 0, 200]), Buffer.from(payload)]);

/** `onTold` is given the time that each trouble took to be told. */
export function quietFaults(servers, onTold: (trouble: string, ms: number) => void = () => {}) {
  it('tells of an open transaction, and of a Redis that refuses writes, until they end', async () => {
    const place = { kafkaAddress: servers.kafkaAddress, ...(await ownRedis()) };
    const run = await watched(place);
    const { drill } = run;
    const producer = await until(() =>
      kafkaProducer(servers, { transactionalId: drill.name, idempotent: true }),
    );
    const transaction = await producer.transaction();
    await transaction.send({ topic: `${drill.name}.events`, messages: [{ value: 'never' }] });
    await drill.play(40);
    onTold('open transaction', await told(run, /open transaction hides all of \S+\.events/));
    await transaction.abort();
    await recovered(run, 'The router sees its input again.');

    const redis = redisClient(place);
    await redis.config('SET', 'maxmemory', 1);
    await drill.play(40);
    onTold('OOM', await told(run, /Checkpoints are not being kept.*OOM/));
    await redis.config('SET', 'min-replicas-to-write', 1, 'maxmemory', 0);
    await drill.play(40);
    await told(run, /Checkpoints are not being kept.*NOREPLICAS/);
    await drill.reached(run.stream);
    await redis.config('SET', 'min-replicas-to-write', 0);
    await recovered(run, 'Checkpoints are being kept again.');

    // From the checkpoints that were held up.
    await run.monitor.kill('SIGTERM');
    await drill.play(40);
    const next = await drill.start('all');
    await drill.expectAsReplay(next, drill.watch(next));
  });

  it('judges the events of added partitions once each, framed or not, even with Redis wiped', async () => {
    const { drill, monitor, stream } = await watched(servers);
    const topic = `${drill.name}.events`;
    const topicPartitions = [{ topic, count: 3 }];
    await (await kafkaAdmin(servers)).createPartitions({ topicPartitions });
    // Without ids, so that a second copy would not pass for a duplicate.
    const added = Array.from({ length: 30 }, (_, i) => ({ type: 'bus.add', bus: `added ${i}` }));
    const messages = added.map((event, i) => ({
      partition: i % 3,
      value: i % 2 ? framed(JSON.stringify(event)) : JSON.stringify(event),
    }));
    messages.unshift({ partition: 1, value: framed([2, 6, 65]) });
    const admin = await kafkaAdmin(servers);
    await until(async () => expect(await admin.fetchTopicOffsets(topic)).toHaveLength(3));
    const producer = await kafkaProducer(servers, { idempotent: true });
    await producer.send({ topic, messages: messages.slice(0, 16) });
    await stream.reaches(55);
    await until(() => {
      expect(monitorAlerts(stream).join('\n')).toMatch(/has grown to 3 partitions/);
      expect(monitorAlerts(stream).join('\n')).toMatch(/schema 200 .* Avro and Protobuf/);
    });
    await monitor.kill('SIGTERM');
    const redis = redisClient(servers);
    await redis.del(await redis.keys(`${drill.name}:*`));
    await producer.send({ topic, messages: messages.slice(16) });

    const next = await drill.start('all');
    const again = drill.watch(next);
    await again.reaches(70);
    const order = parseLines(await new Client(next.url).pastEvents()).slice(40);
    expect(order.map(({ bus }) => bus).sort()).toEqual(added.map(({ bus }) => bus).sort());
    drill.events.push(...order.map(({ type, bus }) => ({ type, bus })));
    await drill.play(40);
    await drill.expectAsReplay(next, again);
    const reader = await (await opened(servers, { name: drill.name })).log.read('events', 0, 0);
    const tags = [];
    while (reader.behind > 0) tags.push(...(await reader.next(1000)).map(({ tag }) => tag));
    expect(tags.filter((tag) => tag?.startsWith('copy-'))).toHaveLength(21);
  });

  it("fits its records to a topic's limit, and waits for the limit to rise if one cannot", async () => {
    const { name } = new Drill(servers);
    const { log } = await opened(servers, { name, maxMessageBytes: 262_144 });
    const lines = Array.from({ length: 900 }, (_, i) => `${i}`.padEnd(1000));
    const record = (value, topic = 'results') => ({ topic, partition: 0, value });
    await log.append([
      record(lines.slice(0, 600).join('\n')),
      ...lines.slice(600).map((line) => record(line)),
    ]);
    const large = 'x'.repeat(300_000);
    await expect(log.append([record(large, 'events')])).rejects.toThrow(
      /events, a topic with max.message.bytes=262144/,
    );
    const appended = log.append([record(large)]);
    await until(() =>
      expect(log.trouble).toMatch(/\.results cannot be written .*max.message.bytes/),
    );
    await setMessageBytes(await kafkaAdmin(servers), [`${name}.results`], 1_048_588);
    await appended;
    const reader = await log.read('results', 0, 0);
    const read = [];
    while (reader.behind > 0) read.push(...(await reader.next(1000)).map(({ value }) => value));
    expect(read.join('\n') === [...lines, large].join('\n')).toBe(true);
    await expect(opened(servers, { name, maxMessageBytes: 500_000 })).rejects.toThrow(
      /has max.message.bytes=262144, not 500000/,
    );
  });

  it('names the Redis command that it may not use, and a replica', async () => {
    const { name } = new Drill(servers);
    const place = { kafkaAddress: servers.kafkaAddress, ...(await ownRedis()) };
    const redis = redisClient(place);
    await redis.acl('SETUSER', 'default', '-time');
    await expect(opened(place, { name })).rejects.toThrow(/needs the command TIME/);
    await redis.acl('SETUSER', 'default', '+time');
    await redis.replicaof('127.0.0.1', (await ownRedis()).port);
    await expect(opened(place, { name })).rejects.toThrow(/is a read-only replica/);
  });

  it('upgrades format 1 with its missing topics, and leaves its framed events rejected', async () => {
    const { name } = new Drill(servers);
    const topics = ['manifest', 'events'].map((topic) => ({ topic: `${name}.${topic}` }));
    await (await kafkaAdmin(servers)).createTopics({ topics, waitForLeaders: false });
    const producer = await kafkaProducer(servers, { idempotent: true });
    const send = (topic, value) =>
      until(() => producer.send({ topic: `${name}.${topic}`, messages: [{ value }] }));
    await send('manifest', '{"format":1,"partitions":2,"id":"former"}');
    await send('events', framed('{}'));
    const first = await opened(servers, { name });
    await send('events', framed('{}'));
    const { log, identity, partitions } = await opened(servers, { name });
    expect([identity, partitions]).toEqual([{ name, logId: 'former' }, 2]);
    expect(await readRecords(log, 'events', 2)).toMatchObject([
      { fault: 'the record is not UTF-8' },
      { value: '{}', fault: undefined },
    ]);
    const marks = (await readRecords(log, 'manifest', 4)).filter(({ value }) =>
      /former/.test(value),
    );
    expect(marks.map(({ value }) => JSON.parse(value).format)).toEqual([1, 2]);

    const redis = redisClient(servers);
    await redis.hset(`${name}:former:router`, { format: 1, offset: 5, ':state': 'kept' });
    expect(await first.checkpoints.claim('router')).toMatchObject({
      offset: 5,
      entries: new Map([['state', 'kept']]),
    });
    expect(await redis.hget(`${name}:former:router`, 'format')).toBe('2');
  });
}
