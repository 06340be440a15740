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

  // Reading files
  /** Compressed input may unpack to this many times its size, or to `unpackedFloorBytes` if that is more. */
  unpackedRatio: 200,
  /** Compressed input that unpacks to no more than this is never taken for a bomb. */
  unpackedFloorBytes: 32 * MIB,
  /** Faults listed before a reader gives up on a file. */
  listedFaults: 20,
  /** Rows of titles and comments that may stand above a table's header. */
  titleRows: 100,
  /** Columns of a table or worksheet. */
  tableColumns: 1024,
  /** Files in a workbook's archive. */
  workbookParts: 10_000,

  // Contingency screening
  /** The worst contingencies that one screening may list. */
  rankedContingencies: 10_000,
  /** The lines of a grid that is screened to depth 3. */
  tripleScreeningLines: 100_000,
  /** The splitting triples that one screening may rank. */
  rankedTriples: 50_000_000,
  /** The contingencies in a user's own list. */
  listedContingencies: 20_000,
  /** The buses of the islands that a list touches, summed over its contingencies. */
  listedBusVisits: 200_000_000,
  /** The cut-off buses that a contingency or a minimum cut names. */
  namedCutOffBuses: 50,
  /** Lines in series beyond which the live study examines only as many of their worst pairs. */
  watchedSeriesLines: 1000,
  /** The contingency alerts of one partition. */
  exposureNotices: 100,
  /** Those alerts together, as JSON. */
  exposureNoticeBytes: 480_000,

  // Power flow
  /** Newton-Raphson iterations from one start, after which that start has diverged. */
  newtonIterations: 20,
  /** Rounds of holding generators at reactive limits and of sharing out the slack. */
  controlRounds: 50,
  /** Entries in a list of contingencies given to `security`. */
  securityContingencies: 100_000,
  /** Alerts from one partition's power flow, and again from its rolling N-1. */
  flowNotices: 100,
  /** Those alerts together, as JSON. */
  flowNoticeBytes: 450_000,
  /** Buses named in one such alert. */
  flowNoticeBuses: 50,
  /** Outages named in one such alert. */
  flowNoticeContingencies: 5,
  /** Violations that the rolling N-1 remembers of one outage: the worst. */
  violationsPerOutage: 50,
  /** Worker threads of one security analysis. Each holds its own copy of the grid. */
  securityThreads: 64,

  // Scenarios
  /** Random orders in one attack. */
  attackRuns: 10_000,
  /** Worker threads of one attack. */
  attackThreads: 64,
  /** Buses whose islands are found by matrix squaring; its three matrices then take 100 MB. */
  matrixBuses: 16_384,
  /** Distance bins of a correlation. */
  correlationBins: 1000,
  /** Copies of the Lebanese stand-in in one grid. */
  lebanonCopies: 8,
  /** Events in one generated storm. */
  stormEvents: 5_000_000,

  // Twins and the sparsifier
  /** Distinct values of a twin's label; with more, a label begins to identify its bus. */
  twinLabelValues: 256,
  /** The parts of a twin that is built in parallel. */
  twinParts: 1024,
  /** The largest weight ÷ the smallest positive one, past which doubles cannot measure a sparsifier. */
  weightRatio: 1e18,
  /** The largest weight, and the reciprocal of the smallest, that the sparsifier takes. */
  weightMagnitude: 1e100,

  // Cluster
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
  unpackedBatchBytes: 256 * MIB,

  // Dashboard
  /** A grid of up to this many buses is drawn whole. */
  mapBuses: 20_000,
  /** Of a larger grid, the buses drawn around its outages. */
  mapAffectedBuses: 6000,
  /** And those drawn around one outage, or one element that was asked for. */
  mapSurroundingBuses: 400,
  /** Elements that one map request may ask for, and changes that it may suppose. */
  mapElements: 100,
  /** Recent maps that a gateway remembers, so as to send only what has changed since. */
  mapVersions: 24,
  /** The buses of the regions that one overlay of a map may study. */
  mapStudyBuses: 100_000,
  /** The newest changes that are kept for the histories of elements. */
  journalChanges: 200_000,
  /** Points of the trend that are kept; the older ones are merged. */
  trendPoints: 50_000,
} as const;
