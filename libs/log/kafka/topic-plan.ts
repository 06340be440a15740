// The topics that a monitor has. One that is added here is created at the next start of any cluster.
import { limits } from '../../grid/limits.js';
import type { Topic } from '../ports.js';

/** Beside the stages' topics there is the one that holds the manifest. */
export type KafkaTopic = Topic | 'manifest';

/** For the topics that are created. Those that exist must be no weaker. */
export interface TopicOptions {
  replicas?: number;
  minInsyncReplicas?: number;
  maxMessageBytes?: number;
}

export const USUAL_REPLICAS = 3;
/** Kafka's own default. */
export const USUAL_MESSAGE_BYTES = 1_048_588;

/** Kafka frees what is deleted a whole segment at a time, and its own are 1 GiB. */
const SEGMENT_BYTES = 128 * 1024 * 1024;
const FOR_EVER = -1;
const MINUTE_MS = 60_000;
const TRANSIENT_MS = 10 * MINUTE_MS;

const RETENTION_MS: Record<KafkaTopic, number> = {
  manifest: FOR_EVER,
  events: FOR_EVER,
  commands: FOR_EVER,
  results: FOR_EVER,
  alerts: FOR_EVER,
  snapshots: FOR_EVER,
  'snapshot-index': FOR_EVER,
  'dead-letters': 30 * 24 * 60 * MINUTE_MS,
  receipts: TRANSIENT_MS,
  reports: TRANSIENT_MS,
  pulses: TRANSIENT_MS,
  slices: TRANSIENT_MS,
  rounds: TRANSIENT_MS,
};

export const kafkaTopics = Object.keys(RETENTION_MS) as KafkaTopic[];

export const isLasting = (topic: KafkaTopic): boolean => RETENTION_MS[topic] === FOR_EVER;

export const partitionsOf = (topic: KafkaTopic, commandPartitions: number): number =>
  topic === 'commands' ? commandPartitions : topic === 'slices' ? limits.studyWorkers : 1;

/** What a replay rests on. */
export function replaySettings(topic: KafkaTopic): Record<string, string> {
  return {
    'cleanup.policy': 'delete',
    'retention.ms': String(RETENTION_MS[topic]),
    'retention.bytes': '-1',
    // An event's arrival is part of its verdict, so it must not be the producer's to choose.
    'message.timestamp.type': 'LogAppendTime',
  };
}

export const usualInsyncReplicas = (replicas: number): number =>
  replicas >= USUAL_REPLICAS ? 2 : 1;

export function newTopicSettings(
  topic: KafkaTopic,
  replicas: number,
  options: TopicOptions,
): Record<string, string> {
  return {
    ...replaySettings(topic),
    'min.insync.replicas': String(options.minInsyncReplicas ?? usualInsyncReplicas(replicas)),
    'max.message.bytes': String(options.maxMessageBytes ?? USUAL_MESSAGE_BYTES),
    'segment.bytes': String(SEGMENT_BYTES),
    // Only a segment that has been closed can expire.
    ...(RETENTION_MS[topic] === TRANSIENT_MS && { 'segment.ms': String(TRANSIENT_MS) }),
  };
}
