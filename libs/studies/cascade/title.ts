import type { Grid } from '../../grid/grid.js';
import { nameElement } from '../../grid/names.js';
import type { ContingencyLabel } from './schemas.js';

/** A contingency in the operator's words. */
export function titleOf(grid: Grid, label: ContingencyLabel): string {
  const { name, line, generator, bus, busbar, breakers } = label;
  if (name !== undefined) return name;
  const kind = line !== undefined ? 'line' : generator !== undefined ? 'generator' : 'bus';
  const element = nameElement(
    grid,
    kind,
    grid.table(kind).find((line ?? generator ?? bus ?? busbar)!),
  );
  return breakers ? `fault on ${element}` : element;
}
