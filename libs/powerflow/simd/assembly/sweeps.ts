// The two triangular solves with the base case's factors, in single precision. Their rounding only
// slows the iteration a little, since the mismatch that judges it is in double precision.
// Each sweep reads its 2×2 blocks, and the addresses of the steps that they multiply, in order.
import {
  difference,
  IMAGINARY,
  REACTIVE,
  singleSum,
  STEP_BYTES,
  sum,
  VOLTAGE_BYTES,
} from './lanes';

const BLOCK_BYTES: usize = 16;

/** `row` lists the address and the number of blocks of each row of L that has any. */
export function sweepForward(count: usize, row: usize, column: usize, block: usize): void {
  for (const last = row + 8 * count; row < last; row += 8) {
    const step = load<usize>(row);
    let p0 = v128.load(step);
    let p1 = v128.load(step, 16);
    let q0 = v128.load(step, REACTIVE);
    let q1 = v128.load(step, REACTIVE + 16);
    const end = column + 4 * load<usize>(row, 4);
    do {
      const far = load<usize>(column);
      const x0 = v128.load(far);
      const x1 = v128.load(far, 16);
      const y0 = v128.load(far, REACTIVE);
      const y1 = v128.load(far, REACTIVE + 16);
      let a = v128.load32_splat(block);
      let b = v128.load32_splat(block, 4);
      p0 = f32x4.sub(p0, singleSum(a, x0, b, y0));
      p1 = f32x4.sub(p1, singleSum(a, x1, b, y1));
      a = v128.load32_splat(block, 8);
      b = v128.load32_splat(block, 12);
      q0 = f32x4.sub(q0, singleSum(a, x0, b, y0));
      q1 = f32x4.sub(q1, singleSum(a, x1, b, y1));
      column += 4;
      block += BLOCK_BYTES;
    } while (column < end);
    v128.store(step, p0);
    v128.store(step, p1, 16);
    v128.store(step, q0, REACTIVE);
    v128.store(step, q1, REACTIVE + 16);
  }
}

class Voltages {
  /** Multiplies two lanes of a voltage by 1 + re + j·im, given in the low halves. */
  @inline static scale(voltage: usize, re: v128, im: v128): void {
    const a = f64x2.promote_low_f32x4(re);
    const b = f64x2.promote_low_f32x4(im);
    const e = v128.load(voltage);
    const f = v128.load(voltage, IMAGINARY);
    v128.store(voltage, f64x2.add(e, difference(e, a, f, b)));
    v128.store(voltage, f64x2.add(f, sum(e, b, f, a)), IMAGINARY);
  }

  /** Turns and stretches four lanes. What the short series leave out, the next mismatch shows. */
  @inline static move(voltage: usize, turn: v128, stretch: v128, terms: usize): void {
    const square = f32x4.mul(turn, turn);
    const growth = f32x4.add(stretch, v128.load(terms));
    const fourth = f32x4.mul(square, v128.load(terms, 48));
    const cosLessOne = f32x4.mul(square, f32x4.sub(fourth, v128.load(terms, 16)));
    const sin = f32x4.sub(turn, f32x4.mul(f32x4.mul(turn, square), v128.load(terms, 32)));
    const re = f32x4.add(stretch, f32x4.mul(growth, cosLessOne));
    const im = f32x4.mul(growth, sin);
    Voltages.scale(voltage, re, im);
    Voltages.scale(
      voltage + 16,
      f32x4.shuffle(re, re, 2, 3, 2, 3),
      f32x4.shuffle(im, im, 2, 3, 2, 3),
    );
  }
}

/**
 * From the last row to the first, and moves the voltages by the result. `row` lists each row's number
 * of blocks, which the inverse of its pivot follows. `slack` is the slack's column after the forward
 * sweep, or 0; each lane adds its own multiple of it. `terms` holds 1, 1/2, 1/6 and 1/24, four times each.
 */
export function sweepBackward(
  size: usize,
  row: usize,
  column: usize,
  block: usize,
  steps: usize,
  voltages: usize,
  slack: usize,
  multiples: usize,
  terms: usize,
): void {
  for (let node = size; node-- > 0; row += 4) {
    const step = steps + node * STEP_BYTES;
    let p0 = v128.load(step);
    let p1 = v128.load(step, 16);
    let q0 = v128.load(step, REACTIVE);
    let q1 = v128.load(step, REACTIVE + 16);
    if (slack != 0) {
      const p = v128.load32_splat(slack + 8 * node);
      const q = v128.load32_splat(slack + 8 * node, 4);
      const low = v128.load(multiples);
      const high = v128.load(multiples, 16);
      p0 = f32x4.add(p0, f32x4.mul(p, low));
      p1 = f32x4.add(p1, f32x4.mul(p, high));
      q0 = f32x4.add(q0, f32x4.mul(q, low));
      q1 = f32x4.add(q1, f32x4.mul(q, high));
    }
    for (const end = column + 4 * load<usize>(row); column < end; column += 4) {
      const far = load<usize>(column);
      const x0 = v128.load(far);
      const x1 = v128.load(far, 16);
      const y0 = v128.load(far, REACTIVE);
      const y1 = v128.load(far, REACTIVE + 16);
      let a = v128.load32_splat(block);
      let b = v128.load32_splat(block, 4);
      p0 = f32x4.sub(p0, singleSum(a, x0, b, y0));
      p1 = f32x4.sub(p1, singleSum(a, x1, b, y1));
      a = v128.load32_splat(block, 8);
      b = v128.load32_splat(block, 12);
      q0 = f32x4.sub(q0, singleSum(a, x0, b, y0));
      q1 = f32x4.sub(q1, singleSum(a, x1, b, y1));
      block += BLOCK_BYTES;
    }
    let a = v128.load32_splat(block);
    let b = v128.load32_splat(block, 4);
    const turn0 = singleSum(a, p0, b, q0);
    const turn1 = singleSum(a, p1, b, q1);
    a = v128.load32_splat(block, 8);
    b = v128.load32_splat(block, 12);
    const stretch0 = singleSum(a, p0, b, q0);
    const stretch1 = singleSum(a, p1, b, q1);
    block += BLOCK_BYTES;
    v128.store(step, turn0);
    v128.store(step, turn1, 16);
    v128.store(step, stretch0, REACTIVE);
    v128.store(step, stretch1, REACTIVE + 16);
    const voltage = voltages + node * VOLTAGE_BYTES;
    Voltages.move(voltage, turn0, stretch0, terms);
    Voltages.move(voltage + 32, turn1, stretch1, terms);
  }
}
