import { NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { isInSubstation } from '../../grid/names.js';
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
  const examples = slots.slice(0, EXAMPLES).map((slot) => ({
    id: table.id(slot),
    name: table.text('name', slot) ?? table.text('voltageLevelName', slot),
  }));
  return [{ code, what, count: slots.length, effect, examples }];
}

/** A finding about the whole grid. */
export function overall(code: string, holds: boolean, what: string, effect: string): Finding[] {
  return holds ? [{ code, what, count: 1, effect, examples: [] }] : [];
}

export const normalRows = (table: Table): number[] =>
  table.inOrder().filter((slot) => table.normallyInService(slot));

/** Without the spare busbars of substations, which open switches part from all equipment. */
export function busesInUse(grid: Grid): number[] {
  const isUsed = (bus: number) =>
    grid.equipment.some(({ terminals }) => terminals.first(bus) !== NONE);
  return normalRows(grid.buses).filter(
    (bus) => isUsed(bus) || grid.demandMw(bus) > 0 || !isInSubstation(grid, bus),
  );
}
