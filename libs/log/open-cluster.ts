import type { Logger } from 'pino';
import { InputError, quote } from '../grid/errors.js';
import { limits } from '../grid/limits.js';
import { KafkaGroups } from './kafka/groups.js';
import { Link, type KafkaAccess } from './kafka/link.js';
import { KafkaLog } from './kafka/log.js';
import { offerOrigin, type Manifest } from './kafka/manifest.js';
import { auditTopics } from './kafka/topic-audit.js';
import type { TopicOptions } from './kafka/topic-plan.js';
import { ensureTopics } from './kafka/topics.js';
import { firstOffsetOf, type Origin } from './origin.js';
import { INPUT_OF, type Storage } from './ports.js';
import { RedisCheckpoints } from './redis/checkpoints.js';
import { cannotUseRedis, connectRedis, type RedisAccess } from './redis/connect.js';
import { unfitnessOf } from './redis/rights.js';

export interface ClusterOptions extends TopicOptions {
  kafka: KafkaAccess;
  redis: RedisAccess;
  /** Begins the names of the monitor's topics, groups and keys. */
  name: string;
  partitions?: number;
  /** Delete commands and results once they are checkpointed. */
  trim?: boolean;
  logger?: Logger;
  /** For a restore. */
  origin?: Origin;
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

async function prepareKafka(options: ClusterOptions): Promise<Manifest & { eventLimit?: number }> {
  const { kafka, name, logger } = options;
  const complain = troubleLog('Kafka', logger);
  let trouble = 'it does not answer';
  const onTrouble = (reason: string) => complain((trouble = reason));
  const link = new Link(kafka, onTrouble, `Describe on the topics ${name}.*`);
  const log = new KafkaLog(kafka, { name, logId: '', onTrouble });
  try {
    const timer = setTimeout(() => link.close(), limits.connectMs);
    await link
      .run((cluster) => cluster.addTargetTopic(`${name}.manifest`))
      .catch((error: unknown) => {
        if (error instanceof InputError) throw error;
        throw new InputError(`cannot reach Kafka at ${kafka.brokers.join(',')}: ${trouble}`);
      })
      .finally(() => clearTimeout(timer));
    const manifest = await ensureTopics(link, log, options);
    const { warnings, messageBytes } = await auditTopics(link, options, kafka.brokers.length);
    for (const setting of warnings) {
      logger?.warn(
        { setting },
        'a topic is not set up as it should be; see docs/guides/administrator.md',
      );
    }
    return { ...manifest, eventLimit: messageBytes.events };
  } finally {
    link.close();
    log.close();
  }
}

function checkOptions({
  name,
  replicas,
  minInsyncReplicas,
  maxMessageBytes,
}: ClusterOptions): void {
  if (!/^\w[\w.-]{0,99}$/.test(name)) {
    throw new InputError(
      `--name takes up to 100 letters, digits, dots, hyphens and underscores, not ${quote(name)}`,
    );
  }
  for (const [flag, value, least] of [
    ['--replicas', replicas, 1],
    ['--min-insync-replicas', minInsyncReplicas, 1],
    ['--max-message-bytes', maxMessageBytes, limits.leastMessageBytes],
  ] as const) {
    if (value === undefined || (Number.isInteger(value) && value >= least)) continue;
    throw new InputError(`${flag} takes a whole number from ${least}, not ${quote(value)}`);
  }
  if ((minInsyncReplicas ?? 1) > (replicas ?? Infinity)) {
    throw new InputError('--min-insync-replicas cannot be more than --replicas');
  }
}

/** Opens the log on Kafka and the checkpoints on Redis, creating the topics if need be. */
export async function openCluster(options: ClusterOptions): Promise<Storage> {
  const { kafka, name, trim, logger } = options;
  checkOptions(options);
  const onRedisTrouble = troubleLog('Redis', logger);
  const redis = await connectRedis(options.redis, onRedisTrouble);
  async function prepare() {
    const unfitness = await unfitnessOf(redis, `${name}:`);
    if (unfitness) throw cannotUseRedis(options.redis, unfitness);
    return prepareKafka(options);
  }
  const { id, partitions, ...reading } = await prepare().catch((error: unknown) => {
    redis.disconnect();
    throw error;
  });
  const onTrouble = troubleLog('Kafka', logger);
  const log = new KafkaLog(kafka, { name, logId: id, trim, ...reading, onTrouble });
  const checkpoints = new RedisCheckpoints(redis, `${name}:${id}:`, onRedisTrouble);
  const groups = new KafkaGroups(kafka, name, onTrouble);
  return {
    log,
    checkpoints,
    groups: {
      join(role, count, confirm) {
        const member = groups.join(role, count, confirm);
        const reached = member.reached.bind(member);
        // Kafka's tools count in Kafka's own offsets.
        member.reached = (partition, offset) =>
          reached(
            partition,
            offset - firstOffsetOf(reading.firstOffsets, INPUT_OF[role], partition),
          );
        return member;
      },
    },
    partitions,
    identity: { name, logId: id },
    finishRestore: async () => void (await offerOrigin(log, name, options.origin!, false)),
    async close() {
      log.close();
      checkpoints.close();
      await groups.close();
    },
  };
}
