import type { Logger } from 'pino';
import { InputError, quote } from '../grid/errors.js';
import { limits } from '../grid/limits.js';
import { KafkaGroups } from './kafka/groups.js';
import { Link, type KafkaAccess } from './kafka/link.js';
import { KafkaLog } from './kafka/log.js';
import { ensureTopics, misgivings, type Manifest } from './kafka/topics.js';
import type { Storage } from './ports.js';
import { RedisCheckpoints } from './redis/checkpoints.js';
import { connectRedis, type RedisAccess } from './redis/connect.js';

export interface ClusterOptions {
  kafka: KafkaAccess;
  redis: RedisAccess;
  /** Begins the names of the monitor's topics, groups and keys. */
  name: string;
  partitions?: number;
  /** Delete commands and results once they are checkpointed. */
  trim?: boolean;
  logger?: Logger;
}

/** Failures this close together are one outage, which gets a line in the log now and then. */
const TROUBLE_LOG_MS = 5000;
/** A new topic has no leader for a moment, which is not worth a warning. */
const TROUBLE_GRACE_MS = 1000;

function troubleLog(service: string, logger?: Logger): (reason: string) => void {
  let [lastAtMs, dueAtMs] = [-Infinity, 0];
  return (reason) => {
    const nowMs = performance.now();
    if (nowMs - lastAtMs > limits.waitMs) dueAtMs = nowMs + TROUBLE_GRACE_MS;
    lastAtMs = nowMs;
    if (nowMs < dueAtMs) return;
    dueAtMs = nowMs + TROUBLE_LOG_MS;
    logger?.warn({ reason }, `waiting for ${service}`);
  };
}

async function prepareKafka(options: ClusterOptions): Promise<Manifest> {
  const { kafka, name, partitions, logger } = options;
  const complain = troubleLog('Kafka', logger);
  let trouble = 'it does not answer';
  const onTrouble = (reason: string) => complain((trouble = reason));
  const link = new Link(kafka, onTrouble);
  const log = new KafkaLog(kafka, { name, logId: '', onTrouble });
  try {
    const timer = setTimeout(() => link.close(), limits.connectMs);
    await link
      .run((cluster) => cluster.refreshMetadata())
      .catch((error: unknown) => {
        if (error instanceof InputError) throw error;
        throw new InputError(`cannot reach Kafka at ${kafka.brokers.join(',')}: ${trouble}`);
      })
      .finally(() => clearTimeout(timer));
    const manifest = await ensureTopics(link, log, name, partitions);
    for (const setting of await misgivings(link, name)) {
      logger?.warn({ setting }, 'a topic is not set up for replay; see docs/operations.md');
    }
    return manifest;
  } finally {
    link.close();
    log.close();
  }
}

/** Opens the log on Kafka and the checkpoints on Redis, creating the topics if need be. */
export async function openCluster(options: ClusterOptions): Promise<Storage> {
  const { kafka, name, trim, logger } = options;
  if (!/^\w[\w.-]{0,99}$/.test(name)) {
    throw new InputError(
      `--name takes up to 100 letters, digits, dots, hyphens and underscores, not ${quote(name)}`,
    );
  }
  const redis = await connectRedis(options.redis, troubleLog('Redis', logger));
  const { id, partitions } = await prepareKafka(options).catch((error: unknown) => {
    redis.disconnect();
    throw error;
  });
  const onTrouble = troubleLog('Kafka', logger);
  const log = new KafkaLog(kafka, { name, logId: id, trim, onTrouble });
  const groups = new KafkaGroups(kafka, name);
  return {
    log,
    checkpoints: new RedisCheckpoints(redis, `${name}:${id}:`),
    groups,
    partitions,
    identity: { name, logId: id },
    async close() {
      log.close();
      redis.disconnect();
      await groups.close();
    },
  };
}
