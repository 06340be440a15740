import { screeningLimits } from './limits/screening.js';
import { powerflowLimits } from './limits/powerflow.js';
import { scenariosLimits } from './limits/scenarios.js';
import { synthesisLimits } from './limits/synthesis.js';
import { conversionLimits } from './limits/conversion.js';
import { clusterLimits } from './limits/cluster.js';
import { dashboardLimits } from './limits/dashboard.js';

const KIB = 1024;
const MIB = 1024 * KIB;

/** Every size, nesting and rate limit of the product. docs/limits.md explains each. */
export const limits = {
  gridFileBytes: 500 * MIB,
  /** Of each kind: buses, lines, generators. */
  elements: 16_000_000,
  idChars: 256,
  textChars: 1024,
  /** The free-form attributes of one element, or of the grid, as JSON. */
  attributeBytes: 64 * KIB,
  /** Keeps sums of whole watts exact in a double. */
  megawatts: 1_000_000,
  /** Of JSON values, and of brackets in a MATPOWER expression. */
  nestingDepth: 32,
  /** The numbers that a MATPOWER case may compute: this many, plus so many per character. */
  caseNumbers: 20_000_000,
  caseNumbersPerChar: 4,
  demoBuses: { fewest: 30, most: 100_000 },

  eventFileBytes: 500 * MIB,
  eventBytes: 512 * KIB,
  batchEvents: 5000,
  duplicateWindowEvents: 100_000,
  futureMs: 5 * 60_000,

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
  whatIfEvents: 1000,
  historyEvents: 100_000,

  alertListedBuses: 200,
  alertListedCauses: 20,
  alertListedTies: 10,
  differenceListedIds: 100,
  shelveMinutes: 24 * 60,
  clearedAlerts: 1000,

  /** Values in each list of a filter. */
  filterValues: 200,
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

  partitions: 64,
  /** Below the 1 MiB that a Kafka broker takes by default. */
  recordBytes: 900 * KIB,
  ...screeningLimits,
  ...powerflowLimits,
  ...scenariosLimits,
  ...synthesisLimits,
  ...conversionLimits,
  ...clusterLimits,
  ...dashboardLimits,
} as const;
