// Brings a twin's islands, mean path length and transitivity toward a target, in rounds of swaps
// that keep its distribution. The effort is counted in work, not time, so a seed gives one twin.
import type { Random } from '../../random.js';
import { mendIslands } from './islands.js';
import { Layout } from './layout.js';
import { islandsOf, pathLength, sourcesFor, triangles, wedges, type Shape } from './shape.js';
import { TriangleTuner } from './triangles.js';
import type { Wiring } from './wiring.js';

/** Relative errors at which the rounds stop. */
const CLOSE_ENOUGH = { pathLength: 0.02, transitivity: 0.03 };
const ROUNDS = { stubs: 4e7, fewest: 12, most: 80 };
/** Rounds without a better twin before giving up. */
const PATIENCE = 20;
const SEARCH_EFFORT = 6e6;
const TRIANGLE_EFFORT = { perStub: 200, most: 1.5e7 };

interface Standing {
  mates: Int32Array;
  /** The twin's path length ÷ the target's, less 1. */
  pathError: number;
  islandsOff: number;
  /** 0 once everything is close enough. */
  penalty: number;
}

export function steer(wiring: Wiring, target: Shape, random: Random): void {
  const { stubs } = wiring;
  if (stubs === 0) return;
  const wanted = (target.transitivity * wedges(wiring)) / 3;
  const effort = Math.min(TRIANGLE_EFFORT.most, TRIANGLE_EFFORT.perStub * (stubs + 100));
  const rounds = Math.min(ROUNDS.most, Math.max(ROUNDS.fewest, ROUNDS.stubs / stubs));
  const tuner = new TriangleTuner(wiring, random);
  const layout = new Layout(wiring, random);

  let now = standing(wiring, target, wanted);
  let best = now;
  // The shares of the stubs that a round offers a swap, to lengthen paths and to shorten them.
  const steps = { lengthen: 0.25, shorten: 4 / stubs };
  for (let round = 0, idle = 0; round < rounds && idle < PATIENCE && best.penalty > 0; round++) {
    const move = now.pathError < 0 ? 'lengthen' : 'shorten';
    const moving = Math.abs(now.pathError) > CLOSE_ENOUGH.pathLength;
    if (moving && move === 'lengthen') layout.shortenLinks(steps.lengthen);
    if (moving && move === 'shorten') swapAtRandom(wiring, steps.shorten, random);
    tuner.tune(wanted, effort);
    mendIslands(wiring, target, layout.lineUp, random);

    const next = standing(wiring, target, wanted);
    idle = isBetter(next, best) ? 0 : idle + 1;
    if (idle === 0) best = next;
    const overshot = moving && next.pathError * now.pathError < 0;
    if (moving) steps[move] = overshot ? steps[move] / 3 : Math.min(1, 2 * steps[move]);
    if (overshot && next.penalty > now.penalty) wiring.restore(now.mates);
    else now = next;
  }
  wiring.restore(best.mates);
}

function isBetter(a: Standing, b: Standing): boolean {
  return (a.islandsOff - b.islandsOff || a.penalty - b.penalty) < 0;
}

function standing(wiring: Wiring, target: Shape, wantedTriangles: number): Standing {
  const islands = islandsOf(wiring);
  const length = pathLength(wiring, sourcesFor(wiring, SEARCH_EFFORT), islands);
  const pathError = length / Math.max(1, target.pathLength) - 1;
  const trianglesOff = Math.abs(triangles(wiring) - wantedTriangles);
  const triangleError = trianglesOff <= 0.5 ? 0 : trianglesOff / Math.max(10, wantedTriangles);
  return {
    mates: wiring.mates.slice(),
    pathError,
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
