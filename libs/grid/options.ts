// Checks of options, which may come from JSON or from untyped code.
import { InputError, quote } from './errors.js';
import { isObject } from './json.js';

const range = (low: number, high: number) => `from ${low} ${high < Infinity ? `to ${high}` : 'up'}`;

export function refuse(name: string, what: string, value: unknown): never {
  const given = value === undefined ? '' : `, not ${quote(value)}`;
  throw new InputError(`${name} must be ${what}${given}`);
}

/** Refuses a misspelt field, which would otherwise be ignored in silence. */
export function checkFields(name: string, value: unknown, fields: string[]): void {
  if (!isObject(value)) refuse(name, 'an object', value);
  const unknown = Object.keys(value).find((field) => !fields.includes(field));
  if (unknown === undefined) return;
  throw new InputError(`${name}: unknown field ${quote(unknown)}; use ${fields.join(', ')}`);
}

/** The first choice is the default. */
export function choice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (value === undefined) return choices[0];
  checkChoice(name, value, choices);
  return value as T;
}

export function wholeNumber(name: string, value: unknown, low: number, high = Infinity): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= low && value <= high) {
    return value;
  }
  return refuse(name, `a whole number ${range(low, high)}`, value);
}

/** These two pass an option that is absent. */
export function checkWhole(name: string, value: unknown, low: number, high = Infinity): void {
  if (value !== undefined) wholeNumber(name, value, low, high);
}

export function checkNumber(name: string, value: unknown, low: number, high = Infinity): void {
  if (value === undefined) return;
  if (typeof value === 'number' && Number.isFinite(value) && value >= low && value <= high) return;
  refuse(name, `a number ${range(low, high)}`, value);
}

export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) refuse(name, `one of ${choices.join(', ')}`, value);
}
