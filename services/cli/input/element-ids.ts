// Ids as people type them, and as they read them.
import { NONE } from '../../../libs/graph/arrays/lists.js';
import type { Grid } from '../../../libs/grid/grid.js';
import type { Table } from '../../../libs/grid/table.js';
import { figure } from '../../../libs/formats/output/text.js';
import { namePlace } from '../../../libs/grid/names.js';

/** Splits the values of a flag at commas, unless a whole value is the id of an element. */
export function splitIds(table: Table, values: string[]): string[] {
  return values.flatMap((value) =>
    table.resolve(value) === NONE ? value.split(',').flatMap((id) => id.trim() || []) : value,
  );
}

/** A bus's id, with its name and substation if it has them. */
export function busLabel(grid: Grid, id: string): string {
  const bus = grid.buses.find(id);
  const [name, place] = [grid.buses.name(bus), namePlace(grid, bus)];
  const label = name !== undefined && name !== id ? `${id} ${name}` : id;
  return place === undefined ? label : `${label} (${place})`;
}

/** "4, 5, 6 and 12 more". */
export function firstIds(ids: string[], shown: number, total = ids.length): string {
  const first = ids.slice(0, shown);
  const more = total > first.length ? ` and ${figure(total - first.length)} more` : '';
  return first.join(', ') + more;
}
