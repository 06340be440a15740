// Spectral sparsification: sample by effective resistance, measure the error, and adjust the rate.
import { InputError, quote } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { CLOSED } from '../../grid/table.js';
import type { Random } from '../../graph/random/random.js';
import { seeded } from '../../generators/synthesis/seed.js';
import { leverages } from './leverage.js';
import { balance, sample } from './sampling.js';
import { Solver } from './solver.js';
import { NUMERICAL_MARGIN, spectralError, type SpectralError } from './spectrum.js';
import { reweighted, weightedGraph } from './weighted-graph.js';
import type { WeightedGraph, WeightOptions } from './weighted-graph.js';
import { busBranch } from '../../topology/bus-branch/bus-branch.js';

export interface SparsifyOptions extends WeightOptions {
  /** Above 0 and below 1. */
  epsilon: number;
  seed?: number;
}

/** `errorBound` is never above `epsilon`. */
export interface SparsifyReport extends SpectralError {
  epsilon: number;
  vertices: number;
  /** Of the original, with parallel lines as one. */
  edges: number;
  keptEdges: number;
  keptShare: number;
  /** Whether the graph was sparse already, for this ε. */
  littleToRemove: boolean;
}

const EXACT: SpectralError = { minEigenvalue: 1, maxEigenvalue: 1, error: 0, errorBound: 0 };
const LITTLE_TO_REMOVE_ABOVE = 0.8;
/** On a well-knit graph the error comes to about √(1.5 ÷ rate); this leaves a little room. */
const FIRST_RATE_FACTOR = 2;
/** Edges × samples that may be spent on improving a sample that is good already. */
const SAMPLES = { effort: 2e6, most: 7 };

/** The sparsifier of a grid: its buses and generators, and some of its lines with only a `weight`. */
export function sparsifyGrid(
  source: Grid,
  options: SparsifyOptions,
): { grid: Grid; report: SparsifyReport } {
  checkEpsilon(options.epsilon);
  const { grid } = busBranch(source);
  const graph = weightedGraph(grid, options);
  const { weights, report } = sparsifyGraph(graph, options);
  const sparse = withoutLines(grid);
  const busOf = grid.buses.ids.map((id) => (id === undefined ? -1 : sparse.buses.find(id)));
  const { lines } = grid;
  const weightOfLine = new Float64Array(lines.ids.length);
  const kept: number[] = [];
  weights.forEach((weight, edge) => {
    if (weight === 0) return;
    kept.push(graph.lines[edge]);
    weightOfLine[graph.lines[edge]] = weight;
  });
  for (const line of lines.sort(kept)) {
    const ends = [busOf[lines.bus(line, 0)], busOf[lines.bus(line, 1)]];
    const slot = sparse.lines.insert(lines.id(line), CLOSED, ends);
    sparse.lines.setNumber('weight', slot, weightOfLine[line]);
  }
  return { grid: sparse, report: { ...report, vertices: grid.buses.count } };
}

/** `weights` holds each edge's weight in the sparsifier, 0 if it is dropped. */
export function sparsifyGraph(
  graph: WeightedGraph,
  { epsilon, seed }: SparsifyOptions,
): { weights: Float64Array; report: SparsifyReport } {
  checkEpsilon(epsilon);
  checkWeights(graph.weights);
  const { weights, keptEdges, measured } = sparsest(graph, epsilon, seeded(seed));
  const edges = graph.weights.length;
  const keptShare = edges === 0 ? 1 : keptEdges / edges;
  const littleToRemove = keptShare > LITTLE_TO_REMOVE_ABOVE;
  const sizes = { vertices: graph.count, edges, keptEdges, keptShare };
  return { weights, report: { epsilon, ...sizes, ...measured, littleToRemove } };
}

/** The smallest sample found that is within ε. The graph itself is one, so there always is an answer. */
function sparsest(graph: WeightedGraph, epsilon: number, random: Random) {
  const edges = graph.weights.length;
  let best = { weights: graph.weights, keptEdges: edges, measured: EXACT };
  if (epsilon <= NUMERICAL_MARGIN) return best;
  const solver = new Solver(graph, random);
  if (solver.forest.length === edges) return best;
  const importances = leverages(solver, random);
  const samples = Math.min(SAMPLES.most, SAMPLES.effort / (edges + 10 * graph.count));
  const slack = (error: number) => 1 - 1 / (1 + error);

  let rate = FIRST_RATE_FACTOR / slack(epsilon) ** 2;
  let [failed, passed] = [0, Infinity];
  for (let taken = 0; passed === Infinity || taken < samples; taken++) {
    const weights = sample(graph, importances, rate, random);
    balance(graph, weights);
    const sparse = reweighted(graph, weights);
    const keptEdges = sparse.weights.length;
    const measured = keptEdges === edges ? EXACT : spectralError(graph, sparse, random, epsilon);
    const within = measured.errorBound <= epsilon;
    if (within && keptEdges < best.keptEdges) best = { weights, keptEdges, measured };
    if (within) passed = rate;
    else failed = rate;
    const aim = rate * (slack(measured.error) / slack(0.92 * epsilon)) ** 2;
    if (passed === Infinity) rate = Math.min(4 * rate, Math.max(1.2 * rate, aim));
    else if (failed === 0) rate = Math.min(rate / 1.1, Math.max(rate / 2, aim));
    else rate = Math.sqrt(failed * passed);
  }
  return best;
}

function checkEpsilon(epsilon: number): void {
  if (typeof epsilon === 'number' && epsilon > 0 && epsilon < 1) return;
  throw new InputError(`epsilon must be above 0 and below 1, not ${quote(epsilon)}`);
}

function checkWeights(weights: Float64Array): void {
  let [least, most] = [Infinity, 0];
  for (let e = 0; e < weights.length; e++) {
    least = Math.min(least, weights[e]);
    most = Math.max(most, weights[e]);
  }
  const { weightRatio, weightMagnitude } = limits;
  const fault = (rule: string) =>
    new InputError(`the weights run from ${least} to ${most}; to measure the error, ${rule}`);
  if (most > weightRatio * least) {
    throw fault(`the largest must be at most ${weightRatio.toExponential()} times the smallest`);
  }
  if (most > weightMagnitude || least < 1 / weightMagnitude) {
    throw fault(`they must lie between ${1 / weightMagnitude} and ${weightMagnitude}`);
  }
}

function withoutLines(grid: Grid): Grid {
  const copy = new Grid();
  copy.attributes = structuredClone(grid.attributes);
  for (const kind of ['bus', 'generator', 'load'] as const) {
    const [from, to] = [grid.table(kind), copy.table(kind)];
    for (const slot of from.inOrder()) {
      const buses = grid.busIds(from, slot).map((id) => copy.buses.find(id));
      to.assign(to.insert(from.id(slot), from.status[slot], buses), from.attributes(slot));
    }
  }
  return copy;
}
