// A real Kafka and a real Redis for a file of tests, and an outside client for each.
import { Redis } from 'ioredis';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, inject, onTestFinished } from 'vitest';
import { kafkaAccess, redisAccess } from '../../libs/log/cluster-access.js';
import { openCluster } from '../../libs/log/open-cluster.js';
import { kafkaLacks } from '../../scripts/local/kafka.js';
import { redisLacks } from '../../scripts/local/redis.js';
import { Servers } from '../../scripts/local/servers.js';
import { describeUnless } from '../support/outside-programs.js';

const lacking = kafkaLacks() ?? redisLacks();

/** Other files use these servers at the same time, each monitor under a name of its own. */
export const describeWithServers = (name, suite) =>
  describeUnless(lacking, name, () => suite(inject('servers')));

/** For a suite that stops, wipes or configures its servers. */
export function describeWithOwnServers(name, suite, kafkaPlan?) {
  describeUnless(lacking, name, () => {
    const servers = new Servers();
    beforeAll(async () => servers.start(await kafkaPlan?.(servers.folder)));
    afterAll(() => servers.remove());
    suite(servers);
  });
}

export const newName = () => `test-${randomUUID().slice(0, 8)}`;

export function open(servers, options) {
  const kafka = kafkaAccess(servers.kafkaAddress, {});
  return openCluster({ kafka, redis: redisAccess(servers.redisUrl, {}), ...options });
}

/** A storage that closes when the test ends. */
export async function opened(servers, options) {
  const storage = await open(servers, options);
  onTestFinished(() => storage.close());
  return storage;
}

async function connected(servers, make) {
  const brokers = servers.kafkaAddress.split(',');
  const settings = {
    logLevel: logLevel.NOTHING,
    connectionTimeout: 30_000,
    retry: { retries: 10 },
  };
  const client = make(new Kafka({ brokers, ...settings }));
  await client.connect();
  onTestFinished(() => client.disconnect());
  return client;
}

export const kafkaAdmin = (servers) => connected(servers, (kafka) => kafka.admin());

export const kafkaProducer = (servers, options = {}) =>
  connected(servers, (kafka) =>
    kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner, ...options }),
  );

export function redisClient(servers) {
  const redis = new Redis(servers.redisUrl, { maxRetriesPerRequest: null }).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  return redis;
}

/** Reads from the start until it has that many records, or gives up. */
export async function readRecords(log, topic, count) {
  const reader = await log.read(topic, 0, 0);
  const records = [];
  for (let idle = 0; records.length < count && idle < 60;) {
    const batch = await reader.next(1000);
    records.push(...batch);
    if (batch.length === 0) idle++;
  }
  reader.close();
  return records;
}
