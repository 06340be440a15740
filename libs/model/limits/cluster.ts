export const clusterLimits = {
  /** How long Kafka waits for a dead process before it hands its work on; a broker's lowest by default. */
  sessionMs: 6000,
  /** A process whose main thread is stuck this long gives its work up. */
  stuckMs: 120_000,
  /** How long a starting process waits for Kafka and Redis to answer. */
  connectMs: 15_000,
  /** A stage that has not been heard for this long is silent. */
  stageSilenceMs: 5000,
  /** A stage that is this far behind its input lags. */
  stageLagMs: 10_000,
  /** A `monitor` alert stands until no event has been rejected for this long. */
  rejectionWindowMs: 60_000,
  /** Rejections in that window that raise it. One is enough if its producer gets no answer. */
  rejectionBurst: 20,
  /** What one compressed Kafka batch may unpack to. */
  unpackedBatchBytes: 256 * 1024 * 1024,
} as const;
