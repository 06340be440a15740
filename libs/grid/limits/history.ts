/** The limits of what-if, look-back, maps and trends. */
export const historyLimits = {
  whatIfEvents: 1000,
  historyEvents: 100_000,
  /** A snapshot is due after this many events; after fewer large ones, and more on a large grid. */
  snapshotEvents: 10_000,
  /** A gateway looks for newer snapshots after this many steps, and for each question about the past. */
  snapshotsListedSteps: 100,
  /** Of the events that a look-back by time leaves out, those that its answer lists. */
  listedLeftOut: 100,
  differenceListedIds: 100,
  /** A grid of up to this many buses is drawn whole. */
  mapBuses: 20_000,
  /** Of a larger grid, the buses drawn around its outages. */
  mapAffectedBuses: 6000,
  /** And those drawn around one outage, or one element that was asked for. */
  mapSurroundingBuses: 400,
  /** Elements that one map request may ask for, and changes that it may apply as a what-if. */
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
