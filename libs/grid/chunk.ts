import { NONE } from '../graph/arrays/lists.js';
import type { Attributes, ElementKind } from './attributes.js';
import type { Grid } from './grid.js';
import { limits } from './limits.js';
import type { Table } from './table.js';

/** Rows of one table as plain JSON: how a grid travels through the log and into checkpoints. */
export interface Section {
  kind: ElementKind;
  ids: string[];
  order: number[];
  status: number[];
  /** For each row in turn, the ids of the buses that it hangs on. */
  buses: string[];
  columns: Record<string, (number | null)[]>;
  notes?: (Attributes | null)[];
  changedAtMs?: (number | null)[];
}

/** Undefined if no row has a value. */
export function sparseColumn(
  slots: number[],
  read: (slot: number) => number,
): (number | null)[] | undefined {
  if (slots.every((slot) => Number.isNaN(read(slot)))) return undefined;
  return slots.map(read).map((value) => (Number.isNaN(value) ? null : value));
}

export function toSection(grid: Grid, table: Table, slots: number[]): Section {
  const section: Section = {
    kind: table.kind,
    ids: slots.map((slot) => table.id(slot)),
    order: slots.map((slot) => table.order[slot]),
    status: slots.map((slot) => table.status[slot]),
    buses: [],
    columns: {},
    changedAtMs: sparseColumn(slots, (slot) => table.changedAt(slot)),
  };
  for (const slot of slots) section.buses.push(...grid.busIds(table, slot));
  for (const name of table.columns.keys()) {
    const column = sparseColumn(slots, (slot) => table.number(name, slot));
    if (column) section.columns[name] = column;
  }
  if (slots.some((slot) => table.notes.has(slot))) {
    section.notes = slots.map((slot) => table.notes.get(slot) ?? null);
  }
  return section;
}

/** Adds a section's rows, at the given slots or wherever there is room. Returns their slots. */
export function installSection(grid: Grid, section: Section, at?: number[]): number[] {
  const table = grid.table(section.kind);
  const { arity } = table;
  const buses = new Int32Array(arity);
  const slots = section.ids.map((id, row) => {
    for (let end = 0; end < arity; end++) {
      buses[end] = grid.buses.find(section.buses[row * arity + end]);
    }
    if (!at) return table.insert(id, section.status[row], buses, section.order[row]);
    table.insertAt(at[row], id, section.status[row], buses, section.order[row]);
    return at[row];
  });
  for (const [name, values] of Object.entries(section.columns)) {
    values.forEach((value, row) => value === null || table.setNumber(name, slots[row], value));
  }
  section.notes?.forEach((notes, row) => notes === null || table.notes.set(slots[row], notes));
  section.changedAtMs?.forEach((ms, row) => ms === null || table.setChangedAt(slots[row], ms));
  return slots;
}

/** The given whole regions, buses first, in sections that each fit one log record. */
export function* sectionsOf(grid: Grid, buses: number[]): Generator<Section> {
  yield* split(grid, grid.buses, grid.buses.sort(buses));
  for (const table of [grid.lines, grid.generators]) {
    const { terminals, arity } = table;
    const slots: number[] = [];
    for (const bus of buses) {
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        if (t % arity === 0) slots.push(t / arity);
      }
    }
    yield* split(grid, table, table.sort(slots));
  }
}

/** JSON spends at most six bytes on a character, and about 25 on a number. */
function rowBytes(grid: Grid, table: Table, slot: number): number {
  let characters = table.id(slot).length;
  for (const id of grid.busIds(table, slot)) characters += id.length;
  const notes = table.notes.get(slot);
  // The bound ignores which columns exist, so that a restored grid splits at the same rows.
  return 600 + 6 * characters + (notes ? Buffer.byteLength(JSON.stringify(notes)) : 0);
}

function* split(grid: Grid, table: Table, slots: number[]): Generator<Section> {
  let start = 0;
  let bytes = 0;
  for (let row = 0; row < slots.length; row++) {
    const added = rowBytes(grid, table, slots[row]);
    if (bytes + added > limits.recordBytes) {
      yield toSection(grid, table, slots.slice(start, row));
      start = row;
      bytes = 0;
    }
    bytes += added;
  }
  if (start < slots.length) yield toSection(grid, table, slots.slice(start));
}
