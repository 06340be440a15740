// A transformer's equivalent circuit as the attributes of a line. Everything is in per unit.
import type { Attributes } from '../grid/attributes.js';

export type Complex = [real: number, imaginary: number];

export interface TransformerCircuit {
  impedance: Complex;
  magnetising: Complex;
  /** The ratio at the from end. The rest of the circuit lies behind it. */
  tap: number;
  /** For a T circuit, the shares of r and x on the from side. Absent for a π circuit. */
  fromShares?: [r: number, x: number];
}

const product = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const quotient = (value: Complex, [c, d]: Complex): Complex =>
  product(value, [c / (c * c + d * d), -d / (c * c + d * d)]);

export function transformerAttributes(circuit: TransformerCircuit): Attributes {
  const { impedance, magnetising, tap, fromShares } = circuit;
  let [r, x] = impedance;
  let from: Complex = [magnetising[0] / 2, magnetising[1] / 2];
  let to = from;
  if (fromShares && magnetising.some(Boolean) && impedance.some(Boolean)) {
    // The star-delta transformation.
    const near: Complex = [r * fromShares[0], x * fromShares[1]];
    const far: Complex = [r - near[0], x - near[1]];
    const added = product(product(near, far), magnetising);
    [r, x] = [r + added[0], x + added[1]];
    [from, to] = [far, near].map((opposite) => quotient(product(opposite, magnetising), [r, x]));
  }
  // `b` lies behind the ratio, and the end shunts at the buses.
  return {
    r,
    x,
    b: 2 * to[1],
    tap,
    fromG: from[0] / tap ** 2 || undefined,
    fromB: (from[1] - to[1]) / tap ** 2 || undefined,
    toG: to[0] || undefined,
  };
}
