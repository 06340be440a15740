import { Client } from 'gridwarden';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../scripts/local/daemon.js';
import { kafkaLacks } from '../../scripts/local/kafka.js';
import { redisLacks, startSentinel } from '../../scripts/local/redis.js';
import { Drill, monitorAlerts, until } from '../cluster/drill.js';
import {
  ownRedis,
  quietFaults,
  recovered,
  setMessageBytes,
  told,
  watched,
} from '../cluster/quiet-faults.js';
import { kafkaAdmin, newName, opened, redisClient } from '../cluster/servers.js';
import { describeUnless } from '../support/outside-programs.js';
import { scratchFolder } from '../support/processes.js';
import { ThreeBrokers } from './brokers.js';

const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;

function inTime(trouble, ms) {
  console.log(`${trouble}: told after ${(ms / 1000).toFixed(1)} s`);
  expect(ms, trouble).toBeLessThan(15_000);
}

describeUnless(kafkaLacks() ?? redisLacks(), 'a monitor on three brokers', () => {
  const servers = new ThreeBrokers();
  beforeAll(() => servers.start());
  afterAll(() => servers.remove());

  /** Leaves the monitor all rights on a resource but one. Returns the way to give that back. */
  async function deny(type, resourceName, operation) {
    const admin = await kafkaAdmin(servers);
    const rule = (permission, allowed) => ({
      resourceType: AclResourceTypes[type],
      resourceName,
      resourcePatternType: ResourcePatternTypes[type === 'CLUSTER' ? 'LITERAL' : 'PREFIXED'],
      principal: 'User:ANONYMOUS',
      host: '*',
      operation: AclOperationTypes[allowed],
      permissionType: AclPermissionTypes[permission],
    });
    await admin.createAcls({ acl: [rule('ALLOW', 'ALL'), rule('DENY', operation)] });
    return () => admin.deleteAcls({ filters: [rule('DENY', operation)] });
  }

  async function partitionOf(topic) {
    const { topics } = await (await kafkaAdmin(servers)).fetchTopicMetadata({ topics: [topic] });
    return topics[0].partitions[0];
  }

  quietFaults(servers, inTime);

  it('goes through a burst with every topic at 256 KiB', async () => {
    const { drill, monitor, stream } = await watched(servers);
    const topics = ['commands', 'results', 'alerts'].map((topic) => `${drill.name}.${topic}`);
    await setMessageBytes(await kafkaAdmin(servers), topics, 262_144);
    await drill.play(3000);
    await drill.expectAsReplay(monitor, stream);
  });

  it('names each right that it lacks, and goes on once it has it', async () => {
    const run = await watched(servers, ['--trim']);
    const { drill, monitor, stream } = run;
    const allowDelete = await deny('TOPIC', drill.name, 'DELETE');
    const redis = redisClient(servers);
    const [key] = await redis.keys(`${drill.name}:*:alerter`);
    await until(async () => {
      await drill.play(1);
      expect(monitorAlerts(stream).join('\n')).toMatch(/not being trimmed.*the right Delete/);
    });
    const offset = Number(await redis.hget(key, 'offset'));
    await drill.play(40);
    await until(async () =>
      expect(Number(await redis.hget(key, 'offset'))).toBeGreaterThan(offset),
    );
    await allowDelete();

    const allowGroup = await deny('GROUP', drill.name, 'READ');
    inTime(
      'group',
      await told(run, /cannot reach its consumer group.*the right Read on the group/),
    );
    await allowGroup();
    await drill.play(40);
    await recovered(run, 'Every stage reaches its consumer group again.');
    await recovered(run, 'The log is being trimmed again.');
    await drill.expectAsReplay(monitor, stream);

    const name = newName();
    await deny('TOPIC', name, 'CREATE');
    const allowCreate = await deny('CLUSTER', 'kafka-cluster', 'CREATE');
    await until(async () => {
      const other = `${name}-${newName()}`;
      await expect(opened(servers, { name: other })).rejects.toThrow(/the right Create/);
    });
    await allowCreate();
  });

  it('follows Redis Sentinel from a frozen primary to its replica', async () => {
    const [primary, replica] = [
      await ownRedis({ 'repl-diskless-sync-delay': '0' }),
      await ownRedis(),
    ];
    const next = redisClient(replica);
    await next.replicaof('127.0.0.1', primary.port);
    await until(async () => expect(await next.info('replication')).toMatch(/link_status:up/));
    const port = await freePort();
    const sentinel = await startSentinel(scratchFolder(), port, 'grid', primary.port);
    onTestFinished(() => sentinel.stop('SIGKILL'));
    const redisUrl = `redis+sentinel://127.0.0.1:${port}/grid`;
    const { drill, monitor, stream } = await watched({
      kafkaAddress: servers.kafkaAddress,
      redisUrl,
    });
    process.kill(primary.pid, 'SIGSTOP');
    await until(async () => expect(await next.info('replication')).toMatch(/role:master/));
    const [key] = await next.keys(`${drill.name}:*:router`);
    const offset = Number(await next.hget(key, 'offset'));
    await drill.play(40);
    await until(async () => expect(Number(await next.hget(key, 'offset'))).toBeGreaterThan(offset));
    await drill.expectAsReplay(monitor, stream);
  });

  it('says that the leading broker is frozen, and goes on at its successor', async () => {
    const { drill, monitor, stream } = await watched(servers);
    const { pid } = servers.nodes[(await partitionOf(`${drill.name}.events`)).leader];
    const seen = stream.summaries.length;
    process.kill(pid, 'SIGSTOP');
    const frozenAtMs = performance.now();
    try {
      const event = { type: 'bus.add', bus: 'meanwhile', id: 'meanwhile' };
      drill.events.push(event);
      const sent = until(() => new Client(monitor.url).send(event));
      const isNews = ({ stale, seq }) => stale || seq === drill.events.length;
      await until(() => expect(stream.summaries.slice(seen).some(isNews)).toBe(true));
      inTime('frozen broker', performance.now() - frozenAtMs);
      await Promise.all([sent, drill.reached(stream)]);
      const stalledMs = performance.now() - frozenAtMs;
      console.log(`frozen broker: events flow after ${(stalledMs / 1000).toFixed(1)} s`);
      expect(stalledMs).toBeLessThan(30_000);
    } finally {
      process.kill(pid, 'SIGCONT');
    }
    await drill.play(40);
    await drill.expectAsReplay(monitor, stream);
  });

  it('starts, with three replicas, while the only broker of an unrelated topic is down', async () => {
    const replicaAssignment = [{ partition: 0, replicas: [3] }];
    const [admin, weak] = [await kafkaAdmin(servers), newName()];
    const topics = [
      { topic: 'unrelated', replicaAssignment },
      { topic: `${weak}.events`, replicaAssignment: [{ partition: 0, replicas: [1] }] },
    ];
    await until(() => admin.createTopics({ topics, waitForLeaders: false }));
    await servers.nodes[3].stop();
    const live = { kafkaAddress: servers.addressOf(1), redisUrl: servers.redisUrl };
    const drill = new Drill(live);
    const monitor = await drill.start('all');
    const stream = drill.watch(monitor);
    await drill.play(40);
    await drill.expectAsReplay(monitor, stream);
    expect(monitor.stderr).not.toMatch(/not set up/);
    await opened(servers, { name: drill.name, replicas: 3, minInsyncReplicas: 2 });

    const warnings = [];
    await opened(servers, {
      name: weak,
      logger: { warn: ({ setting }) => warnings.push(setting) },
    });
    expect(warnings).toContainEqual(expect.stringMatching(/events has replicas=1, not 3/));
    await expect(opened(servers, { name: weak, replicas: 3 })).rejects.toThrow(/replicas=1, not 3/);
    await expect(opened(servers, { name: newName(), replicas: 4 })).rejects.toThrow(
      /too few brokers for 4/,
    );
  });
});
