export interface PowerLaw {
  /** The fit is `amplitude` × r^−`gamma`. */
  gamma: number;
  amplitude: number;
  /** The share of the variance of log C that it explains. */
  rSquared: number;
  /** The bins that it rests on, and the distances that they span. */
  bins: number;
  from: number;
  to: number;
}

interface Bin {
  from: number;
  to: number;
  distance: number;
  correlation: number | null;
}

const FEWEST_BINS = 3;

/**
 * Least squares on logarithms, over the unbroken run of positive bins that holds most correlation:
 * a tail that swings about zero would lend the fit only noise. Null if no run is long enough.
 */
export function fitPowerLaw(bins: Bin[]): PowerLaw | null {
  const runs: Bin[][] = [[]];
  for (const bin of bins) {
    if (bin.correlation === null) continue;
    if (bin.correlation > 0) runs.at(-1)!.push(bin);
    else runs.push([]);
  }
  const weight = (some: Bin[]) => some.reduce((sum, bin) => sum + bin.correlation!, 0);
  const [run] = runs.filter((r) => r.length >= FEWEST_BINS).sort((a, b) => weight(b) - weight(a));
  if (!run) return null;

  const mean = (of: (bin: Bin) => number) => run.reduce((sum, b) => sum + of(b), 0) / run.length;
  const x = (bin: Bin) => Math.log(bin.distance);
  const y = (bin: Bin) => Math.log(bin.correlation!);
  const [meanX, meanY] = [mean(x), mean(y)];
  const covariance = mean((bin) => (x(bin) - meanX) * (y(bin) - meanY));
  const slope = covariance / mean((bin) => (x(bin) - meanX) ** 2);
  const varianceY = mean((bin) => (y(bin) - meanY) ** 2);
  return {
    gamma: -slope,
    amplitude: Math.exp(meanY - slope * meanX),
    rSquared: varianceY === 0 ? 1 : (slope * covariance) / varianceY,
    bins: run.length,
    from: run[0].from,
    to: run.at(-1)!.to,
  };
}
