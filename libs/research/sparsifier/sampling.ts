// Keeps each edge with a chance in proportion to its importance, and raises its weight to match.
import { NONE } from '../../graph/arrays/lists.js';
import type { Random } from '../../graph/random/random.js';
import { DisjointSets } from '../../graph/connectivity/disjoint-sets.js';
import type { WeightedGraph } from './weighted-graph.js';

const STRATA = 64;
const BALANCING_ROUNDS = 8;
/** The most by which balancing scales one end of an edge, either way. */
const BALANCING_RANGE = 1.5;

/** The edges of a spanning forest of greatest weight, by Borůvka's method. */
export function heaviestForest({ count, offsets, targets, weights }: WeightedGraph): number[] {
  const trees = new DisjointSets(count);
  const forest: number[] = [];
  const heaviest = new Float64Array(count);
  const [roots, edges, lowerEnds] = [0, 1, 2].map(() => new Int32Array(count));
  for (let before = NONE; before < forest.length && trees.count > 1;) {
    before = forest.length;
    heaviest.fill(0);
    for (let v = 0; v < count; v++) roots[v] = trees.find(v);
    const offer = (tree: number, v: number, e: number) => {
      heaviest[tree] = weights[e];
      edges[tree] = e;
      lowerEnds[tree] = v;
    };
    for (let v = 0; v < count; v++) {
      const tree = roots[v];
      for (let e = offsets[v]; e < offsets[v + 1]; e++) {
        const other = roots[targets[e]];
        if (other === tree) continue;
        if (weights[e] > heaviest[tree]) offer(tree, v, e);
        if (weights[e] > heaviest[other]) offer(other, v, e);
      }
    }
    for (let tree = 0; tree < count; tree++) {
      if (heaviest[tree] === 0 || !trees.join(lowerEnds[tree], targets[edges[tree]])) continue;
      forest.push(edges[tree]);
    }
  }
  return forest;
}

/**
 * By edge: its new weight, or 0. The chance is `rate × importance`. This is pivotal sampling:
 * successive edges duel for their joint chance, so that every run of them keeps about its expected
 * number. Only edges of like resistance duel, so that this holds for those across a weak cut too.
 */
export function sample(
  { weights }: WeightedGraph,
  importances: Float32Array,
  rate: number,
  random: Random,
): Float64Array {
  const sampled = new Float64Array(weights.length);
  const keep = (e: number) => (sampled[e] = weights[e] / (rate * importances[e]));
  const holders = new Int32Array(STRATA);
  const held = new Float64Array(STRATA);
  for (let e = 0; e < weights.length; e++) {
    const chance = rate * importances[e];
    if (chance >= 1) {
      sampled[e] = weights[e];
      continue;
    }
    const stratum = Math.floor(Math.log(importances[e] / weights[e])) & (STRATA - 1);
    const joint = (held[stratum] += chance);
    if (joint < 1) {
      if (random.next() * joint < chance) holders[stratum] = e;
      continue;
    }
    if (random.next() * (2 - joint) < 1 - chance) {
      keep(holders[stratum]);
      holders[stratum] = e;
    } else {
      keep(e);
    }
    held[stratum] -= 1;
  }
  holders.forEach((holder, stratum) => random.chance(held[stratum]) && keep(holder));
  return sampled;
}

/**
 * Scales the sampled edges so that each vertex has nearly its old weighted degree. Stray degrees are
 * the larger part of a sample's error. Edges that were sure to be kept stay as they are.
 */
export function balance(graph: WeightedGraph, sampled: Float64Array): void {
  const { count, offsets, targets, weights } = graph;
  const wanted = new Float64Array(count);
  const edges: number[] = [];
  const lowerEnds: number[] = [];
  for (let v = 0; v < count; v++) {
    for (let e = offsets[v]; e < offsets[v + 1]; e++) {
      if (sampled[e] === weights[e]) continue;
      wanted[v] += weights[e];
      wanted[targets[e]] += weights[e];
      if (sampled[e] === 0) continue;
      edges.push(e);
      lowerEnds.push(v);
    }
  }
  const factors = new Float64Array(count).fill(1);
  const balanced = (i: number) =>
    sampled[edges[i]] * factors[lowerEnds[i]] * factors[targets[edges[i]]];
  for (let round = 0; round < BALANCING_ROUNDS; round++) {
    const sums = new Float64Array(count);
    for (let i = 0; i < edges.length; i++) {
      const weight = balanced(i);
      sums[lowerEnds[i]] += weight;
      sums[targets[edges[i]]] += weight;
    }
    for (let v = 0; v < count; v++) {
      if (sums[v] === 0) continue;
      const factor = factors[v] * Math.sqrt(wanted[v] / sums[v]);
      factors[v] = Math.min(BALANCING_RANGE, Math.max(1 / BALANCING_RANGE, factor));
    }
  }
  for (let i = 0; i < edges.length; i++) sampled[edges[i]] = balanced(i);
}
