// Changes that an operator could make, and the grid under them.
import type { ElementEvent } from '../../events/events.js';
import type { ElementKind } from '../../grid/attributes.js';
import { eventType, type Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';
import type { Kind } from './kinds.js';

/** A remedy is one of these, or two. */
export interface Action {
  kind: Kind;
  name?: string;
  /** Of status and of attributes; none adds or removes an element. */
  changes: Change[];
}

export const changesOf = (actions: Action[]): Change[] => actions.flatMap(({ changes }) => changes);

export const keyOf = ({ kind, id }: { kind: ElementKind; id: string }): string => `${kind}:${id}`;

export function switched(table: Table, slot: number, action: 'outage' | 'restore'): Change {
  return { kind: table.kind, action, id: table.id(slot) };
}

export function toEvent({ kind, action, id, attributes }: Change): ElementEvent {
  return { type: eventType(kind, action), [kind]: id, ...attributes } as ElementEvent;
}

/** Returns what puts a row back as it is now. */
function keepRow(table: Table, slot: number): () => void {
  const [status, notes] = [table.status[slot], table.notes.get(slot)];
  const numbers = new Map(
    [...table.columns.keys()].map((name) => [name, table.number(name, slot)]),
  );
  return () => {
    table.writeStatus(slot, status);
    table.setNotes(slot, notes);
    for (const [name, column] of table.columns)
      if (slot < column.length) column[slot] = numbers.get(name) ?? NaN;
  };
}

/** Shows `look` the grid as the same events would leave it. Calls may nest. */
export function supposing<T>(grid: Grid, changes: Change[], look: () => T): T {
  const undo: (() => void)[] = [];
  try {
    for (const change of changes) {
      const table = grid.table(change.kind);
      undo.push(keepRow(table, table.find(change.id)));
      if (change.kind === 'bus' || change.kind === 'load') {
        // A bus's load and its parts follow each other.
        const bus = grid.busOf(change);
        undo.push(keepRow(grid.buses, bus));
        for (const load of grid.loads.at(bus)) undo.push(keepRow(grid.loads, load));
      }
      grid.apply(change);
    }
    return look();
  } finally {
    for (const step of undo.reverse()) step();
  }
}
