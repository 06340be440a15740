export const scenariosLimits = {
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
} as const;
