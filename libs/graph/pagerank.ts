// PageRank mass: the x with x = 0.15 + 0.85·Pᵀx. With y = x ÷ degree this is the symmetric,
// positive definite system (D − 0.85·A)y = 0.15, solved by conjugate gradients with D as the
// preconditioner: Hestenes and Stiefel, "Methods of conjugate gradients for solving linear
// systems" (1952). The condition number is at most 1.85 ÷ 0.15 on any graph.

import type { Adjacency } from './adjacency.js';
import { fit } from './lists.js';

const DAMPING = 0.85;
const TELEPORT = 0.15;
/** The inverse has no negative entry, so residual ÷ TELEPORT bounds every relative error. */
const RESIDUAL = 1e-11 * TELEPORT;

export class PageRank {
  private residual = new Float64Array(0);
  private direction = new Float64Array(0);
  private product = new Float64Array(0);

  /**
   * Takes a guess in `mass` (all ones will do) and leaves the solution there. The graph must be
   * connected. Returns the number of iterations.
   */
  solve({ count, offsets, targets }: Adjacency, mass: Float64Array): number {
    if (count === 1) {
      mass[0] = TELEPORT;
      return 0;
    }
    const residual = (this.residual = fit(this.residual, count));
    const direction = (this.direction = fit(this.direction, count));
    const product = (this.product = fit(this.product, count));

    for (let v = 0; v < count; v++) direction[v] = mass[v] / (offsets[v + 1] - offsets[v]);
    this.multiply(count, offsets, targets);
    for (let v = 0; v < count; v++) {
      residual[v] = TELEPORT - product[v];
      direction[v] = 0;
    }
    for (let iterations = 0, previousNorm = 1; ; iterations++) {
      let norm = 0;
      let converged = true;
      for (let v = 0; v < count; v++) {
        product[v] = residual[v] / (offsets[v + 1] - offsets[v]);
        norm += residual[v] * product[v];
        if (Math.abs(residual[v]) > RESIDUAL) converged = false;
      }
      if (converged) return iterations;
      const carry = norm / previousNorm;
      previousNorm = norm;
      for (let v = 0; v < count; v++) direction[v] = product[v] + carry * direction[v];
      const step = norm / this.multiply(count, offsets, targets);
      for (let v = 0; v < count; v++) {
        mass[v] += step * direction[v] * (offsets[v + 1] - offsets[v]);
        residual[v] -= step * product[v];
      }
    }
  }

  /** Sets product = (D − 0.85·A)·direction, and returns direction · product. */
  private multiply(count: number, offsets: Int32Array, targets: Int32Array): number {
    const { direction, product } = this;
    let dot = 0;
    for (let v = 0; v < count; v++) {
      const end = offsets[v + 1];
      let sum = 0;
      for (let arc = offsets[v]; arc < end; arc++) sum += direction[targets[arc]];
      product[v] = (end - offsets[v]) * direction[v] - DAMPING * sum;
      dot += direction[v] * product[v];
    }
    return dot;
  }
}
