// Why an alert has gone, where the grid itself shows it.
import { NONE } from '../../../graph/arrays/lists.js';
import type { ElementKind } from '../../../grid/attributes.js';
import type { Grid } from '../../../grid/grid.js';
import { nameElement } from '../../../grid/names.js';
import { viewOf } from '../../../topology/bus-branch/bus-branch.js';
import type { Risk } from './risks.js';

/** Undefined while the element is in service. Only the view shows what open switches have taken out. */
export function absenceOf(view: Grid, kind: ElementKind, id: string): string | undefined {
  const { source } = viewOf(view);
  const grid = kind === 'bus' ? source : view;
  const table = grid.table(kind);
  const slot = table.find(id);
  if (slot === NONE) {
    return `${kind} ${id} has been removed, or has moved to another partition, whose study reports on it`;
  }
  const isOut = kind === 'line' ? !grid.conducts(slot) : !table.inService(slot);
  return isOut
    ? `${nameElement(source, kind, source.table(kind).find(id))} is out of service`
    : undefined;
}

/** The element at risk is gone, or the contingency has happened. */
export function endingOf(grid: Grid, { harms: [{ breach, outcome }] }: Risk): string | undefined {
  const { lines, generators, id, breakers } = outcome.contingency;
  const own = breach && absenceOf(grid, breach.kind === 'overload' ? 'line' : 'bus', breach.id);
  if (own) return `This risk is no longer reported here: ${own}`;
  // A line that is open at one end can still have a fault.
  if (id.startsWith('list:') || breakers || lines.length + generators.length === 0)
    return undefined;
  const lost = absenceOf(grid, lines.length > 0 ? 'line' : 'generator', lines[0] ?? generators[0]);
  return lost && `This is no longer a contingency: ${lost}. The present flow shows what came of it`;
}
