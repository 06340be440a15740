// The extreme values of xᵀL_H x ÷ xᵀL_G x, by Lanczos iteration on L_H⁺L_G in the inner product of
// L_H. Lanczos closes in on them from inside, so alone it could understate the error. The margin
// that covers this is from Kuczyński and Woźniakowski, "Estimating the largest eigenvalue by the
// power and Lanczos algorithms with a random start" (1992), and holds whatever the spectrum.
import type { Random } from '../../graph/random/random.js';
import { Solver } from './solver.js';
import { addScaled, dot, scale } from './vectors.js';
import { laplacianTimes, type WeightedGraph } from './weighted-graph.js';

export interface SpectralError {
  /** The extreme generalised eigenvalues of the sparsifier's Laplacian against the original's. */
  minEigenvalue: number;
  maxEigenvalue: number;
  /** The least ε that puts both between 1 ÷ (1 + ε) and 1 + ε. */
  error: number;
  /** The true error is no larger, but for a chance of one in a million. */
  errorBound: number;
}

const CHANCE_OF_MISS = 1e-6;
const STEPS = { effort: 3e7, fewest: 50, most: 160 };
/** Enough to see that a sample is far off. */
const TRIAL_STEPS = 15;
const SOLVE_TOLERANCE = 1e-6;
/** Added to the bound for what the solves and rounding leave. */
export const NUMERICAL_MARGIN = 1e-5;
const BREAKDOWN = 1e-9;

/**
 * `sparse` must have the islands of `dense`. The measurement is cut short once the error is known to
 * be over `ceiling`.
 */
export function spectralError(
  dense: WeightedGraph,
  sparse: WeightedGraph,
  random: Random,
  ceiling = Infinity,
): SpectralError {
  const solver = new Solver(sparse, random);
  const rank = solver.forest.length;
  const affordable = STEPS.effort / (sparse.weights.length + 10 * sparse.count);
  const steps = Math.min(rank, STEPS.most, Math.max(STEPS.fewest, Math.floor(affordable)));
  const basis: { vector: Float64Array; image: Float64Array }[] = [];
  const diagonal: number[] = [];
  const beside: number[] = [];
  let currents = gaussianCurrents(sparse, random);
  for (;;) {
    const vector = solver.solve(currents, SOLVE_TOLERANCE);
    for (const earlier of basis) addScaled(vector, -dot(vector, earlier.image), earlier.vector);
    const image = laplacianTimes(sparse, vector);
    const length = Math.sqrt(Math.max(0, dot(vector, image)));
    if (basis.length > 0) {
      // A random start has a part in every eigenspace, so a space that closes has met them all.
      if (length < BREAKDOWN) return errorOf(extremes(diagonal, beside), 0);
      beside.push(length);
    }
    scale(vector, 1 / length);
    scale(image, 1 / length);
    currents = laplacianTimes(dense, vector);
    diagonal.push(dot(vector, currents));
    addScaled(currents, -diagonal.at(-1)!, image);
    if (basis.length > 0) addScaled(currents, -length, basis.at(-1)!.image);
    const taken = basis.push({ vector, image });

    if (taken !== steps && taken % TRIAL_STEPS !== 0) continue;
    const found = errorOf(extremes(diagonal, beside), taken === rank ? 0 : shortfall(rank, taken));
    if (taken === steps || found.error > ceiling) return found;
  }
}

/** Currents whose potentials point in a uniformly random direction of the graph's inner product. */
function gaussianCurrents(graph: WeightedGraph, random: Random): Float64Array {
  const { count, offsets, targets, weights } = graph;
  const currents = new Float64Array(count);
  for (let v = 0; v < count; v++) {
    for (let e = offsets[v]; e < offsets[v + 1]; e++) {
      const radius = Math.sqrt(-2 * weights[e] * Math.log(1 - random.next()));
      const current = radius * Math.cos(2 * Math.PI * random.next());
      currents[v] += current;
      currents[targets[e]] -= current;
    }
  }
  return currents;
}

/** The share of the spectrum's width by which either end may still be missed. */
function shortfall(dimension: number, steps: number): number {
  return (Math.log((2 * 1.648 * Math.sqrt(dimension)) / CHANCE_OF_MISS) / (2 * steps - 1)) ** 2;
}

/** From the ends of the spectrum of L_H⁺L_G, which are the reciprocals of those wanted. */
function errorOf([low, high]: [number, number], missed: number): SpectralError {
  const margin = 2 * missed < 1 ? ((high - low) * missed) / (1 - 2 * missed) : Infinity;
  const factor = (by: number) => Math.max(high + by, 1 / Math.max(0, low - by));
  return {
    minEigenvalue: 1 / high,
    maxEigenvalue: 1 / low,
    error: factor(0) - 1,
    errorBound: factor(margin + NUMERICAL_MARGIN) - 1,
  };
}

/** The least and greatest eigenvalues of a positive definite tridiagonal matrix, by Sturm bisection. */
function extremes(diagonal: number[], beside: number[]): [number, number] {
  const countBelow = (x: number) => {
    let below = 0;
    let pivot = 1;
    diagonal.forEach((entry, i) => {
      pivot = entry - x - (i === 0 ? 0 : beside[i - 1] ** 2 / pivot) || -Number.EPSILON;
      if (pivot < 0) below++;
    });
    return below;
  };
  const nth = (place: number) => {
    let [low, high] = [0, Math.max(...diagonal) + 2 * Math.max(0, ...beside)];
    for (let halving = 0; halving < 80; halving++) {
      const middle = (low + high) / 2;
      if (countBelow(middle) >= place) high = middle;
      else low = middle;
    }
    return high;
  };
  return [nth(1), nth(diagonal.length)];
}
