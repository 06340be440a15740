import type { Table } from '../../grid/table.js';
import type { Finding } from './schemas.js';

const EXAMPLES = 5;

/** One finding for the rows at these slots, or none if there are none. */
export function finding(
  code: string,
  table: Table,
  slots: number[],
  what: string,
  effect: string,
): Finding[] {
  if (slots.length === 0) return [];
  const examples = slots.slice(0, EXAMPLES).map((slot) => table.id(slot));
  return [{ code, what, count: slots.length, effect, examples }];
}

/** A finding about the whole grid. */
export function overall(code: string, holds: boolean, what: string, effect: string): Finding[] {
  return holds ? [{ code, what, count: 1, effect, examples: [] }] : [];
}

export const normalRows = (table: Table): number[] =>
  table.inOrder().filter((slot) => table.normallyInService(slot));
