// The power-flow equations of the base case, in double precision, at each lane's voltages.
import { difference, IMAGINARY, REACTIVE, STEP_BYTES, sum, VOLTAGE_BYTES } from './lanes';

/** A row: its node, its number of entries, and the P and Q that are scheduled there. */
const ROW_BYTES: usize = 24;
/** An entry of the admittance matrix: G, B, and the address of the voltage that it multiplies. */
const ENTRY_BYTES: usize = 24;
/**
 * A source's weights: of its P mismatch, and of Q and the squared voltage in its other equation;
 * then the address of that voltage.
 */
const WEIGHT_BYTES: usize = 32;
/** A source's readings, eight doubles each: its share of the slack, Q, and the squared voltage. */
const READING_BYTES: usize = 192;
/** A unit: the address of its node's share, its weight, and the least and most that it takes. */
const UNIT_BYTES: usize = 32;

/** A class, since TypeScript's tools accept `@inline` only on a method. */
class Rows {
  /** Two lanes of one node, from the current that it feeds in. */
  @inline static finish(
    isSource: bool,
    pair: usize,
    re: v128,
    im: v128,
    row: usize,
    voltage: usize,
    step: usize,
    weights: usize,
    readings: usize,
  ): void {
    const e = v128.load(voltage + 16 * pair);
    const f = v128.load(voltage + 16 * pair, IMAGINARY);
    let p = f64x2.sub(v128.load64_splat(row, 8), sum(e, re, f, im));
    let q = difference(f, re, e, im);
    if (isSource) {
      const held = load<usize>(weights, 24) + 16 * pair;
      const heldE = v128.load(held);
      const heldF = v128.load(held, IMAGINARY);
      const square = sum(heldE, heldE, heldF, heldF);
      p = f64x2.mul(f64x2.add(p, v128.load(readings + 16 * pair)), v128.load64_splat(weights));
      v128.store(readings + 16 * pair, q, 64);
      v128.store(readings + 16 * pair, square, 128);
      q = sum(v128.load64_splat(weights, 8), q, v128.load64_splat(weights, 16), square);
    }
    q = f64x2.sub(v128.load64_splat(row, 16), q);
    v128.store64_lane(step + 8 * pair, f32x4.demote_f64x2_zero(p), 0);
    v128.store64_lane(step + REACTIVE + 8 * pair, f32x4.demote_f64x2_zero(q), 0);
  }

  /** Four lanes at a time, which is as many as fit in the registers. */
  @inline static half(
    isSource: bool,
    pair: usize,
    first: usize,
    end: usize,
    row: usize,
    voltage: usize,
    step: usize,
    weights: usize,
    readings: usize,
  ): void {
    let re0 = f64x2.splat(0);
    let re1 = re0;
    let im0 = re0;
    let im1 = re0;
    let entry = first;
    do {
      const g = v128.load64_splat(entry);
      const b = v128.load64_splat(entry, 8);
      const far = load<usize>(entry, 16) + 16 * pair;
      let e = v128.load(far);
      let f = v128.load(far, IMAGINARY);
      re0 = f64x2.add(re0, difference(g, e, b, f));
      im0 = f64x2.add(im0, sum(g, f, b, e));
      e = v128.load(far, 16);
      f = v128.load(far, IMAGINARY + 16);
      re1 = f64x2.add(re1, difference(g, e, b, f));
      im1 = f64x2.add(im1, sum(g, f, b, e));
      entry += ENTRY_BYTES;
    } while (entry < end);
    Rows.finish(isSource, pair, re0, im0, row, voltage, step, weights, readings);
    Rows.finish(isSource, pair + 1, re1, im1, row, voltage, step, weights, readings);
  }

  @inline static run(
    isSource: bool,
    count: usize,
    row: usize,
    entry: usize,
    voltages: usize,
    steps: usize,
    weights: usize,
    readings: usize,
  ): void {
    for (const last = row + count * ROW_BYTES; row < last; row += ROW_BYTES) {
      const end = entry + load<usize>(row, 4) * ENTRY_BYTES;
      const node = load<usize>(row);
      const voltage = voltages + node * VOLTAGE_BYTES;
      const step = steps + node * STEP_BYTES;
      Rows.half(isSource, 0, entry, end, row, voltage, step, weights, readings);
      Rows.half(isSource, 2, entry, end, row, voltage, step, weights, readings);
      entry = end;
      weights += WEIGHT_BYTES;
      readings += READING_BYTES;
    }
  }
}

/** For nodes with a fixed P and Q. */
export function mismatchAtLoads(
  count: usize,
  rows: usize,
  entries: usize,
  voltages: usize,
  steps: usize,
): void {
  Rows.run(false, count, rows, entries, voltages, steps, 0, 0);
}

/** For nodes that share the slack, or have a part in holding a voltage. */
export function mismatchAtSources(
  count: usize,
  rows: usize,
  entries: usize,
  voltages: usize,
  steps: usize,
  weights: usize,
  readings: usize,
): void {
  Rows.run(true, count, rows, entries, voltages, steps, weights, readings);
}

/** Gives each node what its units take at each lane's level. A node's units follow one another. */
export function shareSlack(count: usize, unit: usize, levels: usize): void {
  let previous: usize = 0;
  for (const last = unit + count * UNIT_BYTES; unit < last; unit += UNIT_BYTES) {
    const share = load<usize>(unit);
    const weight = v128.load64_splat(unit, 8);
    const least = v128.load64_splat(unit, 16);
    const most = v128.load64_splat(unit, 24);
    const kept = i32x4.splat(share == previous ? -1 : 0);
    for (let pair: usize = 0; pair < 64; pair += 16) {
      const taken = f64x2.pmin(
        f64x2.pmax(f64x2.mul(weight, v128.load(levels + pair)), least),
        most,
      );
      v128.store(share + pair, f64x2.add(taken, v128.and(kept, v128.load(share + pair))));
    }
    previous = share;
  }
}

/** Writes each lane's largest mismatch, and then each lane's sum, which alone shows a NaN. */
export function measureMismatch(size: usize, step: usize, into: usize): void {
  let worst0 = f32x4.splat(0);
  let worst1 = worst0;
  let total0 = worst0;
  let total1 = worst0;
  for (const last = step + size * STEP_BYTES; step < last; step += STEP_BYTES) {
    const p0 = f32x4.abs(v128.load(step));
    const p1 = f32x4.abs(v128.load(step, 16));
    const q0 = f32x4.abs(v128.load(step, REACTIVE));
    const q1 = f32x4.abs(v128.load(step, REACTIVE + 16));
    worst0 = f32x4.pmax(worst0, f32x4.pmax(p0, q0));
    worst1 = f32x4.pmax(worst1, f32x4.pmax(p1, q1));
    total0 = f32x4.add(total0, f32x4.add(p0, q0));
    total1 = f32x4.add(total1, f32x4.add(p1, q1));
  }
  v128.store(into, worst0);
  v128.store(into, worst1, 16);
  v128.store(into, total0, 32);
  v128.store(into, total1, 48);
}
