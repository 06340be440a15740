// From an order of removal to its loss curve, and from curves to the figures of a result.
import type { Adjacency } from '../../graph/arrays/adjacency.js';
import { squaredSizesAfter } from '../../graph/removal/removal-curve.js';
import { Random } from '../../graph/random/random.js';
import { permutation } from '../../graph/random/shuffle.js';
import type { AttackOptions, AttackResult } from './schemas.js';
import { byLevel, type LossLevel } from './strategies.js';

/** A graph under attack. It is plain data, so it crosses threads. */
export interface Target {
  graph: Adjacency;
  options: AttackOptions;
  /** The sum of n² over the islands of the normal state, and its buses; absent if that is now. */
  normal?: { squares: number; buses: number };
}

export interface Run {
  order: Int32Array;
  /** Entry k is the loss after k removals. */
  losses: Float64Array;
}

/** What is kept of each of many runs. */
export interface RunDigest {
  removedFor: Record<LossLevel, number | null>;
  /** The loss at each of `curveSteps`, as far as the run went. */
  samples: number[];
}

const CURVE_POINTS = 200;

/** The loss, as the live monitor computes it, from the number removed and the sum of n². */
export function lossGauge(
  { graph, options, normal }: Target,
  firstSquares: number,
): (removed: number, squares: number) => number {
  const self = options.countSelf ? 0 : 1;
  const whole = (normal?.squares ?? firstSquares) - self * (normal?.buses ?? graph.count);
  return (removed, squares) =>
    whole === 0 ? 0 : Math.max(0, (whole - squares + self * (graph.count - removed)) / whole);
}

/** Follows an order until it ends or the options stop it. */
export function follow(target: Target, planned: Int32Array): Run {
  const { stopAfter, stopAtLoss = Infinity } = target.options;
  const order = planned.subarray(0, Math.min(planned.length, stopAfter ?? Infinity));
  const losses = squaredSizesAfter(target.graph, order);
  const lossAt = lossGauge(target, losses[0]);
  let steps = 0;
  for (; ; steps++) {
    losses[steps] = lossAt(steps, losses[steps]);
    if (steps === order.length || losses[steps] >= stopAtLoss) break;
  }
  return { order: order.subarray(0, steps), losses: losses.subarray(0, steps + 1) };
}

/** Each run has its own stream of numbers, so it does not matter which thread takes it. */
export function randomOrder({ graph, options }: Target, run: number): Int32Array {
  return permutation(graph.count, new Random((options.seed ?? 1) + run * 2 ** 32));
}

export function randomDigests(target: Target, from: number, to: number): RunDigest[] {
  return Array.from({ length: to - from }, (_, k) =>
    digest(target.graph.count, follow(target, randomOrder(target, from + k))),
  );
}

/** Closer together at the start, where a targeted attack does its harm. */
function curveSteps(buses: number): number[] {
  const stepAt = (point: number) =>
    Math.max(Math.min(point, buses), Math.round(buses * (point / CURVE_POINTS) ** 2));
  return [...new Set(Array.from({ length: CURVE_POINTS + 1 }, (_, point) => stepAt(point)))];
}

export function digest(buses: number, { losses }: Run): RunDigest {
  return {
    removedFor: byLevel((level) => {
      const least = Number(level);
      const step = losses.findIndex((loss) => loss >= least);
      return step < 0 ? null : step / Math.max(1, buses);
    }),
    samples: curveSteps(buses)
      .filter((step) => step < losses.length)
      .map((step) => losses[step]),
  };
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function summarise(
  buses: number,
  runs: RunDigest[],
): Pick<AttackResult, 'removedFor' | 'curve' | 'runs' | 'spread'> {
  // A mean over only the runs that got there would flatter the attack.
  const reached = byLevel((level) => {
    const shares = runs.map((run) => run.removedFor[level]);
    return shares.every((share) => share !== null) ? shares : null;
  });
  const points = Math.min(...runs.map((run) => run.samples.length));
  return {
    removedFor: byLevel((level) => reached[level] && mean(reached[level])),
    curve: curveSteps(buses)
      .slice(0, points)
      .map((step, point) => ({
        removed: step / Math.max(1, buses),
        loss: mean(runs.map((run) => run.samples[point])),
      })),
    runs: runs.length,
    ...(runs.length > 1 && {
      spread: byLevel((level) => reached[level] && spreadOf(reached[level])),
    }),
  };
}

function spreadOf(values: number[]) {
  const centre = mean(values);
  const squares = values.reduce((sum, value) => sum + (value - centre) ** 2, 0);
  const deviation = Math.sqrt(squares / (values.length - 1));
  return { min: Math.min(...values), max: Math.max(...values), deviation };
}
