// Solves L x = b by conjugate gradients, preconditioned with an approximate factor of a rough sample.
import { InputError } from '../../grid/errors.js';
import type { Random } from '../../graph/random/random.js';
import { Factor } from './elimination.js';
import { heaviestForest, sample } from './sampling.js';
import { addScaled, dot, scale } from './vectors.js';
import { degrees, laplacianTimes, reweighted, type WeightedGraph } from './weighted-graph.js';

/** About the edges for each vertex that the factor is made from. */
const ROUGH_RATE = 10;
const MOST_ITERATIONS = 2000;

/**
 * By edge: a lower bound on its leverage, its weight times the effective resistance between its ends,
 * from their degrees alone. It is close wherever the graph is well knit.
 */
export function leverageFloors(graph: WeightedGraph): Float32Array {
  const { count, offsets, targets, weights } = graph;
  const sums = degrees(graph);
  const floors = new Float32Array(weights.length);
  for (let v = 0; v < count; v++) {
    for (let e = offsets[v]; e < offsets[v + 1]; e++) {
      const a = weights[e] / sums[v];
      const b = weights[e] / sums[targets[e]];
      floors[e] = (a + b) ** 2 / (a + b + 2 * a * b);
    }
  }
  return floors;
}

export class Solver {
  /** A heaviest spanning forest's edges. */
  readonly forest: number[];
  private readonly factor: Factor;

  constructor(
    readonly graph: WeightedGraph,
    random: Random,
  ) {
    this.forest = heaviestForest(graph);
    const importances = leverageFloors(graph);
    for (const edge of this.forest) importances[edge] = Infinity;
    const rough = reweighted(graph, sample(graph, importances, ROUGH_RATE, random));
    this.factor = new Factor(rough, random);
  }

  /** The potentials for currents that sum to 0 on each island, to a relative error in energy. */
  solve(currents: Float64Array, tolerance: number): Float64Array {
    const { graph, factor } = this;
    const [x, direction, smoothed, flows] = [0, 1, 2, 3].map(() => new Float64Array(graph.count));
    const residual = currents.slice();
    let goal = 0;
    for (let iteration = 0, previous = Infinity; iteration < MOST_ITERATIONS; iteration++) {
      smoothed.set(residual);
      factor.solve(smoothed);
      const energy = dot(residual, smoothed);
      if (iteration === 0) goal = Math.max(0, tolerance ** 2 * energy);
      if (energy <= goal) return x;
      scale(direction, energy / previous);
      addScaled(direction, 1, smoothed);
      const step = energy / dot(direction, laplacianTimes(graph, direction, flows));
      addScaled(x, step, direction);
      addScaled(residual, -step, flows);
      previous = energy;
    }
    throw new InputError('the Laplacian could not be solved; its weights may be too far apart');
  }
}
