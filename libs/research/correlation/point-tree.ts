/** Each point is four numbers in a row: three coordinates and a value. */
export const POINT = 4;
/** Each box is its three lowest coordinates and its three highest. */
export const BOX = 6;

const LEAF_POINTS = 16;

/** A balanced k-d tree. Node 1 is the root, and node i has the children 2i and 2i + 1. */
export class PointTree {
  readonly firstLeaf: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly boxes: Float64Array;
  /** By node: the sum of its points' values. */
  readonly sums: Float64Array;

  /** Reorders the points. */
  constructor(readonly points: Float64Array) {
    const count = points.length / POINT;
    this.firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(count / LEAF_POINTS)));
    const nodes = 2 * this.firstLeaf;
    const starts = (this.starts = new Int32Array(nodes));
    const ends = (this.ends = new Int32Array(nodes));
    this.boxes = new Float64Array(nodes * BOX);
    this.sums = new Float64Array(nodes);
    ends[1] = count;
    for (let node = 1; node < nodes; node++) {
      const own = points.subarray(starts[node] * POINT, ends[node] * POINT);
      const box = boxAround(own);
      this.boxes.set(box, node * BOX);
      if (node >= this.firstLeaf) {
        for (let at = 3; at < own.length; at += POINT) this.sums[node] += own[at];
        continue;
      }
      const widths = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
      const half = (ends[node] - starts[node]) >> 1;
      partition(own, half, widths.indexOf(Math.max(...widths)));
      starts[2 * node] = starts[node];
      ends[2 * node] = starts[2 * node + 1] = starts[node] + half;
      ends[2 * node + 1] = ends[node];
    }
    for (let node = nodes - 1; node > 1; node--) this.sums[node >> 1] += this.sums[node];
  }
}

export function boxAround(points: Float64Array): number[] {
  const box = [0, 0, 0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < points.length; at += POINT) {
      if (points[at] < low) low = points[at];
      if (points[at] > high) high = points[at];
    }
    box[axis] = low;
    box[axis + 3] = high;
  }
  return box;
}

/** Hoare's selection: moves the `rank` lowest points along an axis to the front. */
function partition(points: Float64Array, rank: number, axis: number): void {
  const wanted = rank * POINT;
  for (let low = 0, high = points.length - POINT; low < high;) {
    const pivot = points[wanted + axis];
    let left = low;
    let right = high;
    while (left <= right) {
      while (points[left + axis] < pivot) left += POINT;
      while (points[right + axis] > pivot) right -= POINT;
      if (left > right) break;
      for (let k = 0; k < POINT; k++) {
        const kept = points[left + k];
        points[left + k] = points[right + k];
        points[right + k] = kept;
      }
      left += POINT;
      right -= POINT;
    }
    if (right < wanted) low = left;
    if (wanted < left) high = right;
  }
}
