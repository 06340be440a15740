// Sparse vectors that lie on paths of the elimination tree (Tinney, Brandwajn and Chan), in double
// precision. A path is a run of entries, each a node's two numbers and then the node.
import { REACTIVE, STEP_BYTES, sum } from './lanes';

const ENTRY_BYTES: usize = 24;
const NODE: usize = 16;
const BLOCK_BYTES: usize = 32;

/**
 * Solves with a lower triangular factor, given by columns with the diagonal block first. `dense`
 * holds the right side, which is zero but at the seeds, and is left holding the result. Writes the
 * result as a path that ends at `end`, and returns where it begins.
 */
export function solvePath(
  seedCount: usize,
  seeds: usize,
  starts: usize,
  rows: usize,
  blocks: usize,
  dense: usize,
  marks: usize,
  end: usize,
): usize {
  // Each seed's new nodes go before those found so far, which puts every node before its parent.
  let first = end;
  for (let seed: usize = 0; seed < seedCount; seed++) {
    const origin = load<usize>(seeds + 4 * seed);
    let length: usize = 0;
    for (let node = origin; !load<u8>(marks + node); node = parentOf(node, starts, rows)) {
      store<u8>(marks + node, 1);
      length++;
    }
    first -= length * ENTRY_BYTES;
    for (let k: usize = 0, node = origin; k < length; k++, node = parentOf(node, starts, rows)) {
      store<usize>(first + k * ENTRY_BYTES, node, NODE);
    }
  }
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const node = load<usize>(entry, NODE);
    store<u8>(marks + node, 0);
    const start = load<usize>(starts + 4 * node);
    let block = blocks + start * BLOCK_BYTES;
    const own = dense + 16 * node;
    const value = sum(
      v128.load(block),
      v128.load64_splat(own),
      v128.load(block, 16),
      v128.load64_splat(own, 8),
    );
    v128.store(own, value);
    v128.store(entry, value);
    const x = f64x2.shuffle(value, value, 0, 0);
    const y = f64x2.shuffle(value, value, 1, 1);
    const last = rows + 4 * load<usize>(starts + 4 * node, 4);
    for (let row = rows + 4 * start + 4; row < last; row += 4) {
      block += BLOCK_BYTES;
      const far = dense + 16 * load<usize>(row);
      v128.store(far, f64x2.sub(v128.load(far), sum(v128.load(block), x, v128.load(block, 16), y)));
    }
  }
  return first;
}

/** The root is its own parent. */
function parentOf(node: usize, starts: usize, rows: usize): usize {
  const next = load<usize>(starts + 4 * node) + 1;
  return next < load<usize>(starts + 4 * node, 4) ? load<usize>(rows + 4 * next) : node;
}

export function clearPath(entry: usize, end: usize, dense: usize): void {
  for (; entry < end; entry += ENTRY_BYTES) {
    v128.store(dense + 16 * load<usize>(entry, NODE), f64x2.splat(0));
  }
}

export function dotDense(entry: usize, end: usize, dense: usize): f64 {
  let total = f64x2.splat(0);
  for (; entry < end; entry += ENTRY_BYTES) {
    const other = v128.load(dense + 16 * load<usize>(entry, NODE));
    total = f64x2.add(total, f64x2.mul(v128.load(entry), other));
  }
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

/** `lane` is the address of the lane's first step. */
export function dotLane(entry: usize, end: usize, lane: usize): f64 {
  let p: f64 = 0;
  let q: f64 = 0;
  for (; entry < end; entry += ENTRY_BYTES) {
    const step = lane + STEP_BYTES * load<usize>(entry, NODE);
    p += load<f64>(entry) * <f64>load<f32>(step);
    q += load<f64>(entry, 8) * <f64>load<f32>(step, REACTIVE);
  }
  return p + q;
}

export function addToLane(entry: usize, end: usize, lane: usize, times: f64): void {
  for (; entry < end; entry += ENTRY_BYTES) {
    const step = lane + STEP_BYTES * load<usize>(entry, NODE);
    store<f32>(step, load<f32>(step) + <f32>(times * load<f64>(entry)));
    store<f32>(step, load<f32>(step, REACTIVE) + <f32>(times * load<f64>(entry, 8)), REACTIVE);
  }
}
