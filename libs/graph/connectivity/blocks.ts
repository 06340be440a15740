// The blocks (biconnected components) of a connected graph, and what the loss of each vertex or
// bridge would split off, in linear time. One depth-first search with low points, after Hopcroft
// and Tarjan, "Efficient algorithms for graph manipulation" (1973).

import type { Adjacency } from '../arrays/adjacency.js';
import { fit } from '../arrays/lists.js';

/**
 * A block is its *head*, the vertex nearest to vertex 0, and its *members*. Every vertex but 0 is
 * a member of exactly one block. The results hold until the next `find`.
 */
export class Blocks {
  count = 0;
  heads = new Int32Array(0);
  /** The members of block `b` are `members[starts[b]]` up to `members[starts[b + 1]]`. */
  starts = new Int32Array(0);
  members = new Int32Array(0);
  /** By block: the vertices that reach it through its head, the head included. */
  headWeights = new Int32Array(0);
  /** By vertex: the vertices that reach its block through it, itself included. */
  memberWeights = new Int32Array(0);

  private vertices = 0;
  /** By vertex: the sum of the squared sizes of the pieces that its loss leaves. */
  private squares = new Float64Array(0);
  private visited = new Int32Array(0);
  private low = new Int32Array(0);
  private nextArc = new Int32Array(0);
  private path = new Int32Array(0);
  private unassigned = new Int32Array(0);

  find({ count, offsets, targets }: Adjacency): void {
    if (count >= this.starts.length) this.reserve(count);
    const { heads, starts, members, headWeights, memberWeights, squares } = this;
    const { visited, low, nextArc, path, unassigned } = this;
    for (let v = 0; v < count; v++) {
      visited[v] = squares[v] = 0;
      memberWeights[v] = 1;
      nextArc[v] = offsets[v];
    }
    let blocks = 0;
    let assigned = 0;
    let waiting = 0;
    let depth = 0;
    let clock = 1;
    path[0] = 0;
    visited[0] = low[0] = clock;
    while (count > 0) {
      const v = path[depth];
      if (nextArc[v] < offsets[v + 1]) {
        const w = targets[nextArc[v]++];
        if (visited[w] === 0) {
          visited[w] = low[w] = ++clock;
          path[++depth] = unassigned[waiting++] = w;
        } else if (visited[w] < low[v]) {
          low[v] = visited[w];
        }
        continue;
      }
      squares[v] += (count - memberWeights[v]) ** 2;
      if (depth === 0) break;
      const parent = path[--depth];
      if (low[v] < visited[parent]) {
        low[parent] = Math.min(low[parent], low[v]);
        continue;
      }
      // Everything visited since v hangs on its parent alone.
      const below = clock - visited[v] + 1;
      memberWeights[parent] += below;
      squares[parent] += below * below;
      do members[assigned++] = unassigned[--waiting];
      while (unassigned[waiting] !== v);
      heads[blocks] = parent;
      headWeights[blocks] = count - below;
      starts[++blocks] = assigned;
    }
    this.count = blocks;
    this.vertices = count;
  }

  /** Vertices in the block, its head included. A block of two is a bridge. */
  size(block: number): number {
    return this.starts[block + 1] - this.starts[block] + 1;
  }

  /** Unordered pairs of other vertices that are connected only through this one. */
  separatedPairs(vertex: number): number {
    return ((this.vertices - 1) ** 2 - this.squares[vertex]) / 2;
  }

  /** Ordered pairs that the loss of a vertex disconnects, its own included. */
  vertexLossPairs(vertex: number): number {
    return 2 * (this.separatedPairs(vertex) + this.vertices - 1);
  }

  /** Ordered pairs that the loss of a bridge, a block of two, disconnects. */
  bridgeLossPairs(block: number): number {
    return 2 * this.headWeights[block] * (this.vertices - this.headWeights[block]);
  }

  private reserve(count: number): void {
    this.heads = fit(this.heads, count);
    this.starts = fit(this.starts, count);
    this.members = fit(this.members, count);
    this.headWeights = fit(this.headWeights, count);
    this.memberWeights = fit(this.memberWeights, count);
    this.squares = fit(this.squares, count);
    this.visited = fit(this.visited, count);
    this.low = fit(this.low, count);
    this.nextArc = fit(this.nextArc, count);
    this.path = fit(this.path, count);
    this.unassigned = fit(this.unassigned, count);
  }
}
