// Equipment may be out by its own status, or because switches part it from its busbars.
import type { Grid } from '../../grid/grid.js';
import { outagesInForce } from '../../topology/outages.js';
import type { Outage } from './schedule.js';

type Element = Pick<Outage, 'kind' | 'id'>;

function partingSwitches(grid: Grid, { kind, id }: Element): string[] {
  if (grid.switches.outages === 0) return [];
  return outagesInForce(grid).find((one) => one.kind === kind && one.id === id)?.switches ?? [];
}

export function isOut(grid: Grid, element: Element): boolean {
  const table = grid.table(element.kind);
  return !table.inService(table.find(element.id)) || partingSwitches(grid, element).length > 0;
}

/** Its breakers close, and then any disconnectors that still part it. */
export function restore(grid: Grid, { kind, id }: Element): void {
  grid.apply({ kind, action: 'restore', id });
  for (let open; (open = partingSwitches(grid, { kind, id })).length > 0;) {
    for (const one of open) grid.apply({ kind: 'switch', action: 'restore', id: one });
  }
}
