// The two loops of ../../block-lu.ts, with each row of a 2×2 block as one vector of doubles.
import { sum } from './lanes';

export const BLOCK_BYTES: usize = 32;
export const SINGULAR = 1e-20;
export const NUDGE = 1e-6;

export function at(integers: usize, index: usize): usize {
  return load<usize>(integers + 4 * index);
}

/** Eliminates the row that `work` holds, and moves it to `values`. */
export function eliminateRow(
  row: usize,
  start: usize,
  diagonal: usize,
  column: usize,
  values: usize,
  work: usize,
): void {
  const zero = f64x2.splat(0);
  const pivot = at(diagonal, row);
  for (let p = at(start, row); p < pivot; p++) {
    const k = at(column, p);
    const own = work + BLOCK_BYTES * k;
    const first = at(diagonal, k);
    let block = values + BLOCK_BYTES * first;
    const d0 = v128.load(block);
    const d1 = v128.load(block, 16);
    const top = sum(v128.load64_splat(own), d0, v128.load64_splat(own, 8), d1);
    const bottom = sum(v128.load64_splat(own, 16), d0, v128.load64_splat(own, 24), d1);
    v128.store(own, zero);
    v128.store(own, zero, 16);
    v128.store(values + BLOCK_BYTES * p, top);
    v128.store(values + BLOCK_BYTES * p, bottom, 16);
    const l0 = f64x2.shuffle(top, top, 0, 0);
    const l1 = f64x2.shuffle(top, top, 1, 1);
    const l2 = f64x2.shuffle(bottom, bottom, 0, 0);
    const l3 = f64x2.shuffle(bottom, bottom, 1, 1);
    for (let q = column + 4 * first + 4, end = column + 4 * at(start, k + 1); q < end; q += 4) {
      block += BLOCK_BYTES;
      const to = work + BLOCK_BYTES * load<usize>(q);
      const u0 = v128.load(block);
      const u1 = v128.load(block, 16);
      v128.store(to, f64x2.sub(v128.load(to), sum(l0, u0, l1, u1)));
      v128.store(to, f64x2.sub(v128.load(to, 16), sum(l2, u0, l3, u1)), 16);
    }
  }
  for (let p = pivot, end = at(start, row + 1); p < end; p++) {
    const own = work + BLOCK_BYTES * at(column, p);
    v128.store(values + BLOCK_BYTES * p, v128.load(own));
    v128.store(values + BLOCK_BYTES * p, v128.load(own, 16), 16);
    v128.store(own, zero);
    v128.store(own, zero, 16);
  }
  invert(values + BLOCK_BYTES * pivot);
}

function invert(block: usize): void {
  let a = load<f64>(block);
  const b = load<f64>(block, 8);
  const c = load<f64>(block, 16);
  let d = load<f64>(block, 24);
  if (abs(a * d - b * c) < SINGULAR) {
    a += NUDGE;
    d += NUDGE;
  }
  const scale = f64x2.splat(1 / (a * d - b * c));
  v128.store(block, f64x2.mul(f64x2(d, -b), scale));
  v128.store(block, f64x2.mul(f64x2(-c, a), scale), 16);
}

class Blocks {
  /** The two numbers of `a`, added, and those of `b`. */
  @inline static totals(a: v128, b: v128): v128 {
    return f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
  }

  /** The product of a run of a row's blocks with `x`. */
  @inline static times(p: usize, end: usize, column: usize, values: usize, x: usize): v128 {
    let top = f64x2.splat(0);
    let bottom = top;
    for (; p < end; p++) {
      const far = v128.load(x + 16 * at(column, p));
      top = f64x2.add(top, f64x2.mul(v128.load(values + BLOCK_BYTES * p), far));
      bottom = f64x2.add(bottom, f64x2.mul(v128.load(values + BLOCK_BYTES * p, 16), far));
    }
    return Blocks.totals(top, bottom);
  }
}

export function solveBlocks(
  size: usize,
  start: usize,
  diagonal: usize,
  column: usize,
  values: usize,
  x: usize,
): void {
  for (let row: usize = 0; row < size; row++) {
    const known = Blocks.times(at(start, row), at(diagonal, row), column, values, x);
    v128.store(x + 16 * row, f64x2.sub(v128.load(x + 16 * row), known));
  }
  for (let row = size; row-- > 0;) {
    const known = Blocks.times(at(diagonal, row) + 1, at(start, row + 1), column, values, x);
    const rest = f64x2.sub(v128.load(x + 16 * row), known);
    const pivot = values + BLOCK_BYTES * at(diagonal, row);
    const top = f64x2.mul(v128.load(pivot), rest);
    v128.store(x + 16 * row, Blocks.totals(top, f64x2.mul(v128.load(pivot, 16), rest)));
  }
}
