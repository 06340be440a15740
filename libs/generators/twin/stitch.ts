// Stitches the parts of a twin by swapping link ends of equal label and degree in different parts.
// The links are chords, and so no bridges, and are in no triangle. Their far ends need not be alike:
// under three of the schemes, links alike at both ends are never in different parts.
import type { Random } from '../../graph/random/random.js';
import { scramble } from '../../graph/random/shuffle.js';
import { forestOf } from './islands.js';
import { pathLength, sourcesFor } from './shape.js';
import { TriangleTuner } from './triangles.js';
import type { Wiring } from './wiring.js';

const CLOSE_ENOUGH_HOPS = 0.25;
const EFFORT = 1e7;

/**
 * Goes on until the mean path length is close enough to `target`, or no candidate is left. Stitches
 * only shorten paths, so paths that are short already get none. Returns the number of swaps.
 */
export function stitch(wiring: Wiring, partOf: Int32Array, target: number, random: Random): number {
  const sources = sourcesFor(wiring, EFFORT);
  let excess = pathLength(wiring, sources) - target;
  if (excess <= CLOSE_ENOUGH_HOPS) return 0;
  const pairs = candidates(wiring, partOf, random);
  let swaps = 0;
  for (let next = 0, batch = 1, growth = 2; excess > CLOSE_ENOUGH_HOPS && next < pairs.length;) {
    const made = pairs.slice(next, next + batch).filter(([s, t]) => {
      const simple = wiring.canSwap(s, t);
      if (simple) wiring.swap(s, t);
      return simple;
    });
    const after = pathLength(wiring, sources) - target;
    if (after < -CLOSE_ENOUGH_HOPS && batch > 1) {
      for (const [s, t] of made.reverse()) wiring.swap(s, t);
      batch /= 2;
      growth = 1;
      continue;
    }
    excess = after;
    swaps += made.length;
    next += batch;
    batch *= growth;
  }
  return swaps;
}

/** Pairs of stubs to swap. No link is in two, so each stays as it was until its turn. */
function candidates(wiring: Wiring, partOf: Int32Array, random: Random): [number, number][] {
  const { owners, classOf, mates } = wiring;
  const { chords } = forestOf(wiring, random);
  const tuner = new TriangleTuner(wiring, random);
  const waiting = wiring.classes.map((): number[] => []);
  const pairs: [number, number][] = [];
  for (const stub of scramble(wiring.stubs, random)) {
    if (!chords[stub]) continue;
    chords[mates[stub]] = 0;
    if (tuner.trianglesOn(stub) > 0) continue;
    const others = waiting[classOf[owners[stub]]];
    if (others.length === 0 || partOf[others[0]] === partOf[stub]) others.push(stub);
    else pairs.push([others.pop()!, stub]);
  }
  return pairs;
}
