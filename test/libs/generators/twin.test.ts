import { countConnectedComponents } from 'graphology-components';
import { twin as builtTwin } from 'gridwarden';
import { describe, expect, it } from 'vitest';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { InputError } from '../../../libs/grid/errors.js';
import { toGraph } from '../../../libs/grid/graphology.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { feederGrid } from '../../../libs/generators/feeders.js';
import { Random } from '../../../libs/graph/random/random.js';
import { jointDegrees, twin } from '../../../libs/research/library.js';
import { distanceBetween } from '../../../libs/generators/twin/distribution.js';
import { partition } from '../../../libs/generators/twin/partition.js';
import { schemes } from '../../../libs/generators/twin/schemes.js';
import { describeWithData, sharedPath } from '../../support/shared-data.js';
import { gridFrom, isSimple, plainCounts, plainShape } from './oracles.js';

const byAttribute = (graph, label) => plainCounts(graph, (v) => graph.getNodeAttribute(v, label));
function byGeneration(graph) {
  const producing = graph
    .getAttribute('generators')
    .filter((g) => g.inService !== false && g.maxMw > 0);
  const supplied = new Set(producing.map(({ bus }) => bus));
  return plainCounts(graph, (v) => supplied.has(v));
}

/** From nearly empty to complete, with loops and repeats, and a spanning tree if `connected`. */
function randomGraph(seed, connected = false) {
  const random = new Random(seed);
  const count = 5 + random.below(40);
  const edges = Array.from({ length: random.next() ** 4 * 3 * count ** 2 }, () => [
    random.below(count),
    Math.floor(count * random.next() ** 2),
  ]);
  for (let v = 1; connected && v < count; v++) edges.push([v, random.below(v)]);
  const kinds = ['a', 'b', 3].slice(0, 1 + random.below(3));
  return toGraph(gridFrom(count, edges, () => ({ kind: random.pick(kinds) })));
}

const quick = { label: 'kind', attacks: false };
const demo = toGraph(demoGrid());
// Only conducting lines count, and the oracles know nothing of status.
for (const line of demo.filterEdges((_, { inService }) => inService === false)) demo.dropEdge(line);

describe('twin', () => {
  it('is simple, exact and truly reported, from sparse graphs to complete ones', async () => {
    for (let seed = 1; seed <= 80; seed++) {
      const original = randomGraph(seed);
      const { graph, fidelity } = await twin(original, { ...quick, seed });
      expect(isSimple(graph)).toBe(true);
      expect(byAttribute(graph, 'kind')).toEqual(byAttribute(original, 'kind'));
      expect(fidelity.distance).toBe(0);
      for (const [profile, of] of [
        [fidelity.original, original],
        [fidelity.twin, graph],
      ]) {
        expect(profile).toMatchObject({ ...plainShape(of), islands: countConnectedComponents(of) });
      }
    }
  });

  it('is connected if the original is, trees included', async () => {
    for (let seed = 1; seed <= 150; seed++) {
      const { graph } = await twin(randomGraph(seed, true), {
        ...quick,
        seed,
        shape: seed % 3 === 0,
      });
      expect(countConnectedComponents(graph), `seed ${seed}`).toBe(1);
    }
  });

  it('gives a forest of small feeders as many feeders, and as small', async () => {
    const { fidelity } = await twin(toGraph(feederGrid({ buses: 2000, loads: true })));
    expect(fidelity.twin.islands).toBe(fidelity.original.islands);
    expect(fidelity.twin.bridges).toBe(fidelity.twin.links);
    expect(fidelity.twin.largestIsland).toBeLessThanOrEqual(fidelity.original.largestIsland);
  });

  it('keeps generation, and no id, name or coordinate, even of a twin', async () => {
    let original = demo;
    for (let generation = 0; generation < 2; generation++) {
      const { graph } = await twin(original, { attacks: false });
      expect(byGeneration(graph)).toEqual(byGeneration(original));
      const idsOf = (g) => [
        ...g.nodes(),
        ...g.edges(),
        ...g.getAttribute('generators').map(({ id }) => id),
      ];
      const known = new Set(idsOf(original));
      expect(idsOf(graph).filter((id) => known.has(id))).toEqual([]);
      const names = new Set(graph.mapNodes((_, attributes) => Object.keys(attributes)).flat());
      expect([...names].sort()).toEqual(['generation', 'loadMw']);
      expect(graph.mapEdges((_, attributes) => Object.keys(attributes)).flat()).toEqual([]);
      expect(graph.getAttribute('name')).toBe('twin');
      original = graph;
    }
  });

  it('depends on the saved distribution and the seed alone', async () => {
    const saved = JSON.parse(JSON.stringify(jointDegrees(demo, { label: 'kv' })));
    const run = async (from, seed) =>
      (await twin(from, { label: 'kv', seed, attacks: false })).graph.export();
    expect(await run(saved, 3)).toEqual(await run(demo, 3));
    expect((await run(saved, 4)).edges).not.toEqual((await run(saved, 3)).edges);
  });

  it('scales every count, and stays connected', async () => {
    const { graph } = await twin(demo, { scale: 3, attacks: false });
    const tripled = Object.entries(byGeneration(demo)).map(([kind, count]) => [kind, 3 * count]);
    expect(byGeneration(graph)).toEqual(Object.fromEntries(tripled));
    expect(countConnectedComponents(graph)).toBe(1);
  });

  it('measures the distance between two distributions', () => {
    const of = (edges) => jointDegrees(toGraph(gridFrom(5, edges)));
    const path = of([
      [0, 1],
      [1, 2],
      [2, 3],
      [3, 4],
    ]);
    expect(
      distanceBetween(
        path,
        of([
          [0, 1],
          [1, 2],
        ]),
      ),
    ).toBe(0.5);
    expect(distanceBetween(path, of([[0, 1]]))).toBe(1);
  });
});

describe.each(schemes)('the parallel form, %s', (scheme) => {
  it('shares every link out', () => {
    const links = Array.from({ length: 10 }, (_, i) => [i, i + 1, 1 + ((7 * i) % 9)]);
    const parts = partition(links, 4, scheme, new Random(1));
    const total = (list) => list.reduce((sum, link) => sum + link[2], 0);
    for (const [first, , count] of links) {
      expect(total(parts.flat().filter((link) => link[0] === first))).toBe(count);
    }
    const sizes = parts.map((part) => (scheme === 'divided' ? total(part) : part.length));
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
  });

  it('is exact and connected, with hubs that straddle the parts', async () => {
    const original = randomGraph(schemes.indexOf(scheme) + 11, true);
    const { graph } = await builtTwin(original, { ...quick, parts: 7, scheme });
    expect(isSimple(graph)).toBe(true);
    expect(byAttribute(graph, 'kind')).toEqual(byAttribute(original, 'kind'));
    expect(countConnectedComponents(graph)).toBe(1);
  });
});

it('stitches parts until the path length is within 0.25, on any number of threads', async () => {
  const classes = [{ value: 'a', degree: 4, buses: 800 }];
  const shape = { islands: 1, largestIsland: 800, pathLength: 7, transitivity: 0 };
  const saved = { label: 'kind', classes, links: [[0, 0, 1600]], shape };
  const options = { parts: 8, shape: false, attacks: false };
  const { graph, fidelity } = await builtTwin(saved, { ...options, threads: 1 });
  expect(fidelity.stitches).toBeGreaterThan(0);
  expect(Math.abs(plainShape(graph).pathLength - 7)).toBeLessThanOrEqual(0.25);
  const again = await builtTwin(saved, { ...options, threads: 2 });
  expect(again.graph.export()).toEqual(graph.export());
});

describe('bad input', () => {
  const attributesOf = (v) => ({ tag: `bus ${v}`, list: [v], odd: v % 2 || undefined, lat: 1 });
  const ring = toGraph(
    gridFrom(
      4,
      [
        [0, 1],
        [1, 2],
        [2, 3],
        [3, 0],
      ],
      attributesOf,
    ),
  );
  const saved = (degree, buses, links, more?) => ({
    label: 'kind',
    classes: [{ value: 'a', degree, buses }],
    links,
    ...more,
  });

  it.each([
    [/no bus has the attribute "colour".*try "tag"/, ring, { label: 'colour' }],
    [/no bus has the attribute "constructor"/, ring, { label: 'constructor' }],
    [/no bus has the attribute "generation"/, ring, { label: 'generation' }],
    [/bus "0": it has no "odd"/, ring, { label: 'odd' }],
    [/4 values on 4 buses/, ring, { label: 'tag' }],
    [/would identify/, ring, { label: 'lat' }],
    [/a label must be short text/, ring, { label: 'list' }],
    [/scale must be a whole number/, ring, { scale: 1.5 }],
    [/over the limit/, ring, { scale: 1e9 }],
    [/scheme must be one of/, ring, { parts: 2, scheme: 'best' }],
    [/no simple graph.*room for 3 links to itself, not 6/, saved(4, 3, [[0, 0, 6]])],
    [/no simple graph.*needs 9 link ends, and has 6/, saved(3, 3, [[0, 0, 3]])],
    [/links\[0\]: no class 1/, saved(1, 2, [[0, 1, 1]])],
    [
      /links\[1\].*came earlier/,
      saved(1, 4, [
        [0, 0, 1],
        [0, 0, 1],
      ]),
    ],
    [/three whole numbers/, saved(1, 2, [[0, 0, -1]])],
    [/kv must be a finite number/, saved(1, 2, [[0, 0, 1]], { label: 'kv' })],
    [/shape.islands/, saved(1, 2, [[0, 0, 1]], { shape: {} })],
    [/not a distribution/, null],
  ])('is refused with %s', async (message, original, options?) => {
    const error = await twin(original, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('takes a label for the unlabelled', async () => {
    const { graph } = await twin(ring, { label: 'odd', unlabelled: 0 });
    expect(graph.mapNodes((_, { odd }) => odd).sort()).toEqual([0, 0, 1, 1]);
  });
});

describeWithData('twins of public grids', () => {
  it.each([
    ['graphs/polblogs.gml', 'value', (graph) => byAttribute(graph, 'value')],
    ['matpower/case9241pegase.m', 'generation', byGeneration],
  ])('%s', async (path, label, countsOf) => {
    const original = toGraph(await readCompactGrid(sharedPath('grids', path)));
    const { graph } = await twin(original, { label, attacks: false });
    expect(isSimple(graph)).toBe(true);
    expect(countsOf(graph)).toEqual(countsOf(original));
    expect(countConnectedComponents(graph)).toBe(countConnectedComponents(original));
    const [theirs, ours] = [original, graph].map((each) => plainShape(each, 7));
    expect(Math.abs(ours.pathLength / theirs.pathLength - 1)).toBeLessThan(0.1);
    expect(Math.abs(ours.transitivity / theirs.transitivity - 1)).toBeLessThan(0.15);
  });
});
