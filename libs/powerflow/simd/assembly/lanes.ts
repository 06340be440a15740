// Eight contingencies side by side. A vector holds four lanes in single precision, two in double.

/** A node's voltage: eight real parts, then eight imaginary parts, in double precision. */
export const VOLTAGE_BYTES: usize = 128;
export const IMAGINARY: usize = 64;

/** A node's mismatch, which the sweeps turn into its step: eight of P, then eight of Q, in single. */
export const STEP_BYTES: usize = 64;
export const REACTIVE: usize = 32;

/** a·x + b·y and a·x − b·y, in double precision. */
export function sum(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}

export function difference(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.sub(f64x2.mul(a, x), f64x2.mul(b, y));
}

/** a·x + b·y in single precision. */
export function singleSum(a: v128, x: v128, b: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(a, x), f32x4.mul(b, y));
}
