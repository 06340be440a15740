// Brings a twin's islands, mean path length and transitivity toward a target, in rounds of swaps
// that keep its distribution. The effort is counted in work, not time, so a seed gives one twin.
import type { Random } from '../../graph/random/random.js';
import { centralise } from './hierarchy.js';
import { mendIslands } from './islands.js';
import { Layout } from './layout.js';
import { largestOf, pathLength, sourcesFor, triangles, wedges, type Shape } from './shape.js';
import { TriangleTuner } from './triangles.js';
import type { Wiring } from './wiring.js';
import { islandsOf } from '../../graph/connectivity/breadth-first.js';

/** Relative errors at which the rounds stop. */
const CLOSE_ENOUGH = { pathLength: 0.02, transitivity: 0.03 };
/** While paths are short by this share, a round makes several sweeps before it measures. */
const FAR = 0.25;
const MOST_SWEEPS = 4;
const ROUNDS = { total: 2e7, fewest: 6, most: 80 };
/** Rounds without a better twin before giving up. */
const PATIENCE = 20;
const SEARCH_EFFORT = 6e6;
const FEWEST_SOURCES = 8;
/** For each round: this much in all, within bounds for each stub. */
const TRIANGLE_EFFORT = { total: 1.5e7, fewest: 20, most: 200 };

interface Standing {
  mates: Int32Array;
  /** The twin's path length ÷ the target's, less 1. */
  pathError: number;
  islandsOff: number;
  /** The twin has a far larger island than the original, which shorter links will break up. */
  clumped: boolean;
  /** 0 once everything is close enough. */
  penalty: number;
}

export function steer(wiring: Wiring, target: Shape, random: Random): void {
  const { stubs } = wiring;
  if (stubs === 0) return;
  const wanted = (target.transitivity * wedges(wiring)) / 3;
  const effort = (stubs + 100) * perStub(TRIANGLE_EFFORT, stubs);
  const rounds = perStub(ROUNDS, stubs);
  const tuner = new TriangleTuner(wiring, random);
  const layout = new Layout(wiring, random);

  let now = standing(wiring, target, wanted);
  let best = now;
  const moves = {
    localise(share: number) {
      for (let left = share; left > 0; left--) layout.shortenLinks(left);
    },
    scatter: (share: number) => swapAtRandom(wiring, share, random),
    centralise: (share: number) => centralise(wiring, share, random),
  };
  // The share of the stubs that a round of each move offers a swap.
  const steps = { localise: now.pathError < -FAR ? 2 : 0.25, scatter: 4 / stubs, centralise: 0.1 };
  // Paths that are too long when the twin is as random as it can be need more than shortcuts.
  let shorten: keyof typeof moves = now.pathError > 0 ? 'centralise' : 'scatter';
  for (let round = 0, idle = 0; round < rounds && idle < PATIENCE && best.penalty > 0; round++) {
    if (steps.scatter > 0.25) shorten = 'centralise';
    const move = now.pathError < 0 || now.clumped ? 'localise' : shorten;
    const moving = Math.abs(now.pathError) > CLOSE_ENOUGH.pathLength;
    if (moving) moves[move](steps[move]);
    tuner.tune(wanted, effort);
    mendIslands(wiring, target, layout.lineUp, random);

    const next = standing(wiring, target, wanted);
    idle = isBetter(next, best) ? 0 : idle + 1;
    if (idle === 0) best = next;
    const overshot = moving && next.pathError * now.pathError < 0;
    const longest = move === 'localise' && next.pathError < -FAR ? MOST_SWEEPS : 1;
    if (moving) steps[move] = overshot ? steps[move] / 3 : Math.min(longest, 2 * steps[move]);
    if (overshot && next.penalty > now.penalty) wiring.restore(now.mates);
    else now = next;
  }
  wiring.restore(best.mates);
}

function perStub({ total, fewest, most }: typeof ROUNDS, stubs: number): number {
  return Math.min(most, Math.max(fewest, total / stubs));
}

function isBetter(a: Standing, b: Standing): boolean {
  return (a.islandsOff - b.islandsOff || a.penalty - b.penalty) < 0;
}

function standing(wiring: Wiring, target: Shape, wantedTriangles: number): Standing {
  const islands = islandsOf(wiring);
  const length = pathLength(wiring, sourcesFor(wiring, SEARCH_EFFORT, FEWEST_SOURCES), islands);
  const pathError = length / Math.max(1, target.pathLength) - 1;
  const trianglesOff = Math.abs(triangles(wiring) - wantedTriangles);
  const triangleError = trianglesOff <= 0.5 ? 0 : trianglesOff / Math.max(10, wantedTriangles);
  return {
    mates: wiring.mates.slice(),
    pathError,
    clumped: largestOf(islands) > 1.5 * target.largestIsland,
    islandsOff: Math.abs(islands.starts.length - 1 - target.islands),
    // The path length weighs more, since it bears more on how a grid splits.
    penalty:
      4 * Math.max(0, Math.abs(pathError) - CLOSE_ENOUGH.pathLength) +
      Math.max(0, triangleError - CLOSE_ENOUGH.transitivity),
  };
}

function swapAtRandom(wiring: Wiring, share: number, random: Random): void {
  for (let left = Math.ceil(share * wiring.stubs); left > 0; left--) {
    const s = random.below(wiring.stubs);
    const t = wiring.anyLike(s, random);
    if (wiring.canSwap(s, t)) wiring.swap(s, t);
  }
}
