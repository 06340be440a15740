import { describe, expect, it } from 'vitest';
import { PageRank } from '../../../../libs/graph/pagerank/pagerank.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { plainPageRank } from '../../../support/study-oracles.js';
import { adjacencyOf, linksFrom, randomPairs, worstError } from '../sample-graphs.js';

describe('the PageRank kernel', () => {
  it('matches power iteration from any guess, and restarts with fewer moves', () => {
    const random = new Random(1);
    const links = linksFrom(500, randomPairs(random, 500, 200));
    const graph = adjacencyOf(links);
    const kernel = new PageRank();
    const mass = Float64Array.from(links.keys(), () => random.between(0, 1000));
    const cold = kernel.solve(graph, mass);
    const expected = [...plainPageRank(links).values()].map((rank) => rank * 500);
    expect(worstError(mass, expected)).toBeLessThan(1e-10);
    expect(kernel.solve(graph, mass)).toBeLessThan(cold / 4);
  });

  it('gives the closed form on a star of 100,000 leaves', () => {
    const leaves = 100_000;
    const spokes = Array.from({ length: leaves }, (_, leaf) => [0, leaf + 1]);
    const mass = new Float64Array(leaves + 1).fill(1);
    new PageRank().solve(adjacencyOf(linksFrom(leaves + 1, spokes)), mass);
    const hub = (1 + 0.85 * leaves) / 1.85;
    expect(worstError(mass, [hub, 0.15 + (0.85 * hub) / leaves])).toBeLessThan(1e-10);
  });
});
