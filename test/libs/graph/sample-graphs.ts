import { AdjacencyBuilder } from '../../../libs/graph/arrays/adjacency.js';

/** The oracles' form of a graph on vertices 0 to count − 1. */
export function linksFrom(count, pairs) {
  const links = new Map(Array.from({ length: count }, (_, v) => [v, new Set()]));
  for (const [a, b] of pairs) {
    if (a === b) continue;
    links.get(a).add(b);
    links.get(b).add(a);
  }
  return links;
}

/** The kernels' form. Vertices are numbered in the order of the map's keys. */
export function adjacencyOf(links, weightOf?) {
  const ids = [...links.keys()];
  const places = new Map(ids.map((id, place) => [id, place]));
  const builder = new AdjacencyBuilder();
  for (const around of links.values()) {
    for (const id of around) builder.addArc(places.get(id));
    builder.endVertex();
  }
  const { count, offsets, targets } = builder;
  return { count, offsets, targets, weights: Float64Array.from(ids, (id) => weightOf?.(id) ?? 1) };
}

/** A random tree with chords; most links join near numbers, which keeps paths long. */
export function randomPairs(random, count, chords) {
  const near = (v) => Math.max(0, v - 1 - random.below(random.chance(0.9) ? 6 : count));
  const tree = Array.from({ length: count - 1 }, (_, i) => i + 1);
  const extra = Array.from({ length: chords }, () => random.below(count));
  return [...tree, ...extra].map((v) => [v, near(v)]);
}

export const ringPairs = (count) => Array.from({ length: count }, (_, v) => [v, (v + 1) % count]);

export function meshPairs(side) {
  const pairs = [];
  for (let v = 0; v < side * side; v++) {
    if (v % side > 0) pairs.push([v - 1, v]);
    if (v >= side) pairs.push([v - side, v]);
  }
  return pairs;
}

/** A ring of 3·diamonds vertices, each diamond doubling the paths that cross it. */
export function diamondRingPairs(diamonds) {
  return Array.from({ length: diamonds }, (_, i) =>
    [1, 2].flatMap((side) => [
      [3 * i, 3 * i + side],
      [3 * i + side, 3 * ((i + 1) % diamonds)],
    ]),
  ).flat();
}

/** The largest relative error. Any error in a zero is infinite, and NaN stays NaN. */
export function worstError(actual, expected) {
  return [...expected].reduce(
    (worst, value, i) => Math.max(worst, actual[i] === value ? 0 : Math.abs(actual[i] / value - 1)),
    0,
  );
}
