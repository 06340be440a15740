// Broyden's method in product form (Kelley, 1995): each step costs one solve with factors that stay
// as they are, and the steps so far correct for their age.
import { doubles } from '../graph/arrays/slab.js';
import { TOLERANCE, type Newton } from './newton.js';

/** By then, fresh factors would have been cheaper. */
const MOST_STEPS = 14;

export class Broyden {
  private readonly steps: Float64Array[] = [];
  private readonly squares: number[] = [];

  /** `scale` holds the magnitudes at which the Jacobian was factored. */
  constructor(
    private readonly newton: Newton,
    private readonly scale: Float64Array,
  ) {}

  /** Returns whether it reached the tolerance. It gives up once it is worse than at its start. */
  converge(tolerance = TOLERANCE): boolean {
    const { newton, steps, squares } = this;
    const z = newton.mismatch;
    const first = newton.measure();
    for (let k = 0, worst = first; worst >= tolerance; k++) {
      if (k === MOST_STEPS || (k > 1 && worst > first)) return false;
      newton.lu.solve(z);
      let along = k === 0 ? 0 : dot(steps[0], z) / squares[0];
      for (let j = 1; j < k; j++) along = addAndDot(z, along, steps[j]) / squares[j];
      steps[k] ??= doubles(z.length);
      squares[k] = scaleInto(steps[k], z, 1 / (1 - along));
      newton.move(steps[k], this.scale);
      worst = newton.measure();
    }
    return newton.isPhysical();
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let even = 0;
  let odd = 0;
  for (let i = 0; i < a.length; i += 2) {
    even += a[i] * b[i];
    odd += a[i | 1] * b[i | 1];
  }
  return even + odd;
}

/** Adds a multiple of `step` to `z`, and returns their dot product afterwards. */
function addAndDot(z: Float64Array, times: number, step: Float64Array): number {
  let even = 0;
  let odd = 0;
  for (let i = 0; i < z.length; i += 2) {
    const a = step[i];
    const b = step[i | 1];
    even += a * (z[i] += times * a);
    odd += b * (z[i | 1] += times * b);
  }
  return even + odd;
}

/** Returns the square of the result's length. */
function scaleInto(into: Float64Array, z: Float64Array, times: number): number {
  let even = 0;
  let odd = 0;
  for (let i = 0; i < z.length; i += 2) {
    const a = (into[i] = times * z[i]);
    const b = (into[i | 1] = times * z[i | 1]);
    even += a * a;
    odd += b * b;
  }
  return even + odd;
}
