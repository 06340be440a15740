// The last part of study 2: the spectral sparsifier, and volume, conductance and sum.
import { Grid } from '../../grid/grid.js';
import { denseGraph } from '../sparsifier/dense-graph.js';
import { conductanceOf, sumOf, volumeOf } from '../sparsifier/measures.js';
import { sparsifyGraph, sparsifyGrid } from '../sparsifier/sparsify.js';
import { affords, grouped, tooLong } from './findings.js';
import type { Figure, Section, Series, Setting } from './findings.js';
import type { Effort } from './names.js';

const PUBLISHED_SHARE = 'under 30%';
/** The last two have the sizes of the paper's. The second has the mean degree of the third. */
const GRAPHS: { vertices: number; edges: number; epsilons: number[]; effort: Effort }[] = [
  { vertices: 400, edges: 60_000, epsilons: [0.15, 0.25], effort: 'quick' },
  { vertices: 1600, edges: 1_008_800, epsilons: [0.1, 0.15, 0.2, 0.25], effort: 'standard' },
  { vertices: 14_340, edges: 9_041_364, epsilons: [0.25], effort: 'full' },
  { vertices: 45_101, edges: 14_506_196, epsilons: [0.25], effort: 'full' },
];

export function sparsification(setting: Setting): Section {
  const { seed } = setting;
  const figures: Figure[] = [];
  const series: Series[] = [];
  for (const { vertices, edges, epsilons, effort } of GRAPHS) {
    if (effort === 'quick' && affords(setting, 'standard')) continue;
    const size = `${grouped(edges)} edges`;
    if (!affords(setting, effort)) {
      figures.push(tooLong({ name: `Kept of ${size}`, published: PUBLISHED_SHARE }, effort));
      continue;
    }
    const graph = denseGraph({ vertices, edges, seed });
    const points = epsilons.map((epsilon): [number, number] => {
      const { keptShare, error } = sparsifyGraph(graph, { epsilon, seed }).report;
      const name = `Kept of ${size}, ε = ${epsilon}`;
      figures.push(
        { name, published: PUBLISHED_SHARE, ours: 100 * keptShare, unit: '%', decimals: 1 },
        { name: 'Its error', published: 'not measured', ours: error, decimals: 3 },
      );
      return [epsilon, 100 * keptShare];
    });
    series.push({
      name: `${grouped(vertices)} vertices, ${size}`,
      mark: points.length > 1 ? 'line' : 'dots',
      points,
    });
  }
  return {
    title: 'Edges kept by the spectral sparsifier',
    input: 'Dense weighted random graphs of weakly tied communities',
    standIn: true,
    figures,
    notes: [
      'The published share is the best for ε from 0.1 to 0.25, and its error was not measured. ' +
        'Ours is measured, from the extreme generalised eigenvalues, and edges are kept until it ' +
        'is within ε. Their number grows as vertices ÷ ε², so the share depends on the mean degree.',
      'The sample is random and the search for its size is short, so the share need not fall ' +
        'steadily with ε.',
    ],
    charts: [{ title: 'Edges kept', x: { label: 'ε' }, y: { label: 'edges kept, %' }, series }],
  };
}

export function measures({ seed }: Setting): Section {
  const { count, offsets, targets, weights } = denseGraph({ vertices: 200, edges: 16_000, seed });
  const original = new Grid();
  for (let v = 0; v < count; v++) original.addBus(String(v));
  for (let v = 0; v < count; v++) {
    for (let e = offsets[v]; e < offsets[v + 1]; e++) {
      original.addLine(String(e), String(v), String(targets[e]), { weight: weights[e] });
    }
  }
  const { grid: sparse } = sparsifyGrid(original, { epsilon: 0.25, seed });
  const set = Array.from({ length: count / 2 }, (_, v) => String(v));
  const grids = Object.entries({ G: original, H: sparse, 'G + H': sumOf([original, sparse]) });
  return {
    title: 'Volume, conductance and sum',
    input: `Half the vertices of such a graph G of ${count}, and of its sparsifier H for ε = 0.25`,
    standIn: true,
    figures: grids.flatMap(([name, grid]) => [
      { name: `Volume in ${name}`, published: null, ours: volumeOf(grid, set) },
      {
        name: `Conductance in ${name}`,
        published: null,
        ours: conductanceOf(grid, set),
        decimals: 4,
      },
    ]),
    notes: ['The paper offers these operations; there is no published figure to compare.'],
  };
}
