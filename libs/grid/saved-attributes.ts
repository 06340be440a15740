// Attributes as a file or a graph holds them.
import type { Attributes } from './attributes.js';
import type { Grid } from './grid.js';
import type { Table } from './table.js';

/** A row's attributes, with `inService: false` if it is out of service now. */
export function savedAttributes(table: Table, slot: number): Attributes {
  const attributes = table.attributes(slot);
  if (!table.inService(slot)) attributes.inService = false;
  return attributes;
}

/** The grid's own attributes, with its generators, loads and switches among them. */
export function graphAttributes(grid: Grid): Attributes {
  const attributes = { ...grid.attributes };
  for (const name of ['generators', 'loads', 'switches'] as const) {
    const table = grid[name];
    if (table.count === 0) continue;
    attributes[name] = table.inOrder().map((slot) => {
      const [id, [from, to]] = [table.id(slot), grid.busIds(table, slot)];
      const place = table.arity === 1 ? { id, bus: from } : { id, from, to };
      // First for the reader's eye, and last so that no free-form attribute replaces them.
      return { ...place, ...savedAttributes(table, slot), ...place };
    });
  }
  return attributes;
}
