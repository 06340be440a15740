import Graph from 'graphology';
import peerPageRank from 'graphology-metrics/centrality/pagerank.js';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../libs/grid/errors.js';
import { toGraph } from '../../../../libs/grid/graphology.js';
import { Random } from '../../../../libs/graph/random/random.js';
import * as library from '../../../../libs/studies/islanding/library.js';
import * as queries from '../../../../libs/studies/islanding/queries.js';
import { smallGrid } from '../../../support/small-grid.js';
import { meshedGrid } from './brute-force.js';

const { distances, minCut, neighbourhood, pagerank, shortestPath } = library;

/** Directed and undirected edges, parallel ones and loops, and each way that they can be taken. */
function mixedGraph(seed, nodes) {
  const random = new Random(seed);
  const graph = new Graph({ multi: true });
  for (let v = 0; v < nodes; v++) graph.addNode(v);
  const arcs = [];
  for (let edge = random.below(4 * nodes); edge > 0; edge--) {
    const [from, to] = [random.below(nodes), random.below(nodes)];
    const weight = random.pick([0, 0.1, 0.7, 1, 2.3, 10]);
    const [directed, inService] = [random.chance((seed % 3) / 2), random.chance(0.9)];
    const add = directed ? 'addDirectedEdgeWithKey' : 'addUndirectedEdgeWithKey';
    graph[add](edge, from, to, { weight, inService });
    if (!inService || from === to) continue;
    arcs.push({ id: String(edge), from, to, weight });
    if (!directed) arcs.push({ id: String(edge), from: to, to: from, weight });
  }
  return { graph, arcs };
}

function bellmanFord(arcs, nodes, cost) {
  const distance = Array.from({ length: nodes }, (_, v) => (v === 0 ? 0 : Infinity));
  for (let round = 0; round < nodes; round++) {
    for (const arc of arcs) {
      distance[arc.to] = Math.min(distance[arc.to], distance[arc.from] + cost(arc));
    }
  }
  return distance;
}

describe('minCut', () => {
  it('is the least of all cuts, and the nearest to the sinks, on mixed graphs', () => {
    for (let seed = 0; seed < 300; seed++) {
      const { graph, arcs } = mixedGraph(seed, 9);
      const capacity = seed % 2 ? 'unit' : 'weight';
      const sum = (list) => list.reduce((s, arc) => s + (seed % 2 ? 1 : arc.weight), 0);
      const entering = (side) => arcs.filter((a) => !side.includes(a.from) && side.includes(a.to));
      const sides = Array.from({ length: 32 }, (_, bits) =>
        [2, 3, 4, 5, 6, 7, 8].filter((v) => v > 6 || (bits >> (v - 2)) & 1),
      );
      const least = Math.min(...sides.map((side) => sum(entering(side))));

      const cut = minCut(graph, { from: [0, 1], to: [7, 8], capacity });
      expect(cut.value, `seed ${seed}`).toBeCloseTo(least, 9);
      const crossing = entering(cut.cutOff.map(Number));
      expect(cut.lines.toSorted()).toEqual(crossing.map((arc) => arc.id).sort());
      if (capacity === 'weight') continue;
      const minimal = sides.filter((side) => sum(entering(side)) === least);
      expect(cut.busesCutOff).toBe(Math.min(...minimal.map((side) => side.length)));
    }
  });

  it('takes all generation as the source, and no rating as no limit', () => {
    const graph = toGraph(smallGrid());
    expect(minCut(graph, { to: ['E', 'Q'] })).toEqual({
      value: 2,
      lines: ['DE', 'PQ'],
      busesCutOff: 3,
      cutOff: ['E', 'F', 'Q'],
      loadMw: 95,
    });
    const rated = () => minCut(graph, { to: ['E'], capacity: 'rating' });
    expect(rated).toThrow('no cut is finite');
    const ratings = { AB: 30, CA: 40.5, CD: 100, DE: 0 };
    for (const [id, mva] of Object.entries(ratings)) graph.setEdgeAttribute(id, 'ratingMva', mva);
    expect(rated()).toMatchObject({ value: 70.5, lines: ['AB', 'CA'] });
  });
});

describe('paths', () => {
  it('agree with Bellman-Ford on mixed graphs', () => {
    for (let seed = 0; seed < 150; seed++) {
      const { graph, arcs } = mixedGraph(seed, 25);
      const weight = seed % 2 ? 'hops' : 'weight';
      const cost = (arc) => (seed % 2 ? 1 : arc.weight);
      const expected = bellmanFord(arcs, 25, cost);
      const found = distances(graph, { from: 0, weight });
      expect(expected.map((_, v) => found.get(String(v)) ?? Infinity)).toEqual(expected);

      const path = shortestPath(graph, { from: 0, to: 24, weight });
      expect(path.distance ?? Infinity).toBe(expected[24]);
      const steps = path.lines.map((id, i) =>
        arcs.find((a) => a.id === id && a.from == path.buses[i] && a.to == path.buses[i + 1]),
      );
      expect(steps.reduce((sum, arc) => sum + cost(arc), 0)).toBe(path.distance ?? 0);

      if (weight === 'weight') continue;
      const near = neighbourhood(graph, { bus: 0, hops: 2 });
      const within = expected
        .map((hops, v) => ({ id: String(v), hops }))
        .filter((b) => b.hops <= 2);
      expect(near.buses).toEqual(within.sort((a, b) => a.hops - b.hops));
      const inside = arcs.filter((arc) => expected[arc.from] <= 2 && expected[arc.to] <= 2);
      expect(new Set(near.lines)).toEqual(new Set(inside.map((arc) => arc.id)));
    }
  });

  it('measure impedance, and length from coordinates where a line gives none', () => {
    const graph = new Graph({ type: 'undirected', multi: true });
    graph.addNode('a', { lat: 60, lon: 179.5 });
    graph.addNode('b', { lat: 60, lon: -179.5 });
    graph.addEdgeWithKey('straight', 'a', 'b', { r: 3, x: 4 });
    graph.addEdgeWithKey('winding', 'a', 'b', { lengthKm: 80, x: -4.5 });
    const by = (weight) => shortestPath(graph, { from: 'a', to: 'b', weight });
    expect(by('impedance')).toMatchObject({ lines: ['winding'], distance: 4.5 });
    expect(by('length')).toMatchObject({ lines: ['straight'], distance: expect.closeTo(55.6, 1) });
  });

  it('lead to the nearest generator that is in service', () => {
    const grid = smallGrid();
    const supply = (from) => queries.path(grid, { from });
    expect(supply('E')).toMatchObject({ buses: ['E', 'D', 'C', 'A'], generators: ['GA'] });
    expect(supply('A')).toMatchObject({ found: true, distance: 0, lines: [] });
    grid.generators.setInService(0, false);
    expect(supply('E')).toMatchObject({ found: false, distance: null });
    grid.buses.setInService(grid.buses.find('P'), false);
    expect(queries.path(grid, { from: 'P', to: 'P' }).found).toBe(false);
  });
});

describe('pagerank', () => {
  it('agrees with graphology on the distinct links, dangling nodes included', () => {
    for (let seed = 0; seed < 30; seed++) {
      const { graph, arcs } = mixedGraph(seed, 20);
      graph.addNode('out', { inService: false });
      graph.addDirectedEdge(0, 'out');
      const links = new Graph({ type: 'directed' });
      for (let v = 0; v < 20; v++) links.addNode(v);
      for (const { from, to } of arcs) links.mergeEdge(from, to);
      const damping = seed % 2 ? 0.85 : 0.5;
      const expected = peerPageRank(links, {
        alpha: damping,
        tolerance: 1e-14,
        maxIterations: 999,
      });
      const ranks = pagerank(graph, seed % 2 ? undefined : { damping });
      expect([...ranks.keys()]).toEqual(links.nodes());
      for (const [id, rank] of ranks) expect(rank).toBeCloseTo(expected[id], 11);
    }
    expect(pagerank(new Graph()).size).toBe(0);
  });
});

describe('the library', () => {
  it('answers for a graph as the service does for its grid', () => {
    const attempt = (query, subject, options) => {
      try {
        return query(subject, options);
      } catch (error) {
        if (error instanceof InputError) return error.message;
        throw error;
      }
    };
    for (let seed = 0; seed < 80; seed++) {
      const grid = meshedGrid(seed).toGrid();
      const graph = toGraph(grid);
      const index = new library.GraphIndex(graph);
      for (const [onGraph, onGrid, options] of [
        [minCut, queries.minCut, { to: ['b2'] }],
        [minCut, queries.minCut, { from: ['b0'], to: ['b1', 'b2'] }],
        [shortestPath, queries.path, { from: 'b2' }],
        [neighbourhood, queries.neighbourhood, { bus: 'b1', hops: 2 }],
        [library.contingencies, queries.contingencies, { depth: 3 }],
        [
          library.evaluateContingencies,
          queries.evaluateContingencies,
          { contingencies: [{ lines: ['l0'] }] },
        ],
      ]) {
        expect(attempt(onGraph, graph, options)).toEqual(attempt(onGrid, grid, options));
        if ('depth' in options || 'contingencies' in options) continue;
        expect(attempt(onGraph, index, options)).toEqual(attempt(onGrid, grid, options));
      }
    }
  });

  it.each([
    [minCut, { from: ['A', 'B'], to: ['B'] }, 'bus "B" is in both from and to'],
    [minCut, { to: ['A'] }, 'bus "A" has generation of its own'],
    [minCut, { from: ['Z'], to: ['B'] }, 'from: unknown bus "Z"'],
    [minCut, { to: [] }, 'to names no bus'],
    [minCut, { to: 'B' }, 'to must be a list of ids'],
    [minCut, { to: ['B'], capacity: 'weight' }, 'line "AB" has a negative weight, -1'],
    [shortestPath, { from: 'B', weight: 'weight' }, 'line "AB" has a negative weight, -1'],
    [shortestPath, { from: 'B', weight: 'length' }, 'line "AB" has no length'],
    [shortestPath, { from: 'B', weight: 'km' }, 'weight must be one of hops, length'],
    [shortestPath, { to: 'B' }, 'from must be an id'],
    [neighbourhood, { bus: 'B', hops: 1.5 }, 'hops must be a whole number from 0 up'],
    [pagerank, { damping: 1 }, 'damping must be a number from 0 to 0.999'],
  ])('refuses bad input, case %#', (query, options, message) => {
    const graph = toGraph(smallGrid()).setEdgeAttribute('AB', 'weight', -1);
    expect(() => query(graph, options)).toThrow(InputError);
    expect(() => query(graph, options)).toThrow(message);
  });
});
