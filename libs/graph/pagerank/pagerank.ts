// PageRank mass: the x with x = 0.15 + 0.85·Pᵀx, by successive over-relaxation: Young, "Iterative
// methods for solving partial difference equations of elliptic type" (1954). Dividing x by degree
// makes the system symmetric and positive definite, so it converges on any graph. Only a vertex
// whose residual is still too large does any work, and the effect of a change dies away with distance.

import type { Adjacency } from '../arrays/adjacency.js';
import { fit } from '../arrays/lists.js';

const DAMPING = 0.85;
const TELEPORT = 0.15;
/** Young's optimum, at which a sweep leaves about a third of the error. */
const RELAXATION = 2 / (1 + Math.sqrt(1 - DAMPING ** 2));
/** The inverse has no negative entry, so residual ÷ TELEPORT bounds every relative error. */
const RESIDUAL = 5e-12 * TELEPORT;

export class PageRank {
  private residuals = new Float64Array(0);

  /**
   * Takes a guess in `mass` (all ones will do) and leaves the solution there. The graph must be
   * connected. Returns the number of times that a vertex was moved.
   */
  solve(graph: Adjacency, mass: Float64Array): number {
    const { count, offsets, targets } = graph;
    if (count === 1) {
      mass[0] = TELEPORT;
      return 0;
    }
    const residuals = (this.residuals = fit(this.residuals, count));
    for (let v = 0; v < count; v++) residuals[v] = TELEPORT - mass[v];
    for (let v = 0; v < count; v++) {
      const end = offsets[v + 1];
      const share = (DAMPING * mass[v]) / (end - offsets[v]);
      for (let arc = offsets[v]; arc < end; arc++) residuals[targets[arc]] += share;
    }
    for (let moves = 0; ;) {
      const moved = this.sweep(graph, mass);
      if (moved === 0) return moves;
      moves += moved;
    }
  }

  private sweep({ count, offsets, targets }: Adjacency, mass: Float64Array): number {
    const { residuals } = this;
    let moved = 0;
    for (let v = 0; v < count; v++) {
      if (!(Math.abs(residuals[v]) > RESIDUAL)) continue;
      const step = RELAXATION * residuals[v];
      mass[v] += step;
      residuals[v] -= step;
      const end = offsets[v + 1];
      const share = (DAMPING * step) / (end - offsets[v]);
      for (let arc = offsets[v]; arc < end; arc++) residuals[targets[arc]] += share;
      moved++;
    }
    return moved;
  }
}
