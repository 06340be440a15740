import { describe, expect, it } from 'vitest';
import { scoreGraph, updateScores } from '../../../../libs/graph/betweenness/betweenness-update.js';
import { Betweenness } from '../../../../libs/graph/betweenness/betweenness.js';
import { NONE } from '../../../../libs/graph/arrays/lists.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { plainBetweenness, plainIslands } from '../../../support/study-oracles.js';
import {
  adjacencyOf,
  diamondRingPairs,
  linksFrom,
  randomPairs,
  ringPairs,
  worstError,
} from '../sample-graphs.js';

const kernel = new Betweenness();

describe('the Brandes kernel', () => {
  it('matches plain Brandes with weights, from all sources or some', () => {
    for (let seed = 0; seed < 120; seed++) {
      const random = new Random(seed);
      const count = 1 + seed;
      const links = linksFrom(count, randomPairs(random, count, random.below(2 * count)));
      const graph = adjacencyOf(links, () => 1 + random.below(9));
      const sources = seed % 2 ? Uint8Array.from(links.keys(), () => random.below(2)) : undefined;
      const expected = plainBetweenness(links, (s, t) =>
        !sources || sources[s] || sources[t] ? graph.weights[s] * graph.weights[t] : 0,
      );
      const scores = new Float64Array(count).fill(7);
      kernel.brandes.score(graph, scores, sources);
      expect(worstError(scores, expected.values()), `seed ${seed}`).toBeLessThan(1e-12);
    }
  });

  /** From vertex 0 alone, whose far side is 2^(diamonds ÷ 2) paths away. */
  function scoreDiamondRing(diamonds) {
    const graph = adjacencyOf(linksFrom(3 * diamonds, diamondRingPairs(diamonds)));
    const sources = new Uint8Array(graph.count).fill(1, 0, 1);
    const scores = new Float64Array(graph.count);
    kernel.brandes.score(graph, scores, sources);
    return scores;
  }

  it('counts more paths than a double can hold', () => {
    // Four alike neighbours share the paths to every other vertex.
    expect(scoreDiamondRing(3000)[1]).toBeCloseTo((9000 - 5) / 4, 8);
  });

  it('refuses counts beyond its range, and works again afterwards', () => {
    expect(() => scoreDiamondRing(4000)).toThrow(/shortest paths join two buses/);
    expect(scoreDiamondRing(10)[1]).toBeCloseTo((30 - 5) / 4, 12);
  });
});

describe('a betweenness update', () => {
  const identity = (count) => Int32Array.from({ length: count }, (_, v) => v);
  const update = (before, after, budget = Infinity) =>
    updateScores(kernel, scoreGraph(kernel, before), after, {
      formerly: identity(after.count),
      budget,
    });

  it('matches plain Brandes as links, vertices and weights come and go', () => {
    for (let seed = 0; seed < 400; seed++) {
      const random = new Random(seed);
      const count = 5 + random.below(45);
      const pairs = randomPairs(random, count, count);
      const rate = random.pick([0.01, 0.03, 0.15]);
      const [before, after] = [0, 1].map(() => {
        const gone = Array.from({ length: count }, () => random.chance(rate));
        const kept = pairs.filter(([a, b]) => !gone[a] && !gone[b] && !random.chance(rate));
        const all = linksFrom(count, kept);
        const [ids] = plainIslands(all).sort((a, b) => b.length - a.length);
        const links = new Map(ids.map((id) => [id, all.get(id)]));
        const weights = gone.map(() => (random.chance(rate) ? 3 : 1));
        return { ids, links, weights, graph: adjacencyOf(links, (id) => weights[id]) };
      });
      const formerly = Int32Array.from(after.ids, (id) =>
        before.links.has(id) ? before.ids.indexOf(id) : NONE,
      );
      const former = scoreGraph(kernel, before.graph);
      const { scores } = updateScores(kernel, former, after.graph, { formerly, budget: Infinity });
      const expected = plainBetweenness(after.links, (s, t) => after.weights[s] * after.weights[t]);
      expect(worstError(scores, expected.values()), `seed ${seed}`).toBeLessThan(1e-9);
    }
  });

  it('costs nothing for an unchanged graph, and gives up over budget', () => {
    const ring = adjacencyOf(linksFrom(40, ringPairs(40)));
    const halved = adjacencyOf(linksFrom(40, [...ringPairs(40), [0, 20]]));
    expect(update(ring, ring, 0).scores).toEqual(scoreGraph(kernel, ring).scores);
    expect(update(ring, halved, 10)).toBeUndefined();
    expect(update(ring, halved, 50)).toBeDefined();
  });

  it('gives up when a huge score would cancel to a small one', () => {
    const links = linksFrom(6, ringPairs(6));
    const withEnds = (weight) => adjacencyOf(links, (v) => (v === 0 || v === 3 ? weight : 1));
    expect(update(withEnds(10), withEnds(1))).toBeDefined();
    expect(update(withEnds(1e6), withEnds(1))).toBeUndefined();
  });
});
