// PageRank mass: the x with x = 0.15 + 0.85·Pᵀx. With y = x ÷ degree this is the symmetric,
// positive definite system (D − 0.85·A)y = 0.15, solved by conjugate gradients with D as the
// preconditioner: Hestenes and Stiefel, "Methods of conjugate gradients for solving linear
// systems" (1952). The condition number is at most 1.85 ÷ 0.15 on any graph.

import { degree, listLinks, type Adjacency } from './adjacency.js';
import { fit } from './lists.js';

const DAMPING = 0.85;
const TELEPORT = 0.15;
/** The inverse has no negative entry, so residual ÷ TELEPORT bounds every relative error. */
const RESIDUAL = 1e-11 * TELEPORT;

export class PageRank {
  private residual = new Float64Array(0);
  private direction = new Float64Array(0);
  private product = new Float64Array(0);
  private degrees = new Float64Array(0);
  private inverseDegrees = new Float64Array(0);
  /** A flat list of links has no inner loop whose length the processor would have to guess. */
  private ends = new Int32Array(0);

  /**
   * Takes a guess in `mass` (all ones will do) and leaves the solution there. The graph must be
   * connected. Returns the number of iterations.
   */
  solve(graph: Adjacency, mass: Float64Array): number {
    const { count, offsets } = graph;
    if (count === 1) {
      mass[0] = TELEPORT;
      return 0;
    }
    const arcs = offsets[count];
    this.load(graph);
    const { residual, direction, product, degrees, inverseDegrees } = this;
    for (let v = 0; v < count; v++) {
      product[v] = mass[v];
      direction[v] = mass[v] * inverseDegrees[v];
      residual[v] = TELEPORT;
    }
    this.subtractNeighbours(arcs);
    let iterations = 0;
    // A first step of 1 along the guess finds its residual.
    mass.fill(0, 0, count);
    for (let step = 1, formerNorm = Infinity; ; iterations++) {
      let norm = 0;
      let unsettled = 0;
      for (let v = 0; v < count; v++) {
        mass[v] += step * direction[v];
        const left = (residual[v] -= step * product[v]);
        norm += left * left * inverseDegrees[v];
        unsettled += +(Math.abs(left) > RESIDUAL);
      }
      if (unsettled === 0) break;
      const carry = norm / formerNorm;
      formerNorm = norm;
      let curvature = 0;
      for (let v = 0; v < count; v++) {
        const along = (direction[v] = residual[v] * inverseDegrees[v] + carry * direction[v]);
        curvature += along * (product[v] = along * degrees[v]);
      }
      step = norm / (curvature - this.subtractNeighbours(arcs));
    }
    for (let v = 0; v < count; v++) mass[v] *= degrees[v];
    return iterations;
  }

  private load(graph: Adjacency): void {
    const { count, offsets } = graph;
    this.residual = fit(this.residual, count);
    this.direction = fit(this.direction, count);
    this.product = fit(this.product, count);
    this.degrees = fit(this.degrees, count);
    this.inverseDegrees = fit(this.inverseDegrees, count);
    this.ends = listLinks(graph, fit(this.ends, offsets[count]));
    for (let v = 0; v < count; v++)
      this.inverseDegrees[v] = 1 / (this.degrees[v] = degree(graph, v));
  }

  /** Takes 0.85·A·direction from `product`, and returns the direction's dot product with that. */
  private subtractNeighbours(arcs: number): number {
    const { direction, product, ends } = this;
    let dot = 0;
    for (let end = 0; end < arcs; end += 2) {
      const a = ends[end];
      const b = ends[end | 1];
      const fromA = DAMPING * direction[a];
      const atB = direction[b];
      product[a] -= DAMPING * atB;
      product[b] -= fromA;
      dot += fromA * atB;
    }
    return 2 * dot;
  }
}
