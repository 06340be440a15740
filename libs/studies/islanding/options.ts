// The choices that the queries offer, and checks of the ids that they are given.
import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import { refuse } from '../../grid/options.js';
import type { Table } from '../../grid/table.js';

export const RANKINGS = ['lossMw', 'lossPairs'] as const;
export const ELEMENTS = ['all', 'lines', 'buses'] as const;
export const CAPACITIES = ['unit', 'rating', 'weight'] as const;
export const WEIGHTS = ['hops', 'length', 'impedance', 'weight'] as const;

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
  const slot = table.resolve(id);
  return slot === NONE ? unknownId(name, table.kind, id) : slot;
}
