import { NONE } from '../graph/arrays/lists.js';
import { equipmentBehind } from '../grid/cell.js';
import { eventType, type Change } from '../grid/change.js';
import type { Grid } from '../grid/grid.js';
import { describeElement, isInSubstation, nameElement } from '../grid/names.js';
import type { Cause } from './schemas.js';

const ACTIONS: Record<string, string> = {
  outage: 'outage',
  restore: 'restoration',
  open: 'opening',
  close: 'closing',
  add: 'addition',
  update: 'update',
  remove: 'removal',
};

/** A change as an alert names it. The grid need not hold the element yet. */
export function causeOf(grid: Grid, change: Change): Cause {
  const { kind, id, action } = change;
  const table = grid.table(kind);
  const slot = table.find(id);
  const buses = slot === NONE ? (change.buses ?? []) : grid.busIds(table, slot);
  const type = eventType(kind, action);
  // A computed key is slow, and most events are about lines.
  const cause: Cause = kind === 'line' ? { type, line: id } : { type, [kind]: id };
  if (buses.length === 2) {
    cause.from = buses[0];
    cause.to = buses[1];
  }
  if (buses.length === 1) cause.bus = buses[0];
  if (change.cause !== undefined) cause.cause = change.cause;
  if (action === 'outage' && change.attributes?.openEnd)
    cause.openEnd = change.attributes.openEnd as string;
  if (slot === NONE) return cause;
  const isNamed = kind === 'switch' || kind === 'load';
  if (!isNamed && !table.places(slot).some((bus) => isInSubstation(grid, bus))) return cause;
  const { title, place } = describeElement(grid, kind, slot);
  cause.title = title;
  if (place !== undefined) cause.place = place;
  const [behind] = kind === 'switch' ? equipmentBehind(grid, slot) : [];
  if (behind === undefined) return cause;
  cause[behind.kind] = grid.table(behind.kind).id(behind.slot);
  const equipment = describeElement(grid, behind.kind, behind.slot);
  cause.equipment =
    equipment.place === place ? equipment.title : nameElement(grid, behind.kind, behind.slot);
  return cause;
}

/** The kind and id of the element that a change was about. */
export function elementOf(cause: Cause): [kind: Change['kind'], id: string] {
  const kind = cause.type.slice(0, cause.type.indexOf('.')) as Change['kind'];
  return [kind, cause[kind]!];
}

/** "outage of line 7 (bus 4 to 5; lightning)", or "opening of breaker B2 (Ashby 400 kV) on load Mill". */
export function nameCause(cause: Cause): string {
  const [kind, id] = elementOf(cause);
  const details: string[] = [];
  if (cause.place !== undefined) details.push(cause.place);
  else if (cause.from !== undefined) details.push(`bus ${cause.from} to ${cause.to}`);
  else if (kind !== 'bus' && cause.bus !== undefined) details.push(`at bus ${cause.bus}`);
  if (cause.openEnd) details.push(`only its ${cause.openEnd} end is open`);
  if (cause.cause) details.push(cause.cause);
  const aside = details.length > 0 ? ` (${details.join('; ')})` : '';
  const equipment = cause.equipment ? ` on ${cause.equipment}` : '';
  return `${ACTIONS[cause.type.slice(kind.length + 1)]} of ${cause.title ?? `${kind} ${id}`}${aside}${equipment}`;
}
