// Stitches the parts of a twin by swapping the ends of links of equal type in different parts.
// The links are chords, and so no bridges, and are in no triangle.
import type { Random } from '../../random.js';
import { permutation } from '../permutation.js';
import { forestOf } from './islands.js';
import { pathLength, sourcesFor } from './shape.js';
import { TriangleTuner } from './triangles.js';
import type { Wiring } from './wiring.js';

const CLOSE_ENOUGH_HOPS = 0.25;
const EFFORT = 1e7;

/**
 * Goes on until the mean path length is close enough to `target`, or below it, or no candidate is
 * left. Returns the number of swaps.
 */
export function stitch(wiring: Wiring, partOf: Int32Array, target: number, random: Random): number {
  const pairs = candidates(wiring, partOf, random);
  const sources = sourcesFor(wiring, EFFORT);
  let swaps = 0;
  let next = 0;
  let excess = pathLength(wiring, sources) - target;
  for (let batch = 1; excess > CLOSE_ENOUGH_HOPS && next < pairs.length; batch *= 2) {
    for (const end = Math.min(pairs.length, next + batch); next < end; next++) {
      if (!wiring.canSwap(...pairs[next])) continue;
      wiring.swap(...pairs[next]);
      swaps++;
    }
    excess = pathLength(wiring, sources) - target;
  }
  return swaps;
}

/** Pairs of stubs to swap. No link is in two, so each stays as it was until its turn. */
function candidates(wiring: Wiring, partOf: Int32Array, random: Random): [number, number][] {
  const { owners, targets, classOf, mates } = wiring;
  const { chords } = forestOf(wiring, random);
  const tuner = new TriangleTuner(wiring, random);
  const waiting = new Map<number, number[]>();
  const pairs: [number, number][] = [];
  for (const stub of permutation(wiring.stubs, random)) {
    if (!chords[stub] || mates[stub] < stub || tuner.trianglesOn(stub) > 0) continue;
    const type = classOf[owners[stub]] * wiring.classes.length + classOf[targets[stub]];
    const others = waiting.get(type);
    if (others === undefined) waiting.set(type, [stub]);
    else if (others.length === 0 || partOf[others[0]] === partOf[stub]) others.push(stub);
    else pairs.push([others.pop()!, stub]);
  }
  return pairs;
}
