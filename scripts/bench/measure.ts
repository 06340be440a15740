/** One line of the benchmark's table. */
export interface Row {
  measure: string;
  ours: string;
  peer: string;
  ratio: string;
  target?: { text: string; met: boolean };
}

/** By name. Each is given the path of case9241pegase, or of the grid that replaces it. */
export type Benchmarks = Record<string, (grid: string) => Row[] | Promise<Row[]>>;

/** Milliseconds, and what the work gave. */
export type Timed<Result> = [number, Result];

export function percentile(values: number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

export const median = (values: number[]): number => percentile(values, 0.5);

export const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;

export const medianMs = (runs: Timed<unknown>[]): number => median(runs.map(([ms]) => ms));

export function timeMs(work: () => void): number {
  const startMs = performance.now();
  work();
  return performance.now() - startMs;
}

export function duration(ms: number): string {
  const [value, unit] = ms < 1 ? [ms * 1000, 'µs'] : ms < 1000 ? [ms, 'ms'] : [ms / 1000, 's'];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

export const times = (ratio: number): string => `${Number(ratio.toPrecision(3))}×`;

export function speedUp(
  measure: string,
  oursMs: number,
  peer: string,
  peerMs: number,
  atLeast?: number,
): Row {
  const ratio = peerMs / oursMs;
  return {
    measure,
    ours: duration(oursMs),
    peer: `${duration(peerMs)} ${peer}`,
    ratio: ratio >= 1 ? `${times(ratio)} faster` : `${times(1 / ratio)} SLOWER`,
    target:
      atLeast === undefined ? undefined : { text: `${atLeast}× faster`, met: ratio >= atLeast },
  };
}

/** The median and the 99th percentile, of which the second may be `atMost` times the peer's. */
export function latencyRows(
  measure: string,
  oursMs: number[],
  peer: string,
  peerMs: number[],
  atMost: number,
): Row[] {
  return [0.5, 0.99].map((share) => {
    const [ours, theirs] = [percentile(oursMs, share), percentile(peerMs, share)];
    const target = { text: `${atMost}× as long`, met: ours <= atMost * theirs };
    return {
      measure: `${measure}, p${100 * share}`,
      ours: duration(ours),
      peer: `${duration(theirs)} ${peer}`,
      ratio: `${times(ours / theirs)} as long`,
      target: share === 0.99 ? target : undefined,
    };
  });
}

/** A speed means nothing if the answers differ. */
export function agree(what: string, ours: number, theirs: number, tolerance = 0): void {
  if (Math.abs(ours - theirs) <= tolerance * Math.max(1, Math.abs(theirs))) return;
  throw new Error(`${what}: we say ${ours}, and the peer says ${theirs}`);
}
