// A set of vertices that holds an end of every pair whose weight or shortest paths differ between
// two versions of a graph. A pair keeps its paths unless one of them, old or new, runs over
// something that only its version has; then its ends lie on opposite sides of that detour, and
// either side will do. The distance test is that of Jamour, Skiadopoulos and Kalnis, "Parallel
// algorithm for incremental betweenness centrality on large graphs" (2018).

import { neighbours, type Adjacency, type WeightedAdjacency } from '../arrays/adjacency.js';
import { NONE } from '../arrays/lists.js';

/** The same set, as a flag by vertex of each version. */
export interface AffectedSources {
  before: Uint8Array;
  after: Uint8Array;
  /** Flags in both arrays together: the searches that an update takes. */
  searches: number;
}

interface Version {
  graph: WeightedAdjacency;
  /** Each vertex's number in the other version, or NONE. */
  twins: Int32Array;
  flags: Uint8Array;
}

/**
 * `formerly` gives each vertex of `after` its number in `before`, or NONE. Gives up, returning
 * undefined, once finding the set and searching from it would take over `budget` searches.
 */
export function affectedSources(
  before: WeightedAdjacency,
  after: WeightedAdjacency,
  formerly: Int32Array,
  budget: number,
): AffectedSources | undefined {
  const latterly = new Int32Array(before.count).fill(NONE);
  for (let v = 0; v < after.count; v++) if (formerly[v] !== NONE) latterly[formerly[v]] = v;
  const older: Version = { graph: before, twins: latterly, flags: new Uint8Array(before.count) };
  const newer: Version = { graph: after, twins: formerly, flags: new Uint8Array(after.count) };
  let searches = 0;
  let spent = 0;

  for (const [own, other] of [
    [older, newer],
    [newer, older],
  ]) {
    const { graph, twins, flags } = own;
    const flag = (v: number) => {
      if (flags[v]) return;
      flags[v] = 1;
      if (twins[v] !== NONE) other.flags[twins[v]] = 1;
      searches += twins[v] === NONE ? 1 : 2;
    };
    for (let v = 0; v < graph.count; v++) {
      if (twins[v] === NONE || graph.weights[v] !== other.graph.weights[twins[v]]) flag(v);
    }
    if (searches + spent > budget) return undefined;
    for (const [a, ends] of detours(own, other.graph)) {
      const fromA = distances(graph, a);
      for (const [b, length] of ends) {
        if (fromA[b] !== length) continue;
        cheaperSide(fromA, distances(graph, b), length, flags).forEach(flag);
        if (searches + ++spent > budget) return undefined;
      }
      if (searches + ++spent > budget) return undefined;
    }
  }
  return { before: older.flags, after: newer.flags, searches };
}

/**
 * For each shared vertex that has any: the higher shared vertices that it reaches by a link, or
 * through vertices, that the other version lacks, each with the length of the shortest such way.
 */
function* detours(own: Version, other: Adjacency): Generator<[number, Map<number, number>]> {
  const { graph, twins } = own;
  const linkedTo = new Int32Array(other.count).fill(NONE);
  for (let a = 0; a < graph.count; a++) {
    if (twins[a] === NONE) continue;
    for (let arc = other.offsets[twins[a]]; arc < other.offsets[twins[a] + 1]; arc++) {
      linkedTo[other.targets[arc]] = a;
    }
    let reached: Map<number, number> | undefined;
    for (let arc = graph.offsets[a]; arc < graph.offsets[a + 1]; arc++) {
      const w = graph.targets[arc];
      if (twins[w] === NONE || linkedTo[twins[w]] !== a) (reached ??= new Map()).set(w, 1);
    }
    if (reached === undefined) continue;
    // A map iterates over what is added meanwhile, which makes it a breadth-first queue.
    for (const [v, length] of reached) {
      if (twins[v] !== NONE) continue;
      for (const w of neighbours(graph, v)) if (!reached.has(w)) reached.set(w, length + 1);
    }
    for (const v of reached.keys()) if (v <= a || twins[v] === NONE) reached.delete(v);
    if (reached.size > 0) yield [a, reached];
  }
}

/** Of the vertices behind a and those behind b, the side with fewer still to flag. */
function cheaperSide(
  fromA: Int32Array,
  fromB: Int32Array,
  length: number,
  flags: Uint8Array,
): number[] {
  const behindA: number[] = [];
  const behindB: number[] = [];
  for (let v = 0; v < flags.length; v++) {
    if (flags[v]) continue;
    if (fromB[v] === fromA[v] + length) behindA.push(v);
    else if (fromA[v] === fromB[v] + length) behindB.push(v);
  }
  return behindA.length <= behindB.length ? behindA : behindB;
}

function distances({ count, offsets, targets }: Adjacency, source: number): Int32Array {
  const distance = new Int32Array(count).fill(NONE);
  const queue = new Int32Array(count);
  distance[source] = 0;
  queue[0] = source;
  for (let head = 0, tail = 1; head < tail; head++) {
    const v = queue[head];
    for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      const w = targets[arc];
      if (distance[w] !== NONE) continue;
      distance[w] = distance[v] + 1;
      queue[tail++] = w;
    }
  }
  return distance;
}
