// What opening each line would do to the watches, by compensation in the linearised AC equations.
import { placeOf } from '../../../powerflow/network.js';
import { sparseInverse } from './inverse.js';
import { remainingAfter, type Linearisation, type Watch } from './linearisation.js';

/** Solves four equations, held as rows of five. The answers are left in the last column. */
function solveFour(m: Float64Array): void {
  for (let k = 0; k < 4; k++) {
    let best = k;
    for (let r = k + 1; r < 4; r++)
      if (Math.abs(m[5 * r + k]) > Math.abs(m[5 * best + k])) best = r;
    const pivot = m[5 * best + k];
    for (let c = k; c < 5; c++) {
      const value = m[5 * best + c] / pivot;
      m[5 * best + c] = m[5 * k + c];
      m[5 * k + c] = value;
    }
    for (let r = 0; r < 4; r++) {
      const times = r === k ? 0 : m[5 * r + k];
      for (let c = k; c < 5; c++) m[5 * r + c] -= times * m[5 * k + c];
    }
  }
}

/**
 * By a line's place: what would remain. It is NaN for a tie, and means nothing for a bridge.
 * An opening acts as the injections w at the line's ends that it would then carry: w = s + M Z w,
 * for its flows s, their slopes M, and the Jacobian's inverse Z at those two nodes.
 */
export function estimateOpenings(linear: Linearisation, watches: Watch[]): Float64Array {
  const { network, newton, solution } = linear;
  const { start, column } = network.pattern;
  const inverse = sparseInverse(newton.lu);
  const estimates = new Float64Array(network.lines.length).fill(NaN);
  const [z, system] = [new Float64Array(16), new Float64Array(20)];
  for (let line = 0; line < estimates.length; line++) {
    const places = linear.placesOf(2 * line);
    if (network.susceptance[line] === 0 || places[0] === places[2]) continue;
    const scheduled = places.map((at) => Number(linear.isScheduled(at)));
    for (let r = 0; r < 4; r += 2) {
      const row = places[r] >> 1;
      const columns = column.subarray(start[row], start[row + 1]);
      for (let c = 0; c < 4; c += 2) {
        const at = 4 * (start[row] + placeOf(columns, places[c] >> 1));
        for (let k = 0; k < 4; k++)
          z[4 * (r + (k >> 1)) + c + (k & 1)] = inverse[at + k] * scheduled[c + (k & 1)];
      }
    }
    for (let side = 0; side < 2; side++) {
      const slopes = linear.flowSlopes(2 * line + side);
      for (let part = 0; part < 2; part++) {
        const r = 2 * side + part;
        for (let c = 0; c < 4; c++) {
          let sum = r === c ? 1 : 0;
          // The slopes of the to end list its own node first.
          for (let k = 0; k < 4; k++) sum -= slopes[4 * part + k] * z[4 * ((k + 2 * side) % 4) + c];
          system[5 * r + c] = sum;
        }
        system[5 * r + 4] = solution.flows[4 * line + r];
      }
    }
    solveFour(system);
    estimates[line] = remainingAfter(watches, (watch) => {
      if (watch.line === line) return -watch.excess - watch.bound;
      let change = 0;
      for (let k = 0; k < 4; k++)
        change += watch.byInjection[places[k]] * scheduled[k] * system[5 * k + 4];
      return change;
    });
  }
  return estimates;
}
