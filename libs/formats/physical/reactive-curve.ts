export interface CurvePoint {
  mw: number;
  minMvar: number;
  maxMvar: number;
}

/** A capability curve's limits at an output. Beyond its ends, those of the nearer end. */
export function reactiveLimitsAt(points: CurvePoint[], mw: number): Omit<CurvePoint, 'mw'> {
  const sorted = points.toSorted((a, b) => a.mw - b.mw);
  const low = sorted.findLast((point) => point.mw <= mw) ?? sorted[0];
  const high = sorted.find((point) => point.mw >= mw) ?? low;
  const share = high.mw > low.mw ? (mw - low.mw) / (high.mw - low.mw) : 0;
  return {
    minMvar: low.minMvar + share * (high.minMvar - low.minMvar),
    maxMvar: low.maxMvar + share * (high.maxMvar - low.maxMvar),
  };
}
