// `measure`, `move` and `addRow` of ../../newton.ts, with each complex number as one vector of doubles.
import { at, BLOCK_BYTES, eliminateRow } from './block-lu';
import { sum } from './lanes';

/** The kinds of node, as in ../../network.ts. */
export const PQ = 0;
export const PV = 1;
const REFERENCE = 2;
const DEAD = 3;
const ANGLE = 4;

class Complex {
  @inline static swapped(a: v128): v128 {
    return f64x2.shuffle(a, a, 1, 0);
  }

  /** Times the imaginary unit. */
  @inline static turned(a: v128): v128 {
    return v128.xor(Complex.swapped(a), f64x2(-0.0, 0));
  }

  /** The product of the number at an address with `a`. */
  @inline static times(address: usize, a: v128): v128 {
    return sum(v128.load64_splat(address), a, v128.load64_splat(address, 8), Complex.turned(a));
  }

  /** The P and Q of a current at a voltage. */
  @inline static power(voltage: v128, current: v128): v128 {
    const re = f64x2.shuffle(current, current, 0, 0);
    const im = f64x2.shuffle(current, current, 1, 1);
    return f64x2.sub(f64x2.mul(re, voltage), f64x2.mul(im, Complex.turned(voltage)));
  }

  /** Keeps the first number, the second, both or neither. */
  @inline static mask(first: bool, second: bool): v128 {
    return i64x2.replace_lane(i64x2.splat(-(<i64>first)), 1, -(<i64>second));
  }
}

function addTo(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** Fills `mismatch`, and returns its largest size. */
export function measureNodes(
  size: usize,
  start: usize,
  neighbour: usize,
  own: usize,
  mutual: usize,
  kinds: usize,
  voltage: usize,
  scheduled: usize,
  mismatch: usize,
): f64 {
  let worst = f64x2.splat(0);
  let total = worst;
  for (let node: usize = 0, entry: usize = 0; node < size; node++) {
    const near = v128.load(voltage + 16 * node);
    let current = Complex.times(own + 16 * node, near);
    for (const end = at(start, node + 1); entry < end; entry++) {
      const far = v128.load(voltage + 16 * at(neighbour, entry));
      current = f64x2.add(current, Complex.times(mutual + 16 * entry, far));
    }
    const kind = load<i32>(kinds + 4 * node);
    const left = v128.and(
      f64x2.sub(v128.load(scheduled + 16 * node), Complex.power(near, current)),
      Complex.mask(kind <= PV, <bool>((<i32>(kind == PQ)) | (<i32>(kind == ANGLE)))),
    );
    v128.store(mismatch + 16 * node, left);
    total = f64x2.add(total, left);
    worst = f64x2.pmax(worst, f64x2.abs(left));
  }
  if (isNaN(f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1))) return Infinity;
  return max(f64x2.extract_lane(worst, 0), f64x2.extract_lane(worst, 1));
}

/**
 * Takes a step whose changes of magnitude are shares of the magnitudes. The cosine's series and the
 * sine's are summed side by side. It leaves the phasor of a node that turns by `largeTurn` or more,
 * and returns how many did.
 */
export function moveNodes(
  size: usize,
  step: usize,
  vm: usize,
  va: usize,
  voltage: usize,
  largeTurn: f64,
): usize {
  let left: usize = 0;
  for (let node: usize = 0; node < size; node++) {
    const turn = load<f64>(step + 16 * node);
    const share = load<f64>(step + 16 * node, 8);
    const before = load<f64>(vm + 8 * node);
    store<f64>(vm + 8 * node, before + share * before);
    store<f64>(va + 8 * node, load<f64>(va + 8 * node) + turn);
    if (!(abs(turn) < largeTurn)) {
      left++;
      continue;
    }
    const square = f64x2.splat(turn * turn);
    let series = f64x2(1.0 / 20922789888000, 1.0 / 355687428096000);
    series = f64x2.sub(f64x2(1.0 / 87178291200, 1.0 / 1307674368000), f64x2.mul(square, series));
    series = f64x2.sub(f64x2(1.0 / 479001600, 1.0 / 6227020800), f64x2.mul(square, series));
    series = f64x2.sub(f64x2(1.0 / 3628800, 1.0 / 39916800), f64x2.mul(square, series));
    series = f64x2.sub(f64x2(1.0 / 40320, 1.0 / 362880), f64x2.mul(square, series));
    series = f64x2.sub(f64x2(1.0 / 720, 1.0 / 5040), f64x2.mul(square, series));
    series = f64x2.sub(f64x2(1.0 / 24, 1.0 / 120), f64x2.mul(square, series));
    series = f64x2.sub(f64x2(1.0 / 2, 1.0 / 6), f64x2.mul(square, series));
    series = f64x2.sub(f64x2.splat(1), f64x2.mul(square, series));
    const rotation = f64x2.mul(series, f64x2(1 + share, (1 + share) * turn));
    v128.store(voltage + 16 * node, Complex.times(voltage + 16 * node, rotation));
  }
  return left;
}

/** Builds and eliminates the Jacobian, a row at a time. It knows no remote control. */
export function factorJacobian(
  size: usize,
  start: usize,
  neighbour: usize,
  own: usize,
  mutual: usize,
  kinds: usize,
  voltage: usize,
  rowStart: usize,
  diagonal: usize,
  column: usize,
  values: usize,
  work: usize,
): void {
  for (let node: usize = 0; node < size; node++) {
    const kind = load<i32>(kinds + 4 * node);
    const pivot = work + BLOCK_BYTES * node;
    const hasP = kind <= PV;
    const hasQ = kind == PQ || kind == ANGLE;
    if (kind != REFERENCE && kind != DEAD) {
      const forP = Complex.mask(hasP, hasP);
      const forQ = Complex.mask(hasQ, hasQ);
      const near = v128.load(voltage + 16 * node);
      let mutuals = f64x2.splat(0);
      for (let entry = at(start, node), end = at(start, node + 1); entry < end; entry++) {
        const far = at(neighbour, entry);
        const current = Complex.times(mutual + 16 * entry, v128.load(voltage + 16 * far));
        const power = Complex.power(near, current);
        mutuals = f64x2.add(mutuals, power);
        addTo(work + BLOCK_BYTES * far, v128.and(Complex.swapped(power), forP));
        addTo(work + BLOCK_BYTES * far + 16, v128.and(v128.xor(power, f64x2(-0.0, 0)), forQ));
      }
      const p = f64x2.extract_lane(mutuals, 0);
      const q = f64x2.extract_lane(mutuals, 1);
      const e = f64x2.extract_lane(near, 0);
      const f = f64x2.extract_lane(near, 1);
      const twice = 2 * (e * e + f * f);
      addTo(pivot, v128.and(f64x2(-q, p + twice * load<f64>(own + 16 * node)), forP));
      addTo(pivot + 16, v128.and(f64x2(p, q - twice * load<f64>(own + 16 * node, 8)), forQ));
    }
    if (!hasP) store<f64>(pivot, 1);
    if (!hasQ) store<f64>(pivot, 1, 24);
    eliminateRow(node, rowStart, diagonal, column, values, work);
  }
}
