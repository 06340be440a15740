import { KIB, MIB } from './units.js';

/** The limits of events and their admission. */
export const eventLimits = {
  eventFileBytes: 500 * MIB,
  eventBytes: 512 * KIB,
  batchEvents: 5000,
  /** Event ids that are remembered, at least. */
  duplicateWindowEvents: 100_000,
  /** The temporary limits of one line. */
  temporaryLimits: 64,
  /** How far ahead of its arrival an event may be dated. */
  futureMs: 5 * 60_000,
  /** A repeated status that arrives within this of its time is taken to have a true clock. */
  promptMs: 10_000,
  /** After an upgrade, an id from before it is a duplicate for this long, whatever its event. */
  formerIdsMs: 60 * 60_000,
  /** The alert about a rejected status change lapses once none has been rejected for this long. */
  rejectedStatusMs: 60 * 60_000,
  listedRejections: 1000,
  /** One `telemetry` event. On Kafka it must also fit a message. */
  scanBytes: 8 * MIB,
  /** The unused values that are shown for one scan. */
  scanListedFaults: 20,
  /** In a point map. */
  points: 1_000_000,
  listedPoints: 10_000,
  alertListedPoints: 20,
  /** With a point map, unless `--feed-silence` says otherwise. */
  feedSilenceSeconds: 60,
  /** A load that falls to zero this shortly before it loses supply is taken to have been cut off. */
  earlyZeroMs: 10_000,
  /** Measurements update an alert once its power has moved by more than both of these. */
  driftMw: 1,
  driftShare: 0.1,
} as const;
