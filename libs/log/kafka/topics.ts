import type { Cluster } from 'kafkajs';
import { InputError } from '../../grid/errors.js';
import { FORMAT_VERSION } from '../format.js';
import type { Origin } from '../origin.js';
import { rootOf, type FullBroker } from './internals.js';
import type { Link } from './link.js';
import type { KafkaLog } from './log.js';
import { offerOrigin, settleManifest, upgradeManifest, type Manifest } from './manifest.js';
import { anyBroker, leaderOf } from './metadata.js';
import { boundary } from './reader.js';
import {
  kafkaTopics,
  newTopicSettings,
  partitionsOf,
  USUAL_REPLICAS,
  type KafkaTopic,
  type TopicOptions,
} from './topic-plan.js';

export interface TopicSetup extends TopicOptions {
  name: string;
  partitions?: number;
  /** For a restore, which needs a name that has never been used. */
  origin?: Origin;
}

const CREATE_MS = 10_000;

/** The offset after the last record of a topic's first partition, if there is such a topic. */
function endOf(link: Link, topic: string): Promise<number | undefined> {
  return link.run(async (cluster) => {
    await cluster.addTargetTopic(topic);
    if (cluster.findTopicPartitionMetadata(topic).length === 0) return undefined;
    return boundary(await leaderOf(cluster, topic, 0), { topic, partition: 0 }, 'written');
  });
}

/** Kafka counts the brokers that are down, though it does not list them, so it is asked for the most first. */
async function create(cluster: Cluster, setup: TopicSetup, wanted: [KafkaTopic, number][]) {
  const controller = (await cluster.findControllerBroker()) as FullBroker;
  const fewest = setup.replicas ?? setup.minInsyncReplicas ?? 1;
  for (
    let replicas = setup.replicas ?? Math.max(fewest, USUAL_REPLICAS);
    replicas >= fewest;
    replicas--
  ) {
    const topics = wanted.map(([topic, numPartitions]) => ({
      topic: `${setup.name}.${topic}`,
      numPartitions,
      replicationFactor: replicas,
      configEntries: Object.entries(newTopicSettings(topic, replicas, setup)).map(
        ([name, value]) => ({ name, value }),
      ),
    }));
    try {
      return void (await controller.createTopics({ topics, timeout: CREATE_MS }));
    } catch (error) {
      const { type = '' } = rootOf(error);
      if (type === 'TOPIC_ALREADY_EXISTS') return;
      if (type.endsWith('AUTHORIZATION_FAILED')) {
        const names = topics.map(({ topic }) => topic).join(', ');
        throw new InputError(
          `Kafka refuses to create ${names}: give its user the right Create on the topics ${setup.name}.*, or create them as docs/guides/administrator.md lists them`,
        );
      }
      if (/POLICY_VIOLATION|INVALID_CONFIG/.test(type)) {
        throw new InputError(
          `Kafka refuses to create the topics of ${setup.name}: ${rootOf(error).message}`,
        );
      }
      if (type !== 'INVALID_REPLICATION_FACTOR') throw error;
    }
  }
  throw new InputError(
    `Kafka has too few brokers for ${fewest} replicas of each topic of ${setup.name}`,
  );
}

/** Creates the topics that are missing, and returns how many partitions each has. */
function ensure(link: Link, setup: TopicSetup, wanted: [KafkaTopic, number][]): Promise<number[]> {
  const names = wanted.map(([topic]) => `${setup.name}.${topic}`);
  return link.run(async (cluster) => {
    const counts = async () => {
      const { topicMetadata } = await (await anyBroker(cluster)).metadata(names);
      return names.map(
        (name) => topicMetadata.find(({ topic }) => topic === name)?.partitionMetadata.length ?? 0,
      );
    };
    await cluster.refreshMetadata();
    const before = await counts();
    if (!before.includes(0)) return before;
    await create(
      cluster,
      setup,
      wanted.filter((_, index) => before[index] === 0),
    );
    const after = await counts();
    if (after.includes(0)) throw new Error(`${names[after.indexOf(0)]} does not exist yet`);
    return after;
  }, CREATE_MS);
}

/** Made anew, a lost topic would start the monitor afresh beside its old alerts. */
async function requireRecord(link: Link, name: string): Promise<void> {
  const [manifest, events] = [`${name}.manifest`, `${name}.events`];
  const lost = !(await endOf(link, manifest))
    ? manifest
    : (await endOf(link, events)) === undefined && events;
  if (!lost) return;
  throw new InputError(
    `${name} has run before, but its topic ${lost} is gone. Restore a backup; or, to start afresh, choose another --name`,
  );
}

async function requireUnused(link: Link, name: string): Promise<void> {
  for (const topic of kafkaTopics) {
    if (!(await endOf(link, `${name}.${topic}`))) continue;
    throw new InputError(`the topic ${name}.${topic} has records; restore under another --name`);
  }
}

/** Makes sure of a monitor's topics, and returns what they were created for. */
export async function ensureTopics(
  link: Link,
  log: KafkaLog,
  setup: TopicSetup,
): Promise<Manifest> {
  const { name, origin } = setup;
  if (origin) await requireUnused(link, name);
  const hasRun = Boolean(await endOf(link, `${name}.commands`));
  if (hasRun) await requireRecord(link, name);
  await ensure(link, setup, [['manifest', 1]]);
  const manifest = origin
    ? await offerOrigin(log, name, origin, true)
    : await settleManifest(log, name, setup.partitions);
  const wanted = kafkaTopics.map((topic): [KafkaTopic, number] => [
    topic,
    partitionsOf(topic, manifest.partitions),
  ]);
  const found = await ensure(link, setup, wanted);
  wanted.forEach(([topic, partitions], index) => {
    const fault = `the topic ${name}.${topic} has ${found[index]} partitions and must have ${partitions}`;
    if (found[index] < partitions)
      throw new InputError(`${fault}; add to them with kafka-topics --alter`);
    // Kafka cannot take partitions away, so a monitor with a history lives with them.
    if (topic === 'events' && found[index] > partitions && !hasRun) {
      throw new InputError(`${fault}, since events have one order; choose another --name`);
    }
  });
  if (manifest.format === FORMAT_VERSION) return manifest;
  return upgradeManifest(log, name, manifest, (await endOf(link, `${name}.events`))!);
}
