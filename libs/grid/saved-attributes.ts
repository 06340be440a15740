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

/** The grid's own attributes, with its generators among them. */
export function graphAttributes({ attributes, buses, generators }: Grid): Attributes {
  if (generators.count === 0) return attributes;
  const list = generators.inOrder().map((slot) => {
    const place = { id: generators.id(slot), bus: buses.id(generators.bus(slot)) };
    // First for the reader's eye, and last so that no free-form attribute replaces them.
    return { ...place, ...savedAttributes(generators, slot), ...place };
  });
  return { ...attributes, generators: list };
}
