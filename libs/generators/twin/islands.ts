// Swaps that bring the number of islands to a target. A *chord* is a link outside a spanning forest.
// Swapping a chord with a link of another island joins the two, since the chord's island can spare it.
import type { Random } from '../../graph/random/random.js';
import { scramble } from '../../graph/random/shuffle.js';
import { DisjointSets } from '../../graph/connectivity/disjoint-sets.js';
import { shrinkLargeIslands, splitOff } from './branches.js';
import type { Shape } from './shape.js';
import { splitSmallIslands } from './small-islands.js';
import type { Wiring } from './wiring.js';

export type IslandTarget = Pick<Shape, 'islands' | 'largestIsland'>;

export interface Forest {
  islands: DisjointSets;
  /** By stub. */
  chords: Uint8Array;
}

/** Rounds without progress before giving up: this many stubs' worth, within bounds. */
const PATIENCE = { stubs: 2e6, fewest: 2, most: 300 };
/** How many recent chords are tried against each vertex. */
const LOOK_BACK = 4;
const SHRINKING_ROUNDS = 30;

/** A random spanning forest, or without `random` the one that is quickest to find. */
export function forestOf(wiring: Wiring, random?: Random): Forest {
  const { mates, owners, targets, stubs } = wiring;
  const islands = new DisjointSets(wiring.count);
  const chords = new Uint8Array(stubs);
  const order = random && scramble(stubs, random);
  for (let i = 0; i < stubs; i++) {
    const stub = order ? order[i] : i;
    if (mates[stub] < stub || islands.join(owners[stub], targets[stub])) continue;
    chords[stub] = chords[mates[stub]] = 1;
  }
  return { islands, chords };
}

/**
 * `lineUp` lists the vertices class by class, and joins are made between those that are close in it.
 * In a grid of many small islands, none should be larger than the original's largest.
 */
export function mendIslands(
  wiring: Wiring,
  target: IslandTarget,
  lineUp: Int32Array,
  random: Random,
): void {
  const wanted = Math.max(target.islands, wiring.count - wiring.stubs / 2);
  const hasMain = 2 * target.largestIsland > wiring.count;
  const { stubs, fewest, most } = PATIENCE;
  const patience = Math.min(most, Math.max(fewest, stubs / wiring.stubs));
  if (!hasMain) breakUp(wiring, target.largestIsland, lineUp, random);
  let forest = forestOf(wiring);
  for (let idle = 0, nearest = Infinity; forest.islands.count !== wanted;) {
    if (forest.islands.count < wanted) {
      const made =
        splitOff(wiring, forest.islands, wanted, random) ||
        splitSmallIslands(wiring, wanted, random);
      if (made === 0) stir(wiring, forest, random);
    } else {
      if (idle > 0) stir(wiring, forest, random);
      if (idle > 0) forest = forestOf(wiring, random);
      const spared =
        hasMain && idle === 0 ? smallestIslands(wiring, forest.islands, wanted - 1) : undefined;
      join(wiring, forest, lineUp, wanted, random, spared);
      if (forest.islands.count === wanted) break;
    }
    forest = forestOf(wiring, random);
    const gap = Math.abs(forest.islands.count - wanted);
    idle = gap < nearest ? 0 : idle + 1;
    nearest = Math.min(nearest, gap);
    if (idle > patience) break;
  }
  for (let round = 0; !hasMain && round < SHRINKING_ROUNDS; round++) {
    const { islands } = forestOf(wiring);
    if (shrinkLargeIslands(wiring, islands, target.largestIsland, random) === 0) break;
  }
}

/** Brings islands of over `most` buses down, while the number of islands stays or comes back. */
function breakUp(wiring: Wiring, most: number, lineUp: Int32Array, random: Random): void {
  for (let round = 0; round < SHRINKING_ROUNDS; round++) {
    const forest = forestOf(wiring);
    const { islands, chords } = forest;
    if (shrinkLargeIslands(wiring, islands, most, random) > 0) continue;
    // What is left is meshed. Joins open its loops, and splits close as many in small islands.
    const spared = new Uint8Array(wiring.count);
    let loops = 0;
    chords.forEach((chord, stub) => {
      if (!chord) return;
      if (islands.size(wiring.owners[stub]) > most) loops += 0.5;
      else spared[islands.find(wiring.owners[stub])] = 1;
    });
    if (loops === 0) return;
    const wanted = islands.count;
    join(wiring, forest, lineUp, wanted - Math.ceil(loops / 2), random, spared);
    splitSmallIslands(wiring, wanted, random);
  }
}

/** Marks the roots of the smallest islands, which stay apart while the rest form the main one. */
function smallestIslands(wiring: Wiring, islands: DisjointSets, count: number): Uint8Array {
  const marked = new Uint8Array(wiring.count);
  if (count === 0) return marked;
  const roots: number[] = [];
  for (let v = 0; v < wiring.count; v++) if (islands.find(v) === v) roots.push(v);
  roots.sort((a, b) => islands.size(a) - islands.size(b));
  for (const root of roots.slice(0, count)) marked[root] = 1;
  return marked;
}

function join(
  wiring: Wiring,
  { islands, chords }: Forest,
  lineUp: Int32Array,
  wanted: number,
  random: Random,
  spared?: Uint8Array,
): void {
  const { offsets, owners, mates, firstVertex } = wiring;
  const passed: number[] = [];
  const visit = (v: number) => {
    const island = islands.find(v);
    if (spared?.[island]) return;
    for (let i = passed.length - 1; i >= Math.max(0, passed.length - LOOK_BACK); i--) {
      const chord = passed[i];
      if (!chords[chord] || islands.find(owners[chord]) === island) continue;
      const stub = wiring.anyStub(v, random);
      // One new link joins the forests. The other mends the second, or is a chord if that lost one.
      chords[mates[chord]] = chords[stub];
      chords[chord] = chords[mates[stub]] = 0;
      wiring.swap(chord, stub);
      islands.join(owners[chord], v);
      passed.splice(i, 1);
      break;
    }
    for (let stub = offsets[v]; stub < offsets[v + 1]; stub++) {
      if (!chords[stub]) continue;
      passed.push(stub);
      break;
    }
  };
  for (const backward of [false, true]) {
    for (let c = wiring.classes.length - 1; c >= 0; c--) {
      const [first, last] = [firstVertex[c], firstVertex[c + 1] - 1];
      passed.length = 0;
      for (let i = 0; i <= last - first && islands.count > wanted; i++) {
        visit(lineUp[backward ? last - i : first + i]);
      }
    }
  }
}

/** When no chord's class is found in another island, random swaps change what the islands hold. */
function stir(wiring: Wiring, { islands, chords }: Forest, random: Random): void {
  const { owners, stubs } = wiring;
  const meshed = new Uint8Array(wiring.count);
  for (let stub = 0; stub < stubs; stub++) if (chords[stub]) meshed[islands.find(owners[stub])] = 1;
  // A main island is left alone, unless it is so small that it may be the obstacle.
  for (let stub = 0; stub < stubs; stub++) {
    const size = islands.size(owners[stub]);
    const spare = meshed[islands.find(owners[stub])] ? 4 : 1;
    if (!random.chance(spare / (2 * size))) continue;
    const other = wiring.anyLike(stub, random);
    if (wiring.canSwap(stub, other)) wiring.swap(stub, other);
  }
}
