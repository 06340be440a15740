// Swaps between the bridges of radial branches, which make new islands or move buses between them.
import { degree } from '../../graph/arrays/adjacency.js';
import { NONE } from '../../graph/arrays/lists.js';
import type { Random } from '../../graph/random/random.js';
import { scramble } from '../../graph/random/shuffle.js';
import type { DisjointSets } from '../../graph/connectivity/disjoint-sets.js';
import type { Wiring } from './wiring.js';

const PARTNERS_TRIED = 8;

/**
 * Two branches of one island, swapped so that they hang on each other, are a new island. Returns
 * how many were made.
 */
export function splitOff(
  wiring: Wiring,
  islands: DisjointSets,
  wanted: number,
  random: Random,
): number {
  const { classOf, targets, mates } = wiring;
  const { peeled, upStubs, branchOf } = radialBranches(wiring);
  const kindOf = (v: number) => islands.find(v) * wiring.classes.length + classOf[v];
  const byParent = new Map<number, number[]>();
  for (const v of peeled) {
    const kind = kindOf(targets[upStubs[v]]);
    if (!byParent.get(kind)?.push(v)) byParent.set(kind, [v]);
  }
  const used = new Uint8Array(wiring.count);
  let made = 0;
  for (const place of scramble(peeled.length, random)) {
    if (islands.count + made === wanted) break;
    const u = peeled[place];
    const partners = byParent.get(kindOf(u));
    if (used[branchOf[u]] || partners === undefined) continue;
    const v = random.pick(partners);
    if (used[branchOf[v]] || branchOf[v] === branchOf[u]) continue;
    if (!wiring.canSwap(upStubs[u], mates[upStubs[v]])) continue;
    wiring.swap(upStubs[u], mates[upStubs[v]]);
    used[branchOf[u]] = used[branchOf[v]] = 1;
    made++;
  }
  return made;
}

/**
 * Each island of over `most` buses trades a large branch for a smaller one of another island, which
 * keeps their number. Returns the number of trades.
 */
export function shrinkLargeIslands(
  wiring: Wiring,
  islands: DisjointSets,
  most: number,
  random: Random,
): number {
  const { owners, targets, mates } = wiring;
  const { peeled, upStubs } = radialBranches(wiring);
  const below = new Int32Array(wiring.count).fill(1);
  /** By stub of a bridge: the buses on its far side. */
  const beyond = new Int32Array(wiring.stubs);
  for (const v of peeled) {
    below[targets[upStubs[v]]] += below[v];
    beyond[mates[upStubs[v]]] = below[v];
    beyond[upStubs[v]] = islands.size(v) - below[v];
  }
  const evenness = (stub: number) => Math.min(beyond[stub], beyond[mates[stub]]);
  const cuts = peeled.filter((v) => islands.size(v) > most).map((v) => upStubs[v]);
  cuts.sort((a, b) => evenness(b) - evenness(a));
  const used = new Uint8Array(wiring.count);
  let trades = 0;
  for (const cut of cuts) {
    const island = islands.find(owners[cut]);
    for (let tried = 0; tried < PARTNERS_TRIED && !used[island]; tried++) {
      const s = random.chance(0.5) ? cut : mates[cut];
      const t = wiring.anyLike(s, random);
      const other = islands.find(owners[t]);
      const moved = beyond[s] - beyond[t];
      if (beyond[t] === 0 || used[other] || moved <= 0) continue;
      if (islands.size(other) + moved >= islands.size(island)) continue;
      wiring.swap(s, t);
      used[island] = used[other] = 1;
      trades++;
    }
  }
  return trades;
}

/** Peels leaves until only meshes are left. A branch is named by its vertex nearest to the mesh. */
function radialBranches(wiring: Wiring) {
  const { count, offsets, targets } = wiring;
  const left = new Int32Array(count).map((_, v) => degree(wiring, v));
  const upStubs = new Int32Array(count).fill(NONE);
  const peeled: number[] = [];
  for (let start = 0; start < count; start++) {
    for (let v = start; left[v] === 1; v = targets[upStubs[v]]) {
      let stub = offsets[v];
      while (left[targets[stub]] === 0) stub++;
      upStubs[v] = stub;
      left[v] = 0;
      left[targets[stub]]--;
      peeled.push(v);
    }
  }
  const branchOf = new Int32Array(count);
  for (const v of peeled.toReversed()) {
    const parent = targets[upStubs[v]];
    branchOf[v] = upStubs[parent] === NONE ? v : branchOf[parent];
  }
  return { peeled, upStubs, branchOf };
}
