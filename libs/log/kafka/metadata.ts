// kafkajs asks about every topic when it means none, and fails on any partition without a leader.
// So one dead broker of an unrelated topic would make the whole cluster seem out of reach.
import type { BrokerMetadata, Cluster } from 'kafkajs';
import {
  createErrorFromCode,
  decodeMetadata,
  Encoder,
  poolOf,
  type FullBroker,
} from './internals.js';

const UNKNOWN_TOPIC = 3;

/** About these topics only. One that does not exist is left out. */
async function requestMetadata(broker: FullBroker, topics: string[]): Promise<BrokerMetadata> {
  const encode = () => Promise.resolve(new Encoder().writeArray(topics).writeBoolean(false));
  const metadata = (await broker.connectionPool.send({
    request: { apiKey: 3, apiVersion: 6, apiName: 'Metadata', encode },
    response: { decode: decodeMetadata, parse: (decoded) => decoded },
  })) as BrokerMetadata;
  const topicMetadata = metadata.topicMetadata.filter(({ topic, topicErrorCode }) => {
    if (topicErrorCode === 0 || topicErrorCode === UNKNOWN_TOPIC) return topicErrorCode === 0;
    const error = createErrorFromCode(topicErrorCode);
    throw Object.assign(error, { message: `${error.message} (${topic})` });
  });
  return { ...metadata, topicMetadata };
}

/** `onBrokers` hears the addresses of the brokers that are up, with each answer. */
export function replaceMetadataRequest(
  cluster: Cluster,
  onBrokers: (addresses: string[]) => void,
): void {
  const pool = poolOf(cluster);
  const { createBroker } = pool;
  pool.createBroker = (options) => {
    const broker = createBroker(options);
    broker.metadata = async (topics) => {
      const metadata = await requestMetadata(broker, topics);
      onBrokers(metadata.brokers.map(({ host, port }) => `${host}:${port}`));
      return metadata;
    };
    return broker;
  };
}

/** One that is connected already, and so is the least likely to be frozen. */
export const anyBroker = (cluster: Cluster): Promise<FullBroker> =>
  poolOf(cluster).findConnectedBroker();

export async function leaderOf(
  cluster: Cluster,
  topic: string,
  partition: number,
): Promise<FullBroker> {
  await cluster.addTargetTopic(topic);
  const partitions = cluster.findTopicPartitionMetadata(topic);
  if (partitions.length === 0) throw new Error(`${topic} does not exist`);
  const leader = partitions.find(({ partitionId }) => partitionId === partition)?.leader ?? -1;
  if (leader < 0) throw new Error(`partition ${partition} of ${topic} has no leader`);
  return (await cluster.findBroker({ nodeId: String(leader) })) as FullBroker;
}

/** kafkajs's own search hides why it failed. */
export async function coordinatorOf(cluster: Cluster, groupId: string): Promise<FullBroker> {
  await cluster.refreshMetadata();
  const broker = await anyBroker(cluster);
  const { coordinator } = await broker.findGroupCoordinator({ groupId, coordinatorType: 0 });
  return (await cluster.findBroker({ nodeId: String(coordinator.nodeId) })) as FullBroker;
}
