// Checks on options, which may come from JSON or from untyped code.
import { NONE } from '../graph/lists.js';
import { InputError, quote } from '../model/errors.js';
import type { Table } from '../model/table.js';

export const RANKINGS = ['lossMw', 'lossPairs'] as const;
export const ELEMENTS = ['all', 'lines', 'buses'] as const;
export const CAPACITIES = ['unit', 'rating', 'weight'] as const;
export const WEIGHTS = ['hops', 'length', 'impedance', 'weight'] as const;

export function refuse(name: string, what: string, value: unknown): never {
  const given = value === undefined ? '' : `, not ${quote(value)}`;
  throw new InputError(`${name} must be ${what}${given}`);
}

/** Refuses a misspelt field, which would otherwise be ignored in silence. */
export function checkFields(name: string, value: unknown, fields: string[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    refuse(name, 'an object', value);
  }
  const unknown = Object.keys(value).find((field) => !fields.includes(field));
  if (unknown === undefined) return;
  throw new InputError(`${name}: unknown field ${quote(unknown)}; use ${fields.join(', ')}`);
}

/** The first choice is the default. */
export function choice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (value === undefined) return choices[0];
  return choices.find((c) => c === value) ?? refuse(name, `one of ${choices.join(', ')}`, value);
}

export function wholeNumber(name: string, value: unknown, low: number, high = Infinity): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= low && value <= high) {
    return value;
  }
  return refuse(name, `a whole number from ${low} ${high < Infinity ? `to ${high}` : 'up'}`, value);
}

/** A numeric id means the same as its string. */
export function oneId(name: string, value: unknown): string {
  const valid = typeof value === 'string' || Number.isFinite(value);
  return valid ? String(value) : refuse(name, 'an id', value);
}

/** Without repeats. */
export function idList(name: string, value: unknown): string[] {
  if (!Array.isArray(value)) refuse(name, 'a list of ids', value);
  return [...new Set(value.map((id) => oneId(`each of ${name}`, id)))];
}

export function unknownId(name: string, kind: string, id: string): never {
  throw new InputError(`${name}: unknown ${kind} ${quote(id)}`);
}

export function slotOf(name: string, table: Table, id: string): number {
  const slot = table.find(id);
  return slot === NONE ? unknownId(name, table.kind, id) : slot;
}
