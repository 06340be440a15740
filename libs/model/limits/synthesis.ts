export const synthesisLimits = {
  /** Distinct values of a twin's label; with more, a label begins to identify its bus. */
  twinLabelValues: 256,
  /** The parts of a twin that is built in parallel. */
  twinParts: 1024,
  /** The largest weight ÷ the smallest positive one, past which doubles cannot measure a sparsifier. */
  weightRatio: 1e18,
  /** The largest weight, and the reciprocal of the smallest, that the sparsifier takes. */
  weightMagnitude: 1e100,
} as const;
