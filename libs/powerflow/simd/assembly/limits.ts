// Finds the few lines and nodes of a solved lane that are worth a look, in double precision.
import { IMAGINARY, REACTIVE, STEP_BYTES, sum, VOLTAGE_BYTES } from './lanes';

/**
 * A rated line: its two nodes and its place; then, as pairs for the two ends, G and B to the near
 * voltage, G and B to the far one, and the inverse squares of the limits on power and on current.
 */
const LINE_BYTES: usize = 112;

/** Puts a lane at the base case's voltages, with no mismatch. */
export function resetLane(size: usize, voltage: usize, step: usize, base: usize): void {
  for (const last = base + 16 * size; base < last; base += 16) {
    store<f64>(voltage, load<f64>(base));
    store<f64>(voltage, load<f64>(base, 8), IMAGINARY);
    store<f32>(step, 0);
    store<f32>(step, 0, REACTIVE);
    voltage += VOLTAGE_BYTES;
    step += STEP_BYTES;
  }
}

/**
 * Lists the places of the lines whose squared loading is above `least`, or above that of every line
 * before them. Lost lines and dead nodes do not count. Returns how many there are.
 */
export function findOverloads(
  count: usize,
  line: usize,
  voltages: usize,
  lost: usize,
  dead: usize,
  least: f64,
  into: usize,
): usize {
  let found: usize = 0;
  let bar: f64 = -1;
  for (const last = line + count * LINE_BYTES; line < last; line += LINE_BYTES) {
    const from = v128.load(voltages + 16 * load<usize>(line));
    const to = v128.load(voltages + 16 * load<usize>(line, 4));
    const e = f64x2.shuffle(from, to, 0, 2);
    const f = f64x2.shuffle(from, to, 1, 3);
    const farE = f64x2.shuffle(from, to, 2, 0);
    const farF = f64x2.shuffle(from, to, 3, 1);
    const g = v128.load(line, 16);
    const b = v128.load(line, 32);
    const farG = v128.load(line, 48);
    const farB = v128.load(line, 64);
    const re = f64x2.sub(sum(g, e, farG, farE), sum(b, f, farB, farF));
    const im = f64x2.add(sum(g, f, farG, farF), sum(b, e, farB, farE));
    const weight = f64x2.pmax(f64x2.mul(sum(e, e, f, f), v128.load(line, 80)), v128.load(line, 96));
    const ends = f64x2.mul(sum(re, re, im, im), weight);
    if (!v128.any_true(f64x2.gt(ends, f64x2.splat(bar)))) continue;
    const place = load<usize>(line, 8);
    if (load<u8>(lost + place) || load<u8>(dead + load<usize>(line))) continue;
    store<usize>(into + 4 * found++, place);
    bar = min(least, max(f64x2.extract_lane(ends, 0), f64x2.extract_lane(ends, 1)));
  }
  return found;
}

/**
 * Copies a lane's voltages out as complex pairs. Lists the live nodes whose squared voltage is outside
 * its band, or lower than any before, and returns how many there are.
 */
export function readVoltages(
  size: usize,
  lane: usize,
  voltages: usize,
  bands: usize,
  dead: usize,
  into: usize,
): usize {
  let found: usize = 0;
  let lowest: f64 = Infinity;
  for (let node: usize = 0; node < size; node++, lane += VOLTAGE_BYTES) {
    const e = load<f64>(lane);
    const f = load<f64>(lane, IMAGINARY);
    store<f64>(voltages + 16 * node, e);
    store<f64>(voltages + 16 * node, f, 8);
    const square = e * e + f * f;
    const band = bands + 16 * node;
    if (square >= lowest && square >= load<f64>(band) && square <= load<f64>(band, 8)) continue;
    if (load<u8>(dead + node)) continue;
    store<usize>(into + 4 * found++, node);
    lowest = min(lowest, square);
  }
  return found;
}
