// An approximate Cholesky factor of a Laplacian. Eliminating a vertex would join all its neighbours;
// a random tree on them, right in expectation, is added instead, so the edges never grow in number.
// After Kyng and Sachdeva, "Approximate Gaussian elimination for Laplacians" (2016).
import { fit, Lists, NONE } from '../../graph/arrays/lists.js';
import type { Random } from '../../graph/random/random.js';
import type { WeightedGraph } from './weighted-graph.js';
import { edgeOf, oppositeOf } from '../../graph/arrays/ends.js';

export class Factor {
  /** By step: the vertex eliminated, and its weighted degree then (0 for the last of an island). */
  private readonly order: Int32Array;
  private readonly pivots: Float64Array;
  /** By step: its neighbours then, and each one's share of the pivot. */
  private readonly starts: Int32Array;
  private neighbours = new Int32Array(0);
  private shares = new Float64Array(0);

  constructor(graph: WeightedGraph, random: Random) {
    const { count } = graph;
    this.order = new Int32Array(count);
    this.pivots = new Float64Array(count);
    this.starts = new Int32Array(count + 1);
    const rest = new ShrinkingGraph(graph);
    const weightTo = new Float64Array(count);
    const tails = new Float64Array(count + 1);
    for (let step = 0, end = 0; step < count; this.starts[++step] = end) {
      const vertex = (this.order[step] = rest.takeSparsest());
      const around = rest.detach(vertex, weightTo).sort((a, b) => weightTo[a] - weightTo[b]);
      tails[around.length] = 0;
      for (let i = around.length - 1; i >= 0; i--) tails[i] = tails[i + 1] + weightTo[around[i]];
      const pivot = (this.pivots[step] = tails[0]);
      this.neighbours = fit(this.neighbours, end + around.length);
      this.shares = fit(this.shares, end + around.length);
      for (let i = 0; i < around.length; i++) {
        const share = weightTo[around[i]] / pivot;
        weightTo[around[i]] = 0;
        this.neighbours[end] = around[i];
        this.shares[end++] = share;
        if (i + 1 === around.length) break;
        const heavier = lastAbove(tails, random.next() * tails[i + 1], i + 1, around.length - 1);
        rest.add(around[i], around[heavier], share * tails[i + 1]);
      }
      for (const neighbour of around) rest.requeue(neighbour);
    }
  }

  /** Turns currents into potentials, in place. One vertex of each island is held at 0. */
  solve(x: Float64Array): void {
    const { order, pivots, starts, neighbours, shares } = this;
    for (let step = 0; step < order.length; step++) {
      const current = x[order[step]];
      const end = starts[step + 1];
      for (let i = starts[step]; i < end; i++) x[neighbours[i]] += shares[i] * current;
    }
    for (let step = order.length - 1; step >= 0; step--) {
      let potential = pivots[step] === 0 ? 0 : x[order[step]] / pivots[step];
      const end = starts[step + 1];
      for (let i = starts[step]; i < end; i++) potential += shares[i] * x[neighbours[i]];
      x[order[step]] = potential;
    }
  }
}

/** The last place from `low` to `high` at which the descending `values` are above `bar`. */
function lastAbove(values: Float64Array, bar: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] > bar) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A multigraph from which vertices are taken, fewest edges first. Edge `e` has ends `2e` and `2e + 1`. */
class ShrinkingGraph {
  private readonly vertexAt: Int32Array;
  private readonly weights: Float64Array;
  private readonly ends = new Lists();
  private readonly firstEnd: Int32Array;
  private readonly degrees: Int32Array;
  private readonly spareEdges: number[] = [];
  private edges = 0;
  /** Vertices by degree, as it was when they were last queued. */
  private readonly queue = new Lists();
  private readonly firstOfDegree: Int32Array;
  private readonly queuedAt: Int32Array;
  private lowest = 0;

  constructor({ count, offsets, targets, weights }: WeightedGraph) {
    this.vertexAt = new Int32Array(2 * weights.length);
    this.weights = new Float64Array(weights.length);
    this.firstEnd = new Int32Array(count).fill(NONE);
    this.degrees = new Int32Array(count);
    this.firstOfDegree = new Int32Array(count + 1).fill(NONE);
    this.queuedAt = new Int32Array(count).fill(NONE);
    for (let v = 0; v < count; v++) {
      for (let e = offsets[v]; e < offsets[v + 1]; e++) this.add(v, targets[e], weights[e]);
      this.requeue(v);
    }
  }

  add(u: number, v: number, weight: number): void {
    const edge = this.spareEdges.pop() ?? this.edges++;
    this.weights[edge] = weight;
    this.attach(2 * edge, u);
    this.attach(2 * edge + 1, v);
  }

  takeSparsest(): number {
    while (this.firstOfDegree[this.lowest] === NONE) this.lowest++;
    const vertex = this.firstOfDegree[this.lowest];
    this.firstOfDegree[this.lowest] = this.queue.remove(vertex, vertex);
    return vertex;
  }

  /** Removes a vertex's edges. Returns its neighbours, and adds the weight to each into `weightTo`. */
  detach(vertex: number, weightTo: Float64Array): number[] {
    const { ends, firstEnd } = this;
    const around: number[] = [];
    for (let end = firstEnd[vertex]; end !== NONE; end = ends.next[end]) {
      const other = this.vertexAt[oppositeOf(end)];
      if (weightTo[other] === 0) around.push(other);
      weightTo[other] += this.weights[edgeOf(end)];
      firstEnd[other] = ends.remove(firstEnd[other], oppositeOf(end));
      this.degrees[other]--;
      this.spareEdges.push(edgeOf(end));
    }
    return around;
  }

  requeue(vertex: number): void {
    const { firstOfDegree, queue } = this;
    const was = this.queuedAt[vertex];
    if (was !== NONE) firstOfDegree[was] = queue.remove(firstOfDegree[was], vertex);
    const degree = Math.min(this.degrees[vertex], firstOfDegree.length - 1);
    firstOfDegree[degree] = queue.add(firstOfDegree[degree], vertex);
    this.queuedAt[vertex] = degree;
    this.lowest = Math.min(this.lowest, degree);
  }

  private attach(end: number, vertex: number): void {
    this.vertexAt[end] = vertex;
    this.firstEnd[vertex] = this.ends.add(this.firstEnd[vertex], end);
    this.degrees[vertex]++;
  }
}
