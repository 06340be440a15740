import { connectedComponents } from 'graphology-components';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../libs/grid/errors.js';
import { toGraph } from '../../../libs/grid/graphology.js';
import { Random } from '../../../libs/graph/random/random.js';
import { conductance, graphSum, sparsify, volume } from '../../../libs/research/library.js';
import { denseGraph } from '../../../libs/research/sparsifier/dense-graph.js';
import { sample } from '../../../libs/research/sparsifier/sampling.js';
import { spectralError } from '../../../libs/research/sparsifier/spectrum.js';
import { denseLaplacian, extremeEigenvalues, gridFrom } from '../generators/oracles.js';

const graphFrom = (count, edges) => toGraph(gridFrom(count, edges));
const range = (count) => [...Array(count).keys()];
const clique = (first, size, weightOf = () => 1) =>
  range(size).flatMap((u) => range(u).map((v) => [first + u, first + v, weightOf(u, v)]));
const islands = (graph) =>
  connectedComponents(graph)
    .map((nodes) => nodes.sort().join())
    .sort();
const random = new Random(1);

const halves = [...clique(0, 60), ...clique(60, 60)];
const dense = {
  'a clique': [70, clique(0, 70)],
  'a weak bridge between dense halves': [120, [...halves, [3, 75, 1e-6]]],
  'many weak ties between dense halves': [
    120,
    [...halves, ...range(40).map((v) => [v, 119 - v, 1e-4])],
  ],
  'weights over eight orders of magnitude': [70, clique(0, 70, () => 1e8 ** random.next())],
  'islands, a tail, a lone bus, parallel lines and a loop': [
    124,
    [...halves, ...clique(0, 10), [0, 120, 2], [120, 121, 0.1], [121, 122], [5, 5, 9], [0, 60, 0]],
  ],
  'points joined by distance': [90, clique(0, 90, (u, v) => 1 / (u - v))],
  'more vertices than Lanczos steps': [170, clique(0, 170, () => random.next())],
};

describe('sparsify', () => {
  describe.each(Object.entries(dense))('on %s', (_, [count, edges]) => {
    it.each([0.3, 0.7])(
      'is within ε = %s by a dense computation, and says by how much',
      (epsilon) => {
        const { graph, report } = sparsify(graphFrom(count, edges), { epsilon, seed: count });
        const original = graphFrom(
          count,
          edges.filter(([, , weight]) => weight !== 0),
        );
        expect(islands(graph)).toEqual(islands(original));
        const free = connectedComponents(original).flatMap((nodes) => nodes.slice(1));
        const [min, max] = extremeEigenvalues(
          denseLaplacian(graph, free),
          denseLaplacian(original, free),
        );
        expect(report.minEigenvalue).toBeCloseTo(min, 4);
        expect(report.maxEigenvalue).toBeCloseTo(max, 4);
        expect(Math.max(max, 1 / min) - 1).toBeLessThanOrEqual(report.errorBound);
        expect(report.errorBound).toBeLessThanOrEqual(epsilon);
        expect(report.keptEdges).toBe(graph.size);
        expect(report.keptShare).toBeLessThan(epsilon === 0.3 ? 0.7 : 0.35);
      },
    );
  });

  it.each([1e-3, 1e-12, 1e-17])('keeps a bridge of weight %s as it is', (weight) => {
    const { graph, report } = sparsify(graphFrom(120, [...halves, [3, 75, weight]]), {
      epsilon: 0.5,
    });
    expect(graph.getEdgeAttribute(graph.edges('3', '75')[0], 'weight')).toBe(weight);
    expect(report.keptShare).toBeLessThan(0.5);
  });

  it('says that there is little to remove from a sparse grid', () => {
    const ring = graphFrom(
      200,
      range(200).map((v) => [v, (v + 1) % 200]),
    );
    const { graph, report } = sparsify(ring, { epsilon: 0.25 });
    expect(report).toMatchObject({ littleToRemove: true, keptEdges: 200, error: 0 });
    expect(graph.mapEdges((_, { weight }) => weight)).toEqual(Array(200).fill(1));
    expect(sparsify(graphFrom(3, []), { epsilon: 0.25 }).graph.order).toBe(3);
  });

  it('gives one result for a seed, and leaves its input alone', () => {
    const graph = graphFrom(30, clique(0, 30));
    const before = graph.export();
    const run = (seed) => sparsify(graph, { epsilon: 0.5, seed }).graph.export();
    expect(run(4)).toEqual(run(4));
    expect(run(5)).not.toEqual(run(4));
    expect(graph.export()).toEqual(before);
  });

  it.each([
    [[[0, 1, -2]], { epsilon: 0.2 }, /line "1" \("0" to "1"\): the weight -2 is negative/],
    [[[0, 1]], { epsilon: 0.2, weight: 'x' }, /has no "x"/],
    [
      [
        [0, 1, 1e-20],
        [1, 2, 1],
      ],
      { epsilon: 0.2 },
      /times the smallest/,
    ],
    [[[0, 1, 1e200]], { epsilon: 0.2 }, /must lie between/],
    ...[0, 1, -0.1, NaN, '0.2', undefined].map((epsilon) => [
      [[0, 1]],
      { epsilon },
      /epsilon must/,
    ]),
  ])('refuses %j with %j', (edges, options, message) => {
    const run = () => sparsify(graphFrom(3, edges), options);
    expect(run).toThrow(InputError);
    expect(run).toThrow(message);
  });
});

it('finds one wrong edge among thousands', () => {
  const count = 3000;
  const offsets = Int32Array.from(range(count + 1), (v) => Math.min(v, count - 1));
  const path = { count, offsets, targets: Int32Array.from(range(count - 1), (v) => v + 1) };
  // On a tree the eigenvalues are the ratios of the weights.
  const ratios = Float64Array.from(range(count - 1), () => random.between(0.9, 1.1));
  ratios[1234] = 0.89;
  const ones = ratios.map(() => 1);
  const found = spectralError({ ...path, weights: ones }, { ...path, weights: ratios }, random);
  expect(found.minEigenvalue).toBeCloseTo(0.89, 6);
  expect(found.maxEigenvalue).toBeCloseTo(Math.max(...ratios), 3);
  expect(found.errorBound).toBeGreaterThan(1 / 0.89 - 1);
});

it('samples each edge at its own chance', () => {
  const chances = Float32Array.of(0.1, 0.8, 2, 0.5, 0.3, 0.9, 0.05);
  const weights = new Float64Array(chances.length).fill(1);
  const kept = weights.map(() => 0);
  for (let run = 0; run < 20_000; run++) {
    sample({ weights }, chances, 1, random).forEach((weight, e) => (kept[e] += Math.sign(weight)));
  }
  chances.forEach((chance, e) => {
    expect(Math.abs(kept[e] / 20_000 - Math.min(1, chance))).toBeLessThan(0.015);
  });
});

it.each([1, 500, 1225])('generates a dense graph of exactly %i edges', (edges) => {
  const { offsets, weights } = denseGraph({ vertices: 50, edges });
  expect(offsets[50]).toBe(edges);
  expect(Math.min(...weights)).toBeGreaterThan(0);
});

describe('volume, conductance and sum', () => {
  const graph = graphFrom(5, [
    [0, 1, 2],
    [1, 0, 1],
    [1, 2, 0.5],
    [2, 3, 4],
    [3, 3, 7],
    [0, 3],
  ]);

  it('weighs a set and its cut', () => {
    expect(volume(graph, ['0', '1', '1'])).toBe(7.5);
    expect(volume(graph, [])).toBe(0);
    expect(conductance(graph, ['0', '1'])).toBe(1.5 / 7.5);
    expect(conductance(graph, new Set(['2', '3', '4']))).toBe(1.5 / 7.5);
    expect(() => conductance(graph, ['4'])).toThrow(/some volume on each side/);
    expect(() => volume(graph, ['9'])).toThrow(/unknown bus "9"/);
  });

  it('adds Laplacians', () => {
    const other = graphFrom(6, [
      [1, 0, 10],
      [4, 5],
    ]);
    const sum = graphSum(graph, other);
    const [a, b] = [graph, other].map((each) => denseLaplacian(each, sum.nodes()));
    expect(denseLaplacian(sum)).toEqual(a.map((row, i) => row.map((x, j) => x + b[i][j])));
    expect([sum.order, sum.size]).toEqual([6, 5]);
  });
});
