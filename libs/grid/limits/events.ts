import { KIB, MIB } from './units.js';

/** The limits of events and their admission. */
export const eventLimits = {
  eventFileBytes: 500 * MIB,
  eventBytes: 512 * KIB,
  batchEvents: 5000,
  duplicateWindowEvents: 100_000,
  /** The temporary limits of one line. */
  temporaryLimits: 64,
  futureMs: 5 * 60_000,
} as const;
