// What the factors of a matrix tell of its inverse, besides a plain solve.
import type { BlockLu } from '../../../powerflow/block-lu.js';

/** Solves Aᵀx = b in place. The rows of U and L are the columns of their transposes. */
export function solveTransposed({ values, pattern }: BlockLu, x: Float64Array): void {
  const { size, start, diagonal, column } = pattern;
  const scatter = (from: number, to: number, x0: number, x1: number) => {
    for (let p = from; p < to; p++) {
      x[2 * column[p]] -= values[4 * p] * x0 + values[4 * p + 2] * x1;
      x[2 * column[p] + 1] -= values[4 * p + 1] * x0 + values[4 * p + 3] * x1;
    }
  };
  for (let row = 0; row < size; row++) {
    const [b0, b1, at] = [x[2 * row], x[2 * row + 1], 4 * diagonal[row]];
    if (b0 === 0 && b1 === 0) continue;
    x[2 * row] = values[at] * b0 + values[at + 2] * b1;
    x[2 * row + 1] = values[at + 1] * b0 + values[at + 3] * b1;
    scatter(diagonal[row] + 1, start[row + 1], x[2 * row], x[2 * row + 1]);
  }
  for (let row = size - 1; row >= 0; row--)
    scatter(start[row], diagonal[row], x[2 * row], x[2 * row + 1]);
}

/** Takes the product of the blocks `a[i]` and `b[j]` from the block `into[k]`. */
function subtract(
  into: Float64Array,
  k: number,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
) {
  const x = i << 2;
  const y = j << 2;
  const z = k << 2;
  into[z] -= a[x] * b[y] + a[x | 1] * b[y | 2];
  into[z | 1] -= a[x] * b[y | 1] + a[x | 1] * b[y | 3];
  into[z | 2] -= a[x | 2] * b[y] + a[x | 3] * b[y | 2];
  into[z | 3] -= a[x | 2] * b[y | 1] + a[x | 3] * b[y | 3];
}

/**
 * The blocks of the inverse that lie on the pattern of the factors, laid out as they are. It costs
 * about two factorisations (Takahashi, Fagan and Chen, 1973).
 */
export function sparseInverse({ values, pattern }: BlockLu): Float64Array {
  const { size, start, diagonal, column } = pattern;
  const inverse = new Float64Array(values.length);
  /** By entry above the diagonal: the one opposite. */
  const mirror = new Int32Array(column.length);
  const next = start.slice();
  for (let row = 0; row < size; row++) {
    for (let p = diagonal[row] + 1; p < start[row + 1]; p++) mirror[p] = next[column[p]]++;
  }
  /** By column: its entry in the row in hand, or in a later one. */
  const entryAt = new Int32Array(size).fill(column.length);
  /** The row of U times the inverse. */
  const sums = new Float64Array(4 * (size + 1));
  for (let row = size - 1; row >= 0; row--) {
    const pivot = diagonal[row];
    const end = start[row + 1];
    for (let p = pivot + 1; p < end; p++) entryAt[column[p]] = p;
    sums.fill(0, 0, 4 * (end - pivot));
    for (let p = pivot + 1; p < end; p++) {
      const k = column[p];
      subtract(sums, p - pivot, values, p, inverse, diagonal[k]);
      subtract(inverse, mirror[p], inverse, diagonal[k], values, mirror[p]);
      for (let q = diagonal[k] + 1; q < start[k + 1]; q++) {
        const r = entryAt[column[q]];
        if (r >= end) continue;
        subtract(sums, r - pivot, values, p, inverse, q);
        subtract(sums, p - pivot, values, r, inverse, mirror[q]);
        subtract(inverse, mirror[p], inverse, q, values, mirror[r]);
        subtract(inverse, mirror[r], inverse, mirror[q], values, mirror[p]);
      }
    }
    sums[0] = sums[3] = 1;
    for (let p = pivot + 1; p < end; p++) subtract(sums, 0, values, p, inverse, mirror[p]);
    for (let at = 0; at < 4 * (end - pivot); at++) sums[at] = -sums[at];
    for (let p = pivot; p < end; p++) subtract(inverse, p, values, pivot, sums, p - pivot);
  }
  return inverse;
}
