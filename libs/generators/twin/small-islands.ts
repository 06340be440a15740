import { neighbours } from '../../graph/arrays/adjacency.js';
import type { Random } from '../../graph/random/random.js';
import { scramble } from '../../graph/random/shuffle.js';
import { islandsOf } from '../../graph/connectivity/breadth-first.js';
import type { Wiring } from './wiring.js';

const SIZES = { least: 5, most: 100 };
const TRIES_PER_BUS = 6;

/**
 * Splits small islands by trial: any swap within one is kept if it comes apart. This finds what
 * `splitOff` cannot, such as a loop closed on itself. Returns how many were split.
 */
export function splitSmallIslands(wiring: Wiring, wanted: number, random: Random): number {
  const { members, starts } = islandsOf(wiring);
  const count = starts.length - 1;
  let made = 0;
  for (const island of scramble(count, random)) {
    if (count + made >= wanted) break;
    const buses = members.subarray(starts[island], starts[island + 1]);
    if (buses.length < SIZES.least || buses.length > SIZES.most) continue;
    if (split(wiring, buses, random)) made++;
  }
  return made;
}

function split(wiring: Wiring, buses: Int32Array, random: Random): boolean {
  for (let tried = 0; tried < TRIES_PER_BUS * buses.length; tried++) {
    const [u, v] = [random.pick(buses), random.pick(buses)];
    if (wiring.classOf[u] !== wiring.classOf[v]) continue;
    const [s, t] = [wiring.anyStub(u, random), wiring.anyStub(v, random)];
    if (!wiring.canSwap(s, t)) continue;
    wiring.swap(s, t);
    const reached = new Set([u]);
    for (const bus of reached) for (const next of neighbours(wiring, bus)) reached.add(next);
    if (reached.size < buses.length) return true;
    wiring.swap(s, t);
  }
  return false;
}
