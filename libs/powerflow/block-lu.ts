// Sparse LU of a matrix of 2×2 blocks, a row at a time, on a fixed pattern. A row depends only on
// its descendants in the elimination tree, so a change to a few rows redoes only their ancestors
// (partial refactorisation, after Chan and Brandwajn).
import type { Pattern } from '../graph/sparse/ordering.js';
import { doubles } from '../graph/arrays/slab.js';
import { LargeLu } from './simd/large-lu.js';

/** A block is four numbers, by rows. */
export interface BlockRows {
  /** Adds the block of each column `c` of this row to `into`, from `4c` on. */
  addRow(row: number, into: Float64Array): void;
}

/** Rows are never exchanged, so a pivot that vanishes is nudged; iteration removes the error. */
const SINGULAR = 1e-20;
const NUDGE = 1e-6;

export class BlockLu {
  /** L below the diagonal, the inverse of the pivot on it, and U above. */
  readonly values: Float64Array;
  private readonly work: Float64Array;

  constructor(
    readonly pattern: Pattern,
    private readonly large = LargeLu.create(pattern),
  ) {
    this.values = this.large?.values ?? doubles(4 * pattern.column.length);
    this.work = this.large?.work ?? doubles(4 * pattern.size);
  }

  factor(matrix: BlockRows): void {
    for (let row = 0; row < this.pattern.size; row++) this.factorRow(row, matrix);
  }

  /** Brings the factors up to date after a change to these rows. Returns the rows redone. */
  refactor(matrix: BlockRows, changed: Iterable<number>): Int32Array {
    const { start, diagonal, column } = this.pattern;
    const reached = new Set<number>();
    for (let row of changed) {
      while (!reached.has(row)) {
        reached.add(row);
        if (diagonal[row] + 1 < start[row + 1]) row = column[diagonal[row] + 1];
      }
    }
    const rows = new Int32Array([...reached]).sort();
    for (const row of rows) this.factorRow(row, matrix);
    return rows;
  }

  /** Takes these rows from an earlier copy of `values`. */
  restore(saved: Float64Array, rows: Int32Array): void {
    const { values } = this;
    const { start } = this.pattern;
    for (const row of rows) {
      for (let p = 4 * start[row], end = 4 * start[row + 1]; p < end; p++) values[p] = saved[p];
    }
  }

  /** Solves in place; `x` has two numbers for each row. Both sweeps are written out, for speed. */
  solve(x: Float64Array): void {
    if (this.large) return this.large.solve(x);
    const { values } = this;
    const { size, start, diagonal, column } = this.pattern;
    for (let row = 0; row < size; row++) {
      let x0 = x[2 * row];
      let x1 = x[2 * row + 1];
      for (let p = start[row], end = diagonal[row]; p < end; p++) {
        const at = p << 2;
        const c = column[p] << 1;
        const y0 = x[c];
        const y1 = x[c | 1];
        x0 -= values[at] * y0 + values[at | 1] * y1;
        x1 -= values[at | 2] * y0 + values[at | 3] * y1;
      }
      x[2 * row] = x0;
      x[2 * row + 1] = x1;
    }
    for (let row = size - 1; row >= 0; row--) {
      let x0 = x[2 * row];
      let x1 = x[2 * row + 1];
      const pivot = diagonal[row];
      for (let p = start[row + 1] - 1; p > pivot; p--) {
        const at = p << 2;
        const c = column[p] << 1;
        const y0 = x[c];
        const y1 = x[c | 1];
        x0 -= values[at] * y0 + values[at | 1] * y1;
        x1 -= values[at | 2] * y0 + values[at | 3] * y1;
      }
      const at = pivot << 2;
      x[2 * row] = values[at] * x0 + values[at | 1] * x1;
      x[2 * row + 1] = values[at | 2] * x0 + values[at | 3] * x1;
    }
  }

  private factorRow(row: number, matrix: BlockRows): void {
    matrix.addRow(row, this.work);
    if (this.large) this.large.eliminate(row);
    else this.eliminate(row);
  }

  private eliminate(row: number): void {
    const { values, work } = this;
    const { start, diagonal, column } = this.pattern;
    for (let p = start[row]; p < diagonal[row]; p++) {
      const k = column[p];
      const w = k << 2;
      const d = diagonal[k] << 2;
      const l0 = work[w] * values[d] + work[w | 1] * values[d | 2];
      const l1 = work[w] * values[d | 1] + work[w | 1] * values[d | 3];
      const l2 = work[w | 2] * values[d] + work[w | 3] * values[d | 2];
      const l3 = work[w | 2] * values[d | 1] + work[w | 3] * values[d | 3];
      work[w] = work[w | 1] = work[w | 2] = work[w | 3] = 0;
      values[4 * p] = l0;
      values[4 * p + 1] = l1;
      values[4 * p + 2] = l2;
      values[4 * p + 3] = l3;
      for (let q = diagonal[k] + 1, end = start[k + 1]; q < end; q++) {
        const to = column[q] << 2;
        const at = q << 2;
        const u0 = values[at];
        const u1 = values[at | 1];
        const u2 = values[at | 2];
        const u3 = values[at | 3];
        work[to] -= l0 * u0 + l1 * u2;
        work[to | 1] -= l0 * u1 + l1 * u3;
        work[to | 2] -= l2 * u0 + l3 * u2;
        work[to | 3] -= l2 * u1 + l3 * u3;
      }
    }
    for (let p = diagonal[row], end = start[row + 1]; p < end; p++) {
      const w = column[p] << 2;
      const at = p << 2;
      values[at] = work[w];
      values[at | 1] = work[w | 1];
      values[at | 2] = work[w | 2];
      values[at | 3] = work[w | 3];
      work[w] = work[w | 1] = work[w | 2] = work[w | 3] = 0;
    }
    invert(values, 4 * diagonal[row]);
  }
}

function invert(values: Float64Array, at: number): void {
  let a = values[at];
  const b = values[at + 1];
  const c = values[at + 2];
  let d = values[at + 3];
  if (Math.abs(a * d - b * c) < SINGULAR) {
    a += NUDGE;
    d += NUDGE;
  }
  const scale = 1 / (a * d - b * c);
  values[at] = d * scale;
  values[at + 1] = -b * scale;
  values[at + 2] = -c * scale;
  values[at + 3] = a * scale;
}
