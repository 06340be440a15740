import { KIB, MIB } from './units.js';

/** The limits of requests, subscribers and webhooks. */
export const gatewayLimits = {
  requestBytes: 8 * MIB,
  requestEvents: 10_000,
  pendingEvents: 50_000,
  eventsPerSecond: 100_000,
  waitMs: 30_000,
  /** What-if, look-back and study requests that one gateway holds at a time. */
  inquiries: 32,
  /** Of those, long studies, each on a thread of its own; and how long one may take. */
  jobs: 2,
  jobMs: 15 * 60_000,
  subscriptions: 64,
  /** The fewest characters of a token or a webhook secret. */
  secretChars: 16,
  webhookMs: 10_000,
  webhookRetryMs: 5 * 60_000,
  /** Requests other than events, from one address. */
  requestsPerSecond: 2000,
  subscribers: 2000,
  subscriberBufferBytes: 256 * KIB,
  subscriberFrameBytes: 4 * KIB,
  heartbeatMs: 5000,
  subscriberSilenceMs: 30_000,
} as const;
