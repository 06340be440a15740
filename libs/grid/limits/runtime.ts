import { KIB, MIB } from './units.js';

/** The limits of the log and the stages that run on it. */
export const runtimeLimits = {
  partitions: 64,
  /** Below the 1 MiB that a Kafka broker takes by default. */
  recordBytes: 900 * KIB,
  /** How long Kafka waits for a dead process before it reassigns its partitions; a broker's lowest by default. */
  sessionMs: 6000,
  /** A process whose main thread is stuck this long gives up its assignment. */
  stuckMs: 120_000,
  /** How long a starting process waits for Kafka and Redis to answer. */
  connectMs: 15_000,
  /** A stage that has sent no heartbeat for this long is silent. */
  stageSilenceMs: 5000,
  /** A stage that is this far behind its input lags. */
  stageLagMs: 10_000,
  /** A `monitor` alert stands until no event has been rejected for this long. */
  rejectionWindowMs: 60_000,
  /** Rejections in that window that raise it. One is enough if its producer gets no answer. */
  rejectionBurst: 20,
  /** What one compressed Kafka batch may unpack to. */
  unpackedBatchBytes: 256 * MIB,
  /** Up to this size, every start checks all of a folder's store; above it, only one after a crash or a copy. */
  alwaysCheckedStoreBytes: 32 * MIB,
  /** A broker that leaves a request unanswered for this long is hung up on, and its successor sought. */
  brokerSilenceMs: 4000,
  /** A producer's transaction that stays open for this long counts as hiding the events after it. */
  openTransactionMs: 3000,
  /** A checkpoint that takes this long counts as not kept. */
  checkpointWaitMs: 5000,
  /** A `monitor` alert stands until no event has arrived on an added partition for this long. */
  addedPartitionWindowMs: 10 * 60_000,
  /** The least that `--max-message-bytes` may be. */
  leastMessageBytes: 128 * KIB,
} as const;
