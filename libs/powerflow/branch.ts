// The admittances of one line: MATPOWER's branch model, with a shunt at the bus side of each end.
import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from '../grid/grid.js';
import { numberIn } from '../grid/table.js';

export const RADIANS = Math.PI / 180;

/** Below this impedance, rounding alone would exceed the tolerance of the solve. */
const TIE_IMPEDANCE = 2e-7;
/** Stands in for no impedance in a transformer, whose ends cannot be merged. */
const IDEAL_REACTANCE = 1e-6;

export function hasImpedance({ lines }: Grid, line: number): boolean {
  return !Number.isNaN(lines.number('x', line, lines.number('r', line)));
}

export const tapOf = ({ lines }: Grid, line: number): number => lines.number('tap', line, 1) || 1;

/** The side, 0 or 1, from which a line that is open at its other end still charges; or NONE. */
export function closedSideOf({ lines }: Grid, line: number): number {
  const openEnd = lines.inService(line) ? undefined : lines.notes.get(line)?.openEnd;
  return openEnd === undefined ? NONE : Number(openEnd === 'from');
}

/** The lines that charge from these buses, and are open at their other end. */
export function openEndedAt(grid: Grid, buses: Iterable<number>): number[] {
  const { terminals, out } = grid.lines;
  const found: number[] = [];
  if (out === 0) return found;
  for (const bus of buses) {
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      const line = terminals.line(t);
      if (closedSideOf(grid, line) === (terminals.isFromEnd(t) ? 0 : 1)) found.push(line);
    }
  }
  return found;
}

const PARAMETERS = ['r', 'x', 'b', 'tap', 'shiftDeg', 'fromG', 'fromB', 'toG', 'toB'] as const;

export type BranchColumns = Record<(typeof PARAMETERS)[number], Float64Array>;

export function branchColumns({ lines }: Grid): BranchColumns {
  const [r, x, b, tap, shiftDeg, fromG, fromB, toG, toB] = PARAMETERS.map((name) =>
    lines.column(name),
  );
  return { r, x, b, tap, shiftDeg, fromG, fromB, toG, toB };
}

/**
 * Writes eight numbers from `at` on: for each end, the complex admittance to its own voltage and
 * then to the far one. Returns the susceptance of the DC model, which is 0 for a tie.
 */
export function writeAdmittances(
  columns: BranchColumns,
  line: number,
  y: Float64Array,
  at: number,
): number {
  const r = numberIn(columns.r, line, 0);
  let x = numberIn(columns.x, line, 0);
  const charging = numberIn(columns.b, line, 0) / 2;
  const tap = numberIn(columns.tap, line, 1) || 1;
  const shift = numberIn(columns.shiftDeg, line, 0) * RADIANS;
  y[at] = numberIn(columns.fromG, line, 0);
  y[at + 1] = numberIn(columns.fromB, line, 0);
  y[at + 4] = numberIn(columns.toG, line, 0);
  y[at + 5] = numberIn(columns.toB, line, 0);
  if (r * r + x * x < TIE_IMPEDANCE ** 2) {
    if (tap === 1 && shift === 0) {
      y[at + 1] += charging;
      y[at + 5] += charging;
      return 0;
    }
    x = IDEAL_REACTANCE;
  }
  const g = r / (r * r + x * x);
  const b = -x / (r * r + x * x);
  const cos = (shift === 0 ? 1 : Math.cos(shift)) / tap;
  const sin = shift === 0 ? 0 : Math.sin(shift) / tap;
  y[at] += g / (tap * tap);
  y[at + 1] += (b + charging) / (tap * tap);
  y[at + 2] = b * sin - g * cos;
  y[at + 3] = -b * cos - g * sin;
  y[at + 4] += g;
  y[at + 5] += b + charging;
  y[at + 6] = -b * sin - g * cos;
  y[at + 7] = g * sin - b * cos;
  // The DC model has no place for a pure resistance, which stands in for the reactance.
  return 1 / ((x || r) * tap);
}

/**
 * Eliminates the open end, which leaves a shunt at the closed one. `near` and `far` are where the
 * two ends lie in `y`. Returns the open end's voltage as a multiple of the closed end's.
 */
export function foldOpenEnd(y: Float64Array, near: number, far: number, isTie: boolean): number {
  const [g, b, mutualG, mutualB] = y.subarray(far, far + 4);
  const re = isTie ? 1 : -(mutualG * g + mutualB * b) / (g * g + b * b);
  const im = isTie ? 0 : -(mutualB * g - mutualG * b) / (g * g + b * b);
  y[near] += isTie ? g : y[near + 2] * re - y[near + 3] * im;
  y[near + 1] += isTie ? b : y[near + 2] * im + y[near + 3] * re;
  y.fill(0, near + 2, near + 4).fill(0, far, far + 4);
  return Math.hypot(re, im);
}
