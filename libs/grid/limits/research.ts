/** The limits of attacks, generated grids and storms, twins and the sparsifier. */
export const researchLimits = {
  demoBuses: { fewest: 30, most: 100_000 },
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
  /** Distinct values of a twin's label; with more, a label begins to identify its bus. */
  twinLabelValues: 256,
  /** The parts of a twin that is built in parallel. */
  twinParts: 1024,
  /** The largest weight ÷ the smallest positive one, past which doubles cannot measure a sparsifier. */
  weightRatio: 1e18,
  /** The largest weight, and the reciprocal of the smallest, that the sparsifier takes. */
  weightMagnitude: 1e100,
} as const;
