// Checks of the options that reach a scenario from JSON or from plain JavaScript.
import { InputError, quote } from '../model/errors.js';

export const LARGEST_SEED = 2 ** 32 - 1;

function refuse(name: string, expected: string, value: unknown): never {
  throw new InputError(`${name} must be ${expected}, not ${quote(value)}`);
}

export function checkNumber(name: string, value: unknown, low: number, high = Infinity): void {
  if (value === undefined) return;
  if (typeof value === 'number' && Number.isFinite(value) && value >= low && value <= high) return;
  refuse(name, `a number from ${low} ${high === Infinity ? 'up' : `to ${high}`}`, value);
}

export function checkWhole(name: string, value: unknown, low: number, high = Infinity): void {
  if (value !== undefined && !Number.isInteger(value)) refuse(name, 'a whole number', value);
  checkNumber(name, value, low, high);
}

export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) refuse(name, `one of ${choices.join(', ')}`, value);
}
