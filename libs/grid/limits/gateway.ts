import { KIB, MIB } from './units.js';

/** The limits of requests, subscribers and webhooks. */
export const gatewayLimits = {
  /** One HTTP request, or a file of contingencies. */
  requestBytes: 8 * MIB,
  requestEvents: 10_000,
  /** Events that await a verdict at one gateway. */
  pendingEvents: 50_000,
  /** Through one gateway. */
  eventsPerSecond: 100_000,
  /** A request's wait for the live stages. */
  waitMs: 30_000,
  /** What-if, look-back and study requests that one gateway holds at a time. */
  inquiries: 32,
  /** Of those, long studies, each on a thread of its own; and how long one may take. */
  jobs: 2,
  jobMs: 15 * 60_000,
  subscriptions: 64,
  /** The fewest characters of a token or a webhook secret. */
  secretChars: 16,
  /** One delivery. */
  webhookMs: 10_000,
  /** The longest wait between two attempts. */
  webhookRetryMs: 5 * 60_000,
  /** Requests other than events, from one address. */
  requestsPerSecond: 2000,
  /** Open streams on one gateway. */
  subscribers: 2000,
  /** Unsent output to a subscriber. */
  subscriberBufferBytes: 256 * KIB,
  /** A message from a subscriber. */
  subscriberFrameBytes: 4 * KIB,
  heartbeatMs: 5000,
  /** A subscriber that answers no ping for this long is dropped. */
  subscriberSilenceMs: 30_000,
} as const;
