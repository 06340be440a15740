import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';

/**
 * An undirected graph with positive weights and no loops or repeats. Each edge is held once, by its
 * lower end: those of `v` are `targets[offsets[v]]` up to `targets[offsets[v + 1]]`.
 */
export interface WeightedGraph {
  count: number;
  offsets: Int32Array;
  targets: Int32Array;
  weights: Float64Array;
}

/** Vertices are the grid's bus slots. */
export interface GridGraph extends WeightedGraph {
  /** By edge: the slot of its first line. */
  lines: Int32Array;
}

export interface WeightOptions {
  /** The line attribute that holds the weight. By default `weight`, and 1 where that is absent. */
  weight?: string;
}

/**
 * Conducting lines, with parallel ones summed. Self-loops and weights of 0 add nothing to a Laplacian.
 * It takes 3.9 ms on case9241pegase. `busGraph` takes 1.0 ms, but drops the lines behind a link and
 * holds each link twice, which would double the work of every product with the Laplacian.
 */
export function weightedGraph(grid: Grid, options: WeightOptions = {}): GridGraph {
  const table = grid.lines;
  const count = grid.buses.ids.length;
  const weightOf = weightReader(grid, options.weight);
  const lower = (line: number) => Math.min(table.bus(line, 0), table.bus(line, 1));
  const upper = (line: number) => Math.max(table.bus(line, 0), table.bus(line, 1));
  const counts = (line: number) =>
    table.ids[line] !== undefined &&
    grid.conducts(line) &&
    weightOf(line) > 0 &&
    lower(line) !== upper(line);

  const offsets = new Int32Array(count + 1);
  for (let line = 0; line < table.ids.length; line++) if (counts(line)) offsets[lower(line) + 1]++;
  for (let v = 0; v < count; v++) offsets[v + 1] += offsets[v];
  const lines = new Int32Array(offsets[count]);
  const next = offsets.slice();
  for (let line = 0; line < table.ids.length; line++) {
    if (counts(line)) lines[next[lower(line)]++] = line;
  }

  const targets = new Int32Array(lines.length);
  const weights = new Float64Array(lines.length);
  const edgeTo = new Int32Array(count).fill(NONE);
  let edges = 0;
  for (let v = 0, at = 0; v < count; offsets[++v] = edges) {
    for (; at < next[v]; at++) {
      const line = lines[at];
      const w = upper(line);
      if (edgeTo[w] < offsets[v]) {
        targets[edges] = w;
        lines[edges] = line;
        edgeTo[w] = edges++;
      }
      weights[edgeTo[w]] += weightOf(line);
    }
  }
  return {
    count,
    offsets,
    targets: targets.subarray(0, edges),
    weights: weights.subarray(0, edges),
    lines: lines.subarray(0, edges),
  };
}

function weightReader(grid: Grid, name = 'weight'): (line: number) => number {
  const { lines } = grid;
  const column = lines.columns.get(name);
  return (line) => {
    const numeric = column && line < column.length && !Number.isNaN(column[line]);
    const value = numeric ? column[line] : lines.notes.get(line)?.[name];
    if (typeof value === 'number' && value >= 0 && value < Infinity) return value;
    if (value === undefined && name === 'weight') return 1;
    const reason =
      value === undefined
        ? `it has no ${quote(name)} to be its weight`
        : typeof value === 'number' && value < 0
          ? `the weight ${value} is negative; weights must be 0 or more`
          : `the weight ${quote(value)} is not a finite number`;
    const ends = grid.busIds(lines, line).map(quote);
    throw new InputError(`line ${quote(lines.id(line))} (${ends.join(' to ')}): ${reason}`);
  };
}

/** The edges whose new weight is positive, in the same order. */
export function reweighted(graph: WeightedGraph, newWeights: Float64Array): WeightedGraph {
  let edges = 0;
  for (let e = 0; e < newWeights.length; e++) if (newWeights[e] > 0) edges++;
  const offsets = new Int32Array(graph.count + 1);
  const targets = new Int32Array(edges);
  const weights = new Float64Array(edges);
  for (let v = 0, kept = 0; v < graph.count; offsets[++v] = kept) {
    for (let e = graph.offsets[v]; e < graph.offsets[v + 1]; e++) {
      if (newWeights[e] === 0) continue;
      targets[kept] = graph.targets[e];
      weights[kept++] = newWeights[e];
    }
  }
  return { count: graph.count, offsets, targets, weights };
}

export function degrees({ count, offsets, targets, weights }: WeightedGraph): Float64Array {
  const sums = new Float64Array(count);
  for (let v = 0; v < count; v++) {
    for (let e = offsets[v]; e < offsets[v + 1]; e++) {
      sums[v] += weights[e];
      sums[targets[e]] += weights[e];
    }
  }
  return sums;
}

/** The Laplacian times `x`. Taken by differences, so that a large common potential costs no digits. */
export function laplacianTimes(
  { count, offsets, targets, weights }: WeightedGraph,
  x: Float64Array,
  product: Float64Array = new Float64Array(count),
): Float64Array {
  product.fill(0);
  for (let v = 0; v < count; v++) {
    const potential = x[v];
    const end = offsets[v + 1];
    let outflow = 0;
    for (let e = offsets[v]; e < end; e++) {
      const w = targets[e];
      const flow = weights[e] * (potential - x[w]);
      outflow += flow;
      product[w] -= flow;
    }
    product[v] += outflow;
  }
  return product;
}
