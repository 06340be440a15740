/** The limits of contingency screening by islanding. */
export const studyLimits = {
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
  /** The contingency alerts of one partition, with the one that counts the rest. */
  exposureNotices: 100,
  /** The exposures without an alert that a result names. With more, an alert that goes is taken to be among them. */
  unlistedExposureKeys: 10_000,
  /** The exposures on one page. */
  exposuresPerPage: 1000,
  /** Those alerts together, as JSON. */
  exposureNoticeBytes: 480_000,
} as const;
