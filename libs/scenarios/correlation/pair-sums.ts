// Exact sums over pairs of points by distance. Two nodes of a k-d tree whose pairs all fall in one
// bin are settled by one product, after Gray and Moore, "N-body problems in statistical learning".
import { BOX, POINT, PointTree } from './point-tree.js';

export interface BinSum {
  pairs: number;
  /** Of the two values of each pair. */
  products: number;
}

/** One sum for each bin from `edges[k]` up to, but without, `edges[k + 1]`. */
export function sumPairs(given: Float64Array, edges: number[]): BinSum[] {
  const { points, firstLeaf, starts, ends, boxes, sums } = new PointTree(given);
  // Squared, and with a bin at either end for the pairs that are too near or too far.
  const bounds = Float64Array.from([-1, ...edges.map((edge) => edge * edge), Infinity]);
  const pairs = new Float64Array(edges.length + 1);
  const products = new Float64Array(edges.length + 1);

  function visit(a: number, b: number, bin: number): void {
    let nearest = 0;
    let farthest = 0;
    for (let i = a * BOX, j = b * BOX, end = i + 3; i < end; i++, j++) {
      const gap = Math.max(0, boxes[i] - boxes[j + 3], boxes[j] - boxes[i + 3]);
      const span = Math.max(boxes[i + 3] - boxes[j], boxes[j + 3] - boxes[i]);
      nearest += gap * gap;
      farthest += span * span;
    }
    while (nearest >= bounds[bin + 1]) bin++;
    if (farthest < bounds[bin + 1]) {
      // A node paired with itself gets here only as too near, where the sums are dropped.
      pairs[bin] += (ends[a] - starts[a]) * (ends[b] - starts[b]);
      products[bin] += sums[a] * sums[b];
    } else if (a >= firstLeaf) {
      visitLeaves(a, b, bin);
    } else {
      visit(2 * a, 2 * b, bin);
      visit(2 * a, 2 * b + 1, bin);
      if (a !== b) visit(2 * a + 1, 2 * b, bin);
      visit(2 * a + 1, 2 * b + 1, bin);
    }
  }

  function visitLeaves(a: number, b: number, firstBin: number): void {
    const end = ends[b] * POINT;
    for (let i = starts[a] * POINT; i < ends[a] * POINT; i += POINT) {
      for (let j = a === b ? i + POINT : starts[b] * POINT; j < end; j += POINT) {
        const x = points[i] - points[j];
        const y = points[i + 1] - points[j + 1];
        const z = points[i + 2] - points[j + 2];
        const squared = x * x + y * y + z * z;
        let bin = firstBin;
        while (squared >= bounds[bin + 1]) bin++;
        pairs[bin]++;
        products[bin] += points[i + 3] * points[j + 3];
      }
    }
  }

  visit(1, 1, 0);
  return edges.slice(1).map((_, k) => ({ pairs: pairs[k + 1], products: products[k + 1] }));
}
