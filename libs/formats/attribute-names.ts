import { attributeRules } from '../grid/attributes.js';
import type { Table } from '../grid/table.js';

/** The attributes that any row of a table has: known ones in their usual order, then the rest. */
export function attributeNames(table: Table): { known: string[]; free: string[] } {
  const names = new Set<string>();
  for (const [name, column] of table.columns) {
    if (column.some((value) => !Number.isNaN(value))) names.add(name);
  }
  for (const notes of table.notes.values()) for (const name in notes) names.add(name);
  const known = Object.keys(attributeRules[table.kind]).filter((name) => names.delete(name));
  return { known, free: [...names] };
}
