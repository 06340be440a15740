// The two matrices of ../../flat-start.ts on the Jacobian's pattern: B′ in the first number of each
// vector, and B″ in the second. Otherwise as block-lu.ts.
import { at, NUDGE, SINGULAR } from './block-lu';
import { PQ, PV } from './newton';

/** `weights` holds the two susceptances of each entry of the admittance matrix. */
export function factorDecoupled(
  size: usize,
  start: usize,
  neighbour: usize,
  own: usize,
  kinds: usize,
  weights: usize,
  rowStart: usize,
  diagonal: usize,
  column: usize,
  values: usize,
  work: usize,
): void {
  const zero = f64x2.splat(0);
  for (let row: usize = 0; row < size; row++) {
    const kind = load<i32>(kinds + 4 * row);
    const free = f64x2(kind <= PV ? 1 : 0, kind == PQ ? 1 : 0);
    let total: f64 = 0;
    for (let entry = at(start, row), end = at(start, row + 1); entry < end; entry++) {
      total += load<f64>(weights + 16 * entry);
      subtract(work + 16 * at(neighbour, entry), free, v128.load(weights + 16 * entry));
    }
    const pivots = f64x2(kind <= PV ? total : 1, kind == PQ ? -load<f64>(own + 16 * row, 8) : 1);
    v128.store(work + 16 * row, f64x2.add(v128.load(work + 16 * row), pivots));

    const pivot = at(diagonal, row);
    for (let p = at(rowStart, row); p < pivot; p++) {
      const k = at(column, p);
      const factor = f64x2.mul(v128.load(work + 16 * k), v128.load(values + 16 * at(diagonal, k)));
      v128.store(work + 16 * k, zero);
      v128.store(values + 16 * p, factor);
      for (let q = at(diagonal, k) + 1, end = at(rowStart, k + 1); q < end; q++) {
        subtract(work + 16 * at(column, q), factor, v128.load(values + 16 * q));
      }
    }
    for (let p = pivot, end = at(rowStart, row + 1); p < end; p++) {
      v128.store(values + 16 * p, v128.load(work + 16 * at(column, p)));
      v128.store(work + 16 * at(column, p), zero);
    }
    const block = values + 16 * pivot;
    const nudge = abs(load<f64>(block) * load<f64>(block, 8)) < SINGULAR ? NUDGE : 0;
    v128.store(block, f64x2.div(f64x2.splat(1), f64x2.add(v128.load(block), f64x2.splat(nudge))));
  }
}

function subtract(address: usize, a: v128, b: v128): void {
  v128.store(address, f64x2.sub(v128.load(address), f64x2.mul(a, b)));
}

export function solveDecoupled(
  size: usize,
  start: usize,
  diagonal: usize,
  column: usize,
  values: usize,
  x: usize,
): void {
  for (let row: usize = 0; row < size; row++) {
    let rest = v128.load(x + 16 * row);
    for (let p = at(start, row), end = at(diagonal, row); p < end; p++) {
      const far = v128.load(x + 16 * at(column, p));
      rest = f64x2.sub(rest, f64x2.mul(v128.load(values + 16 * p), far));
    }
    v128.store(x + 16 * row, rest);
  }
  for (let row = size; row-- > 0;) {
    let rest = v128.load(x + 16 * row);
    const pivot = at(diagonal, row);
    for (let p = at(start, row + 1) - 1; p > pivot; p--) {
      const far = v128.load(x + 16 * at(column, p));
      rest = f64x2.sub(rest, f64x2.mul(v128.load(values + 16 * p), far));
    }
    v128.store(x + 16 * row, f64x2.mul(rest, v128.load(values + 16 * pivot)));
  }
}
