import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Link } from '../../libs/log/kafka/link.js';
import { encode, TopicWriter } from '../../libs/log/kafka/writer.js';
import { OversizeError } from '../../libs/log/ports.js';
import { freePort } from '../../scripts/local/daemon.js';
import { startRedis } from '../../scripts/local/redis.js';
import { storageContract } from '../libs/log/contract.js';
import { launch, scratchFolder } from '../support/processes.js';
import { until } from './drill.js';
import {
  describeWithOwnServers,
  kafkaAdmin,
  kafkaProducer,
  newName,
  open,
  opened,
  readRecords,
  redisClient,
} from './servers.js';

const values = (records) => records.map(({ value }) => value);
const secure = {};

/** Gives the broker a second port, which takes TLS and SASL only. */
async function secureListener(folder) {
  const [key, cert, both] = ['key', 'cert', 'both'].map((name) => join(folder, `${name}.pem`));
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
  execFileSync('openssl', [...request.split(' '), ...names], { stdio: 'pipe' });
  writeFileSync(both, readFileSync(key, 'utf8') + readFileSync(cert, 'utf8'));
  Object.assign(secure, { key, cert, port: await freePort() });
  return {
    securePort: secure.port,
    settings: {
      'ssl.keystore.type': 'PEM',
      'ssl.keystore.location': both,
      'sasl.enabled.mechanisms': 'PLAIN',
      'listener.name.sasl_ssl.plain.sasl.jaas.config':
        'org.apache.kafka.common.security.plain.PlainLoginModule required user_warden="kafka-secret";',
    },
  };
}

function suite(servers) {
  storageContract(() => {
    const name = newName();
    return () => open(servers, { name, partitions: 2, trim: true });
  });

  describe('the topics', () => {
    it('are created once, with their partitions and retention, by processes that start together', async () => {
      const name = newName();
      const both = await Promise.all(
        [3, undefined].map(() => opened(servers, { name, partitions: 3 })),
      );
      const { epoch } = await both[0].checkpoints.claim('router');
      await both[1].checkpoints.claim('router');
      expect(await both[0].checkpoints.holds('router', epoch)).toBe(false);

      const admin = await kafkaAdmin(servers);
      const found = {};
      for (const topic of ['events', 'commands', 'alerts', 'dead-letters', 'receipts']) {
        const { topics } = await admin.fetchTopicMetadata({ topics: [`${name}.${topic}`] });
        const { resources } = await admin.describeConfigs({
          resources: [{ type: 2, name: `${name}.${topic}`, configNames: ['retention.ms'] }],
        });
        found[topic] = [
          topics[0].partitions.length,
          Number(resources[0].configEntries[0].configValue),
        ];
      }
      expect(found).toEqual({
        events: [1, -1],
        commands: [3, -1],
        alerts: [1, -1],
        'dead-letters': [1, 30 * 86_400_000],
        receipts: [1, 600_000],
      });
      await expect(open(servers, { name, partitions: 5 })).rejects.toThrow(
        /created with 3 partitions, not 5/,
      );
    });

    it('are refused if they are of another format, or events have several partitions', async () => {
      const [newer, wide] = [newName(), newName()];
      const topics = [
        { topic: `${newer}.manifest` },
        { topic: `${wide}.events`, numPartitions: 2 },
      ];
      await (await kafkaAdmin(servers)).createTopics({ topics, waitForLeaders: false });
      const producer = await kafkaProducer(servers);
      await until(() =>
        producer.send({ topic: `${newer}.manifest`, messages: [{ value: '{"format":99}' }] }),
      );
      await expect(open(servers, { name: newer })).rejects.toThrow(
        /format 99, and this release reads/,
      );
      await expect(open(servers, { name: wide })).rejects.toThrow(
        /has 2 partitions and must have 1/,
      );
    });
  });

  describe('the log on Kafka', () => {
    // A topic with a codec makes the broker pack each batch anew, with the Java client's own code.
    it.each([
      ['gzip', 1],
      ['snappy', 2],
      ['lz4', 3],
      ['zstd', 4],
    ])('reads %s', async (codec, number) => {
      const name = newName();
      const topic = `${name}.events`;
      const configEntries = [{ name: 'compression.type', value: codec }];
      await (
        await kafkaAdmin(servers)
      ).createTopics({ topics: [{ topic, configEntries }], waitForLeaders: false });
      const { log } = await opened(servers, { name });
      const sent = Array.from(
        { length: 6000 },
        (_, i) => `{"line":"${(i * 7919) % 6007}","cause":"🌩 ${i}"}`,
      );
      const producer = await kafkaProducer(servers);
      await producer.send({ topic, messages: sent.map((value) => ({ value })) });
      expect(values(await readRecords(log, 'events', sent.length))).toEqual(sent);
      const segment = join(servers.folder, 'kafka/data', `${topic}-0`, `${'0'.repeat(20)}.log`);
      expect(readFileSync(segment)[22] & 7).toBe(number);
    });

    it('passes over aborted transactions, and the offsets that their markers take', async () => {
      const name = newName();
      const { log } = await opened(servers, { name });
      const producer = await until(() =>
        kafkaProducer(servers, { transactionalId: name, idempotent: true }),
      );
      for (const [value, end] of [
        ['a', 'commit'],
        ['b', 'abort'],
        ['c', 'commit'],
      ]) {
        const transaction = await producer.transaction();
        await transaction.send({ topic: `${name}.events`, messages: [{ value }] });
        await transaction[end]();
      }
      expect(await readRecords(log, 'events', 2)).toMatchObject([
        { value: 'a', offset: 0 },
        { value: 'c', offset: 4 },
      ]);
    });

    it('appends once when an acknowledgement is lost', async () => {
      const name = newName();
      const { log } = await opened(servers, { name });
      const link = new Link({ brokers: [servers.kafkaAddress] });
      onTestFinished(() => link.close());
      let losses = 0;
      const lossy = {
        run: (work) =>
          link.run(async (cluster) => {
            await cluster.addTargetTopic(`${name}.events`);
            const broker = await cluster.findBroker({ nodeId: '1' });
            const produce = (broker.faultless ??= broker.produce);
            broker.produce = async (request) => {
              await produce.call(broker, request);
              if (losses++ < 2) throw new Error('the answer was lost');
            };
            return work(cluster);
          }),
      };
      const writer = new TopicWriter(lossy, `${name}.events`);
      for (const value of ['first', 'second'])
        await writer.append([encode({ topic: 'events', partition: 0, value }, '')]);
      expect(values(await readRecords(log, 'events', 2))).toEqual(['first', 'second']);
      expect(losses).toBe(4);
    });

    it('refuses a record over 1 MiB, and goes on', async () => {
      const { log } = await opened(servers, { name: newName() });
      const record = (value) => ({ topic: 'results', partition: 0, value });
      await expect(log.append([record('a'), record('é'.repeat(2 ** 19))])).rejects.toThrow(
        OversizeError,
      );
      await log.append([record('b')]);
      expect(values(await readRecords(log, 'results', 1))).toEqual(['b']);
    });

    it('fails a reader that is ahead of the log, or that the log is cut from under', async () => {
      const { log } = await opened(servers, { name: newName(), trim: true });
      await log.append(['a', 'b', 'c'].map((value) => ({ topic: 'results', partition: 0, value })));
      const [ahead, behind] = [await log.read('results', 0, 9), await log.read('results', 0, 0)];
      await log.release('results', 0, 2);
      await expect(ahead.next(60_000)).rejects.toThrow(
        /ends at offset 3, but has been read up to 9/,
      );
      await expect(behind.next(60_000)).rejects.toThrow(/no longer reaches back to offset 0/);
    });
  });

  describe('the checkpoints on Redis', () => {
    const entry = (value) => new Map([['a', value]]);

    it('take no change from a former owner after a wipe, even once there is a new one', async () => {
      const name = newName();
      const [former, next] = [await opened(servers, { name }), await opened(servers, { name })];
      const { epoch } = await former.checkpoints.claim('router');
      await former.checkpoints.commit('router', epoch, 1, entry('1'));
      const redis = redisClient(servers);
      await redis.flushall();
      expect(await former.checkpoints.commit('router', epoch, 2, entry('2'))).toBe(false);
      expect(await redis.dbsize()).toBe(0);
      expect((await next.checkpoints.claim('router')).epoch).toBeGreaterThan(epoch);
    });

    it('take no change on top of a state that has fallen back', async () => {
      const name = newName();
      const { checkpoints } = await opened(servers, { name });
      const redis = redisClient(servers);
      const { epoch } = await checkpoints.claim('router');
      await checkpoints.commit('router', epoch, 1, entry('1'));
      const [key] = await redis.keys(`${name}:*`);
      const backup = await redis.dumpBuffer(key);
      await checkpoints.commit('router', epoch, 2, new Map([['b', '2']]));
      await redis.restore(key, 0, backup, 'REPLACE');
      expect(await checkpoints.holds('router', epoch)).toBe(false);
      expect(await checkpoints.commit('router', epoch, 3, entry('3'))).toBe(false);
      expect(await checkpoints.claim('router')).toMatchObject({ offset: 1, entries: entry('1') });

      await redis.hset(key, 'format', 99);
      await expect(checkpoints.claim('router')).rejects.toThrow(/in format 99/);
    });
  });

  it('speaks TLS with SASL to Kafka, and TLS with a password to Redis', async () => {
    const port = await freePort();
    const settings = {
      port: '0',
      'tls-port': String(port),
      'tls-cert-file': secure.cert,
      'tls-key-file': secure.key,
      'tls-auth-clients': 'no',
      requirepass: 'redis-secret',
    };
    const redis = await startRedis({ folder: scratchFolder(), port, settings });
    onTestFinished(() => redis.stop('SIGKILL'));
    const env = {
      GRIDWARDEN_KAFKA_CA_FILE: secure.cert,
      GRIDWARDEN_KAFKA_USERNAME: 'warden',
      GRIDWARDEN_KAFKA_PASSWORD: 'kafka-secret',
      GRIDWARDEN_REDIS_CA_FILE: secure.cert,
      GRIDWARDEN_REDIS_PASSWORD: 'redis-secret',
    };
    const flags = ['--kafka', `127.0.0.1:${secure.port}`, '--redis', `rediss://127.0.0.1:${port}`];
    const serve = (changes) =>
      launch(['serve', ...flags, '--name', newName(), '--port', 0], {
        env: { ...env, ...changes },
      });

    const monitor = serve({});
    await until(() => expect(monitor.stdout, monitor.stderr).toMatch(/listening on/));
    for (const [changes, reason] of [
      [{ GRIDWARDEN_KAFKA_PASSWORD: 'bad-secret' }, /Kafka refuses: .*Authentication failed/],
      [{ GRIDWARDEN_REDIS_PASSWORD: 'bad-secret' }, /cannot use Redis at .*WRONGPASS/],
      [{ GRIDWARDEN_REDIS_CA_FILE: '' }, /cannot use Redis at .*self.signed certificate/],
      [
        { GRIDWARDEN_KAFKA_CA_FILE: '', GRIDWARDEN_KAFKA_TLS: 'true' },
        /Kafka.*self.signed certificate/,
      ],
    ]) {
      const { status, stderr } = await serve(changes).ended;
      expect(stderr).toMatch(reason);
      expect(stderr).not.toMatch(/-secret/);
      expect(status).toBe(2);
    }
  });
}

describeWithOwnServers('the Kafka and Redis adapters', suite, secureListener);
