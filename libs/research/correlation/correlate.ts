// How the buses that an attack removes cluster in space. With x = 1 for those and 0 for the rest,
// C(r) is the mean of (xᵢ − x̄)(xⱼ − x̄) over the pairs at distance r, over the variance of x.
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkNumber, checkWhole } from '../../grid/options.js';
import type { AttackOptions } from '../attack/schemas.js';
import { attackOnThreads, type ThreadOptions } from '../attack/threads.js';
import { Random } from '../../graph/random/random.js';
import { shuffle } from '../../graph/random/shuffle.js';
import { sumPairs, type BinSum } from './pair-sums.js';
import { boxAround, POINT } from './point-tree.js';
import { fitPowerLaw, type PowerLaw } from './power-law.js';
import { locate, type Space } from './space.js';
import { busBranch } from '../../topology/bus-branch/bus-branch.js';

export interface CorrelationOptions
  extends Partial<Pick<AttackOptions, 'strategy' | 'seed' | 'countSelf'>>, ThreadOptions {
  /** The attack stops at this loss; 0.9 by default. */
  loss?: number;
  /** How many bins, of equal width in log r; 20 by default. */
  bins?: number;
  /** In km, or in the unit of planar coordinates. By default they follow the grid's extent. */
  minDistance?: number;
  maxDistance?: number;
  /** Uses every bus in every bin, however large the grid. */
  exact?: boolean;
}

export interface CorrelationBin {
  from: number;
  to: number;
  /** The geometric mean of `from` and `to`. */
  distance: number;
  /** The buses among which pairs were sought: all, or a random sample. */
  buses: number;
  pairs: number;
  correlation: number | null;
}

export interface Correlation {
  coordinates: Space['coordinates'];
  /** In service and with coordinates; of those, the ones removed; and in service without any. */
  buses: number;
  failed: number;
  unplaced: number;
  /** Whether every bin used every bus. */
  exact: boolean;
  bins: CorrelationBin[];
  gamma: number | null;
  fit: PowerLaw | null;
}

/** A grid of up to this many buses is never sampled, and no sample is smaller. */
const SMALLEST_SAMPLE = 30_000;
/** A bin takes the largest sample that has about this many pairs within its reach, or fewer. */
const PAIR_BUDGET = 3e7;
const THINNING = 3;

export async function correlate(
  source: Grid,
  options: CorrelationOptions = {},
): Promise<Correlation> {
  const { strategy = 'cascading', seed = 1, loss = 0.9, countSelf, threads, onProgress } = options;
  checkNumber('loss', loss, 0, 1);
  const { grid } = busBranch(source);
  const { buses } = grid;
  const { space, slots } = locate(buses);
  // Shuffled, so that any prefix is a random sample.
  shuffle(slots, new Random(seed + 2 ** 52));
  const points = new Float64Array(slots.length * POINT);
  const [first, second] = space.axes;
  slots.forEach((bus, k) => {
    points.set(space.position(buses.number(first, bus), buses.number(second, bus)), k * POINT);
  });
  const edges = binEdges(space, points, options);

  const plan = { strategy, seed, countSelf, threads, onProgress, stopAtLoss: loss, top: 0 };
  const attack = await attackOnThreads(grid, plan);
  const removed = new Uint8Array(buses.ids.length);
  for (const bus of attack.slots) removed[bus] = 1;
  const failed = slots.reduce((sum, bus) => sum + removed[bus], 0);
  if (failed === 0 || failed === slots.length) {
    throw new InputError(
      `the attack removes ${failed === 0 ? 'none' : 'all'} of the buses that have coordinates, ` +
        'so there is nothing to correlate',
    );
  }
  const mean = failed / slots.length;
  slots.forEach((bus, k) => (points[k * POINT + 3] = removed[bus]));

  const chords = edges.map((edge) => space.chord(edge));
  const sums = sampledSums(points, chords, options.exact ? Infinity : SMALLEST_SAMPLE);
  const bins = sums.map(({ buses, pairs, products }, k) => ({
    from: edges[k],
    to: edges[k + 1],
    distance: Math.sqrt(edges[k] * edges[k + 1]),
    buses,
    pairs,
    correlation: pairs === 0 ? null : products / pairs / (mean * (1 - mean)),
  }));
  const fit = fitPowerLaw(bins);
  return {
    coordinates: space.coordinates,
    buses: slots.length,
    failed,
    unplaced: attack.result.buses - slots.length,
    exact: bins.every((bin) => bin.buses === slots.length),
    bins,
    gamma: fit && fit.gamma,
    fit,
  };
}

/** By default from about a quarter of the spacing of evenly spread buses to half the diagonal. */
function binEdges(space: Space, points: Float64Array, options: CorrelationOptions): number[] {
  const { bins = 20, minDistance, maxDistance } = options;
  checkWhole('bins', bins, 1, limits.correlationBins);
  checkNumber('minDistance', minDistance, 1e-100, 1e100);
  checkNumber('maxDistance', maxDistance, 1e-100, 1e100);
  const box = boxAround(points);
  const diagonal = Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  if (diagonal === 0) throw new InputError('all buses have the same coordinates');
  if (diagonal > 1e100) throw new InputError('the coordinates span more than 1e100');
  const round = (value: number) => Number(value.toPrecision(2));
  const far = maxDistance ?? round(space.distance(diagonal) / 2);
  const near = minDistance ?? round(far / (3 * Math.sqrt(points.length / POINT)));
  if (near >= far) {
    throw new InputError(`the smallest distance, ${near}, must be below the largest, ${far}`);
  }
  return [...Array.from({ length: bins }, (_, k) => near * (far / near) ** (k / bins)), far];
}

/** Near bins have few pairs and need every bus. Far ones have so many that a sample will do. */
function sampledSums(points: Float64Array, edges: number[], smallest: number) {
  const sumsAmong = (buses: number, someEdges: number[]): (BinSum & { buses: number })[] =>
    sumPairs(centred(points, buses), someEdges).map((sum) => ({ ...sum, buses }));
  const count = points.length / POINT;
  const sums = sumsAmong(Math.min(count, smallest), edges);
  let total = 0;
  const within = sums.map(({ pairs }) => (total += pairs));
  for (let buses = count, done = 0; buses > smallest; buses = Math.ceil(buses / THINNING)) {
    const upTo = within.filter((pairs) => pairs * (buses / smallest) ** 2 <= PAIR_BUDGET).length;
    if (upTo === done) continue;
    sums.splice(done, upTo - done, ...sumsAmong(buses, edges.slice(done, upTo + 1)));
    done = upTo;
  }
  return sums;
}

/** The first points, less their own mean value: a sample's offset would add to every bin. */
function centred(points: Float64Array, count: number): Float64Array {
  const sample = points.slice(0, count * POINT);
  let sum = 0;
  for (let at = 3; at < sample.length; at += POINT) sum += sample[at];
  for (let at = 3; at < sample.length; at += POINT) sample[at] -= sum / count;
  return sample;
}
