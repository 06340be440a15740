// What the readers of electrical models share.
import { NONE } from '../graph/arrays/lists.js';
import { attributeProblem, attributeRules } from '../grid/attributes.js';
import { InputError, quote } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';

export const DEFAULT_BASE_MVA = 100;

export type BusPowers = Partial<Record<'loadMw' | 'loadMvar' | 'shuntMw' | 'shuntMvar', number>>;

/** Adds a load or a shunt to what a bus has. */
export function addToBus({ buses }: Grid, id: string, powers: BusPowers): void {
  const bus = buses.find(id);
  if (bus === NONE) throw new InputError(`unknown bus ${quote(id)}`);
  for (const [name, power] of Object.entries(powers)) {
    if (power === undefined || power === 0) continue;
    const sum = buses.number(name, bus, 0) + power;
    const problem = attributeProblem(name, attributeRules.bus[name], sum);
    if (problem) throw new InputError(`bus ${quote(id)}: ${problem}`);
    buses.setNumber(name, bus, sum);
  }
}

/** Each winding's share of what is measured between windings 1–2, 2–3 and 3–1. */
export function starOf([a, b, c]: number[]): number[] {
  return [(a + c - b) / 2, (a + b - c) / 2, (b + c - a) / 2];
}

/** The other side of a right triangle, as a reactance is of an impedance and a resistance. */
export function quadrature(magnitude: number, part: number): number {
  return Math.sign(magnitude) * Math.sqrt(Math.max(0, magnitude ** 2 - part ** 2));
}
