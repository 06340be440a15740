import kafkajs, { type Cluster } from 'kafkajs';
import { randomUUID } from 'node:crypto';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { DEFAULT_PARTITIONS, FORMAT_VERSION } from '../format.js';
import { rootOf, type FullBroker } from './internals.js';
import { leaderOf, type Link } from './link.js';
import type { KafkaLog, KafkaTopic } from './log.js';

/** The first record of `NAME.manifest`. */
export interface Manifest {
  format: number;
  partitions: number;
  /** Tells this log from an earlier one of the same name, whose checkpoints may still be about. */
  id: string;
}

const FOR_EVER = -1;
const MINUTE_MS = 60_000;
const TRANSIENT_MS = 10 * MINUTE_MS;

const RETENTION_MS: Record<KafkaTopic, number> = {
  manifest: FOR_EVER,
  events: FOR_EVER,
  commands: FOR_EVER,
  results: FOR_EVER,
  alerts: FOR_EVER,
  'dead-letters': 30 * 24 * 60 * MINUTE_MS,
  receipts: TRANSIENT_MS,
  reports: TRANSIENT_MS,
  pulses: TRANSIENT_MS,
};

const topics = Object.keys(RETENTION_MS) as KafkaTopic[];

function settingsOf(topic: KafkaTopic): Record<string, string> {
  return {
    'cleanup.policy': 'delete',
    'retention.ms': String(RETENTION_MS[topic]),
    'retention.bytes': '-1',
    // An event's arrival is part of its verdict, so it must not be the producer's to choose.
    'message.timestamp.type': 'LogAppendTime',
  };
}

/** Creates the topics that are missing, and waits until every partition has a leader. */
async function create(cluster: Cluster, name: string, wanted: [KafkaTopic, number][]) {
  await cluster.refreshMetadata();
  const controller = (await cluster.findControllerBroker()) as FullBroker;
  const { brokers, topicMetadata } = await controller.metadata([]);
  const present = new Set(topicMetadata.map(({ topic }) => topic));
  const replicationFactor = Math.min(3, brokers.length);
  const missing = wanted
    .filter(([topic]) => !present.has(`${name}.${topic}`))
    .map(([topic, numPartitions]) => {
      const settings = {
        ...settingsOf(topic),
        'min.insync.replicas': replicationFactor === 3 ? '2' : '1',
        // Only a segment that has been closed can expire.
        ...(RETENTION_MS[topic] === TRANSIENT_MS && { 'segment.ms': String(TRANSIENT_MS) }),
      };
      const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value }));
      return { topic: `${name}.${topic}`, numPartitions, replicationFactor, configEntries };
    });
  if (missing.length > 0) {
    await controller.createTopics({ topics: missing, timeout: limits.waitMs }).catch((error) => {
      if (rootOf(error).type !== 'TOPIC_ALREADY_EXISTS') throw error;
    });
  }
  await cluster.addMultipleTargetTopics(wanted.map(([topic]) => `${name}.${topic}`));
  for (const [topic, partitions] of wanted) {
    const found = cluster.findTopicPartitionMetadata(`${name}.${topic}`).length;
    if (found !== partitions) {
      throw new InputError(
        `the topic ${name}.${topic} has ${found} partitions and must have ${partitions}; delete it, or choose another --name`,
      );
    }
    await leaderOf(cluster, `${name}.${topic}`, 0);
  }
}

/** Processes that start together each offer a manifest, and all take the first. */
async function settleManifest(log: KafkaLog, name: string, partitions?: number): Promise<Manifest> {
  const reader = await log.read('manifest', 0, 0);
  try {
    const offer: Manifest = {
      format: FORMAT_VERSION,
      partitions: partitions ?? DEFAULT_PARTITIONS,
      id: randomUUID().slice(0, 8),
    };
    await log.append([{ topic: 'manifest', partition: 0, value: JSON.stringify(offer) }]);
    let first;
    while (!first) [first] = await reader.next(limits.waitMs);
    return checkManifest(first.value, name, partitions);
  } finally {
    reader.close();
  }
}

function checkManifest(text: string, name: string, partitions?: number): Manifest {
  let manifest: Manifest | undefined;
  try {
    manifest = JSON.parse(text) as Manifest;
  } catch {
    // Refused below.
  }
  if (!manifest || !Number.isInteger(manifest.format)) {
    throw new InputError(`the topic ${name}.manifest is not gridwarden's; choose another --name`);
  }
  if (manifest.format > FORMAT_VERSION) {
    throw new InputError(
      `the topics of ${name} hold data of format ${manifest.format}, and this release reads format ${FORMAT_VERSION}; upgrade gridwarden`,
    );
  }
  if (partitions !== undefined && partitions !== manifest.partitions) {
    throw new InputError(
      `${name} was created with ${manifest.partitions} partitions, not ${partitions}; leave out --partitions, or choose another --name`,
    );
  }
  return manifest;
}

/** Makes sure of a monitor's topics, and returns what they were created for. */
export async function ensureTopics(
  link: Link,
  log: KafkaLog,
  name: string,
  partitions?: number,
): Promise<Manifest> {
  await link.run((cluster) => create(cluster, name, [['manifest', 1]]));
  const manifest = await settleManifest(log, name, partitions);
  const wanted = topics.map((topic): [KafkaTopic, number] => [
    topic,
    topic === 'commands' ? manifest.partitions : 1,
  ]);
  await link.run((cluster) => create(cluster, name, wanted));
  return manifest;
}

/** How lasting topics differ from what they should be, as when a producer's first write made one. */
export function misgivings(link: Link, name: string): Promise<string[]> {
  return link.run(async (cluster) => {
    const lasting = topics.filter((topic) => RETENTION_MS[topic] === FOR_EVER);
    const expected = settingsOf('events');
    const broker = (await cluster.findControllerBroker()) as FullBroker;
    const resources = lasting.map((topic) => ({
      type: kafkajs.ConfigResourceTypes.TOPIC,
      name: `${name}.${topic}`,
      configNames: Object.keys(expected),
    }));
    // Reading a topic's settings takes a right that the monitor can do without.
    const found = await broker.describeConfigs({ resources }).catch(() => ({ resources: [] }));
    return found.resources.flatMap(({ resourceName, configEntries }) =>
      configEntries
        .filter(({ configName, configValue }) => configValue !== expected[configName])
        .map(
          ({ configName, configValue }) =>
            `${resourceName} has ${configName}=${configValue}, not ${expected[configName]}`,
        ),
    );
  });
}
