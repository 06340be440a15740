// Exact sums over pairs of points by distance. Two nodes of a k-d tree whose pairs all fall in one
// bin are settled by one product, after Gray and Moore, "N-body problems in statistical learning".
import { BOX, POINT, PointTree } from './point-tree.js';

export interface BinSum {
  pairs: number;
  /** Of the two values of each pair. */
  products: number;
}

/** One sum for each bin from `edges[k]` up to, but without, `edges[k + 1]`. Reorders the points. */
export function sumPairs(points: Float64Array, edges: number[]): BinSum[] {
  const walk = new PairWalk(new PointTree(points), edges);
  walk.visit(1, 1, 0);
  return edges
    .slice(1)
    .map((_, k) => ({ pairs: walk.pairs[k + 1], products: walk.products[k + 1] }));
}

/** Its bins have one more at either end, for the pairs that are too near or too far. */
class PairWalk {
  readonly pairs: Float64Array;
  readonly products: Float64Array;
  /** By bin: the squared distance at which it ends. */
  private readonly limits: Float64Array;

  constructor(
    private readonly tree: PointTree,
    edges: number[],
  ) {
    this.limits = Float64Array.from([...edges, Infinity], (edge) => edge * edge);
    this.pairs = new Float64Array(this.limits.length);
    this.products = new Float64Array(this.limits.length);
  }

  /** Two nodes of one level, no pair of which lies below `bin`. */
  visit(a: number, b: number, bin: number): void {
    const { limits } = this;
    const { boxes, starts, ends, sums, firstLeaf } = this.tree;
    let nearest = 0;
    let farthest = 0;
    for (let i = a * BOX, j = b * BOX, end = i + 3; i < end; i++, j++) {
      const least = boxes[i] - boxes[j + 3];
      const most = boxes[i + 3] - boxes[j];
      nearest += least > 0 ? least * least : most < 0 ? most * most : 0;
      farthest += most > -least ? most * most : least * least;
    }
    while (nearest >= limits[bin]) bin++;
    if (a < firstLeaf && farthest >= limits[bin]) {
      this.visit(2 * a, 2 * b, bin);
      this.visit(2 * a, 2 * b + 1, bin);
      if (a !== b) this.visit(2 * a + 1, 2 * b, bin);
      this.visit(2 * a + 1, 2 * b + 1, bin);
      return;
    }
    // All pairs enter the nearest bin, and each limit passes on those beyond it. A node paired
    // with itself overcounts here, but only in bin 0, which is dropped.
    this.pairs[bin] += (ends[a] - starts[a]) * (ends[b] - starts[b]);
    this.products[bin] += sums[a] * sums[b];
    for (; farthest >= limits[bin]; bin++) this.passOn(a, b, bin);
  }

  /** The inner loop has no branch, since none could be predicted. */
  private passOn(a: number, b: number, bin: number): void {
    const { points, starts, ends } = this.tree;
    const stride = POINT;
    const limit = this.limits[bin];
    const end = ends[b] * stride;
    let pairs = 0;
    let products = 0;
    for (let i = starts[a] * stride; i < ends[a] * stride; i += stride) {
      const x = points[i];
      const y = points[i + 1];
      const z = points[i + 2];
      let values = 0;
      for (let j = a === b ? i + stride : starts[b] * stride; j < end; j += stride) {
        const dx = x - points[j];
        const dy = y - points[j + 1];
        const dz = z - points[j + 2];
        const beyond = +(dx * dx + dy * dy + dz * dz >= limit);
        pairs += beyond;
        values += beyond * points[j + 3];
      }
      products += values * points[i + 3];
    }
    this.pairs[bin] -= pairs;
    this.pairs[bin + 1] += pairs;
    this.products[bin] -= products;
    this.products[bin + 1] += products;
  }
}
