// What the adapter takes from beneath kafkajs's producer and consumer. Those retry, rejoin and reset
// offsets on their own terms, so only its connections and its wire protocol are used.
import kafkajs, { type Broker, type Cluster, type KafkaConfig } from 'kafkajs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

interface Membership {
  groupId: string;
  memberId: string;
}

interface Request {
  request: unknown;
  response: { decode(payload: Buffer): unknown; parse(decoded: unknown): unknown };
}

/** The requests that kafkajs's broker has and its type leaves out. */
export type FullBroker = Broker & {
  findGroupCoordinator(request: {
    groupId: string;
    coordinatorType: number;
  }): Promise<{ coordinator: { nodeId: number } }>;
  connectionPool: { send(request: Request): Promise<unknown> };
  initProducerId(request: {
    transactionalId: null;
    transactionTimeout: number;
  }): Promise<{ producerId: number; producerEpoch: number }>;
  listOffsets(request: {
    isolationLevel: number;
    topics: { topic: string; partitions: { partition: number; timestamp: number }[] }[];
  }): Promise<{ responses: { partitions: { offset: string }[] }[] }>;
  deleteRecords(request: { topics: kafkajs.TopicOffsets[] }): Promise<unknown>;
  createTopics(request: { topics: kafkajs.ITopicConfig[]; timeout: number }): Promise<unknown>;
  describeConfigs(request: {
    resources: kafkajs.ResourceConfigQuery[];
  }): Promise<kafkajs.DescribeConfigResponse>;
  joinGroup(
    request: Membership & {
      sessionTimeout: number;
      rebalanceTimeout: number;
      groupProtocols: kafkajs.GroupState[];
    },
  ): Promise<{ generationId: number; memberId: string; members: kafkajs.GroupMember[] }>;
  syncGroup(
    request: Membership & {
      generationId: number;
      groupAssignment: kafkajs.GroupMemberAssignment[];
    },
  ): Promise<{ memberAssignment: Buffer }>;
  heartbeat(request: Membership & { groupGenerationId: number }): Promise<unknown>;
  leaveGroup(request: Membership): Promise<unknown>;
};

export const READ_UNCOMMITTED = 0;

interface BrokerPool {
  createBroker: (options: unknown) => FullBroker;
  findConnectedBroker(): Promise<FullBroker>;
}

export const poolOf = (cluster: Cluster): BrokerPool =>
  (cluster as unknown as { brokerPool: BrokerPool }).brokerPool;

interface Encoder {
  buf: Buffer;
  offset: number;
  writeArray(items: string[]): Encoder;
  writeBoolean(value: boolean): Encoder;
}

export const Encoder = require('kafkajs/src/protocol/encoder.js') as new () => Encoder;

export const { decode: decodeMetadata } =
  require('kafkajs/src/protocol/requests/metadata/v6/response.js') as {
    decode: (payload: Buffer) => unknown;
  };

export const produceResponse =
  require('kafkajs/src/protocol/requests/produce/v7/response.js') as Request['response'];

export const fetchRequest = require('kafkajs/src/protocol/requests/fetch/v11/request.js') as (
  request: Parameters<Broker['fetch']>[0],
) => unknown;

export const { createErrorFromCode } = require('kafkajs/src/protocol/error.js') as {
  createErrorFromCode: (code: number) => Error;
};

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

// With nothing queued, kafkajs sets a timer of negative length again and again, on every connection.
const queue = (require('kafkajs/src/network/requestQueue') as { prototype: RequestQueue })
  .prototype;
const schedule = queue.scheduleCheckPendingRequests;
queue.scheduleCheckPendingRequests = function () {
  if (this.pending.length > 0) schedule.call(this);
};

/** kafkajs shows its pool of brokers to partition assigners only. This consumer never runs. */
export function newCluster(config: KafkaConfig): Cluster {
  let pool!: Cluster;
  new kafkajs.Kafka(config).consumer({
    groupId: 'unused',
    allowAutoTopicCreation: false,
    partitionAssigners: [
      (given) => {
        pool = given.cluster;
        return kafkajs.PartitionAssigners.roundRobin(given);
      },
    ],
  });
  return pool;
}

/** The error that kafkajs has wrapped in others. */
export function rootOf(error: unknown): Error & { type?: string; code?: unknown } {
  const { cause, errors, partitions } = error as {
    cause?: unknown;
    errors?: unknown[];
    partitions?: { error?: unknown }[];
  };
  const inner = errors?.[0] ?? partitions?.[0]?.error ?? cause;
  return inner instanceof Error ? rootOf(inner) : (error as Error);
}
