import { describe, expect, it } from 'vitest';
import { Betweenness } from '../../../../libs/graph/betweenness/betweenness.js';
import { eliminationTree } from '../../../../libs/graph/betweenness/elimination-tree.js';
import { SeparatorWalk } from '../../../../libs/graph/betweenness/separator-walk.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { plainBetweenness } from '../../../support/study-oracles.js';
import {
  adjacencyOf,
  diamondRingPairs,
  linksFrom,
  meshPairs,
  randomPairs,
  ringPairs,
  worstError,
} from '../sample-graphs.js';

const walk = new SeparatorWalk();
const treeOf = (graph) => eliminationTree(graph, { sum: Infinity, squares: Infinity });

function errorOfWalk(count, pairs, random) {
  const links = linksFrom(count, pairs);
  const graph = adjacencyOf(links, () => 1 + random.below(9));
  const scores = new Float64Array(count).fill(7);
  walk.score(graph, treeOf(graph), scores, Infinity);
  const expected = plainBetweenness(links, (s, t) => graph.weights[s] * graph.weights[t]);
  return worstError(scores, expected.values());
}

describe('the separator walk', () => {
  it('matches plain Brandes on random graphs, from trees to dense ones', () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const count = 1 + seed;
      const pairs = randomPairs(random, count, random.below(random.pick([2, count, 4 * count])));
      expect(errorOfWalk(count, pairs, random), `seed ${seed}`).toBeLessThan(1e-12);
    }
  });

  const allPairs = (count) =>
    Array.from({ length: count ** 2 }, (_, i) => [i % count, Math.floor(i / count)]);
  it.each([
    ['an even ring', 60, ringPairs(60)],
    ['an odd ring', 61, ringPairs(61)],
    ['a square mesh', 169, meshPairs(13)],
    ['a ring of diamonds', 120, diamondRingPairs(40)],
    ['a clique', 12, allPairs(12)],
    ['a complete bipartite graph', 30, allPairs(30).filter(([a, b]) => a < 4 && b >= 4)],
  ])('matches it where many paths tie: %s', (_, count, pairs) => {
    expect(errorOfWalk(count, pairs, new Random(1))).toBeLessThan(1e-12);
  });

  it('gives up over its memory with the scores untouched, and works again afterwards', () => {
    const graph = adjacencyOf(linksFrom(169, meshPairs(13)));
    const scores = new Float64Array(169).fill(7);
    expect(walk.score(graph, treeOf(graph), scores, 5000)).toBeUndefined();
    expect(new Set(scores)).toEqual(new Set([7]));
    expect(errorOfWalk(60, ringPairs(60), new Random(1))).toBeLessThan(1e-12);
  });
});

describe('the choice of method', () => {
  const kernel = new Betweenness();
  const walks = (graph) =>
    kernel.scoreBySeparators(graph, new Float64Array(graph.count)) !== undefined;

  it('walks a ring of 20,000 for the price of a few dozen searches', () => {
    const count = 20_000;
    const scores = new Float64Array(count);
    expect(kernel.score(adjacencyOf(linksFrom(count, ringPairs(count))), scores)).toBeLessThan(200);
    expect(worstError(scores, new Array(count).fill((count - 2) ** 2 / 8))).toBeLessThan(1e-12);
  });

  it('leaves a square mesh to Brandes', () => {
    expect(walks(adjacencyOf(linksFrom(1600, meshPairs(40))))).toBe(false);
  });

  it('leaves path counts that it cannot multiply to Brandes', () => {
    const ring = (diamonds) => adjacencyOf(linksFrom(3 * diamonds, diamondRingPairs(diamonds)));
    expect(walks(ring(990))).toBe(true);
    const graph = ring(1010);
    expect(walks(graph)).toBe(false);
    const scores = new Float64Array(graph.count);
    kernel.score(graph, scores);
    expect(scores[1]).toBeGreaterThan(0);
    expect(worstError(scores.subarray(1500), scores.subarray(0, 1500))).toBeLessThan(1e-10);
  });
});
