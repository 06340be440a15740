// A twin: a random grid with the labelled joint degree distribution, and the shape, of an original.
import type { Grid } from '../../grid/grid.js';
import { identity, scramble } from '../../graph/random/shuffle.js';
import { seeded } from '../../generators/synthesis/seed.js';
import { buildTwin, type BuildOptions } from '../../generators/twin/build.js';
import { checkedDistribution } from '../../generators/twin/check-distribution.js';
import {
  distanceBetween,
  distributionOf,
  type Distribution,
} from '../../generators/twin/distribution.js';
import { attackCurves, profileOf, strategiesFor, type Fidelity } from './fidelity.js';
import { labelledGraph } from '../../generators/twin/labelled-graph.js';
import type { LabelledGraph, LabelOptions } from '../../generators/twin/labelled-graph.js';
import { bridges, shapeOf } from '../../generators/twin/shape.js';
import { freshPrefix, gridOf } from '../../generators/twin/twin-grid.js';
import { busBranch } from '../../topology/bus-branch/bus-branch.js';

export interface TwinOptions extends LabelOptions, BuildOptions {
  /** False leaves the attack curves out of the report. */
  attacks?: boolean;
}

export interface Twin {
  grid: Grid;
  /** The original's. */
  distribution: Distribution;
  fidelity: Fidelity;
}

/** All that a twin needs of a grid. */
export function extractDistribution(grid: Grid, options?: LabelOptions): Distribution {
  return described(labelledGraph(busBranch(grid).grid, options));
}

/** The same as `twinOfDistribution` gives for this grid's distribution, with a fuller report. */
export async function twinOfGrid(source: Grid, options: TwinOptions = {}): Promise<Twin> {
  const { grid } = busBranch(source);
  const graph = labelledGraph(grid, options);
  const twin = await twinOf(described(graph), freshPrefix(source), options);
  const { original, twin: copy } = twin.fidelity;
  original.bridges = bridges(graph);
  if (copy.attacks) {
    // An attack would count outages in force as loss, and the twin has none.
    const changed = grid.buses.outages + grid.lines.outages > 0;
    const target = changed ? gridOf(graph, identity(graph.count), '') : grid;
    const strategies = copy.attacks.map(({ strategy }) => strategy);
    original.attacks = attackCurves(target, strategies);
  }
  return twin;
}

/** Checks the distribution first, so it may come straight from a file. */
export async function twinOfDistribution(given: unknown, options: TwinOptions = {}): Promise<Twin> {
  return twinOf(checkedDistribution(given), 't', options);
}

function described(graph: LabelledGraph): Distribution {
  return { ...distributionOf(graph), shape: shapeOf(graph) };
}

async function twinOf(distribution: Distribution, prefix: string, options: TwinOptions) {
  const { graph, target, stitches } = await buildTwin(distribution, options);
  // Built class by class, the buses would come sorted by degree, and so would an attack's ties.
  const grid = gridOf(graph, scramble(graph.count, seeded(options.seed)), prefix);
  const achieved = described(graph);
  const fidelity: Fidelity = {
    label: distribution.label,
    scale: options.scale ?? 1,
    distance: distanceBetween(distribution, achieved),
    stitches,
    original: profileOf(distribution),
    twin: { ...profileOf(achieved), bridges: bridges(graph) },
  };
  if (options.attacks !== false) fidelity.twin.attacks = attackCurves(grid, strategiesFor(target));
  return { grid, distribution, fidelity };
}
