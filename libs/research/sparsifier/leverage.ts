// Each edge's weight times its effective resistance, from a few solves with random currents:
// Spielman and Srivastava, "Graph sparsification by effective resistances" (2008).
import type { Random } from '../../graph/random/random.js';
import { leverageFloors, type Solver } from './solver.js';

/** Edges × solves, within bounds on the solves. Sampling needs only rough figures. */
const PROBES = { effort: 5e7, fewest: 12, most: 200 };
const TOLERANCE = 0.05;

/** Edges of the solver's forest get Infinity: they are always kept, and so is every island. */
export function leverages(solver: Solver, random: Random): Float32Array {
  const { count, offsets, targets, weights } = solver.graph;
  const affordable = Math.floor(PROBES.effort / (weights.length + 30 * count));
  const probes = Math.min(PROBES.most, Math.max(PROBES.fewest, affordable));
  const found = new Float32Array(weights.length);
  for (let probe = 0; probe < probes; probe++) {
    const currents = new Float64Array(count);
    for (let v = 0, signs = 0; v < count; v++) {
      for (let e = offsets[v]; e < offsets[v + 1]; e++, signs >>= 1) {
        if (e % 32 === 0) signs = (random.next() * 2 ** 32) | 0;
        const current = (2 * (signs & 1) - 1) * Math.sqrt(weights[e]);
        currents[v] += current;
        currents[targets[e]] -= current;
      }
    }
    const x = solver.solve(currents, TOLERANCE);
    for (let v = 0; v < count; v++) {
      for (let e = offsets[v]; e < offsets[v + 1]; e++) {
        const drop = x[v] - x[targets[e]];
        found[e] += weights[e] * drop * drop;
      }
    }
  }
  const floors = leverageFloors(solver.graph);
  for (let e = 0; e < found.length; e++) found[e] = Math.max(found[e] / probes, floors[e]);
  for (const edge of solver.forest) found[edge] = Infinity;
  return found;
}
