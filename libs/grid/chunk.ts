import { NONE } from '../graph/arrays/lists.js';
import type { Attributes, ElementKind } from './attributes.js';
import type { Grid } from './grid.js';
import { limits } from './limits.js';
import type { Table } from './table.js';

/** Rows of one table as plain JSON: how a grid travels through the log and into checkpoints. */
export interface GridChunk {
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

export function toChunk(grid: Grid, table: Table, slots: number[]): GridChunk {
  const chunk: GridChunk = {
    kind: table.kind,
    ids: slots.map((slot) => table.id(slot)),
    order: slots.map((slot) => table.order[slot]),
    status: slots.map((slot) => table.status[slot]),
    buses: [],
    columns: {},
    changedAtMs: sparseColumn(slots, (slot) => table.changedAt(slot)),
  };
  for (const slot of slots) chunk.buses.push(...grid.busIds(table, slot));
  for (const name of table.columns.keys()) {
    const column = sparseColumn(slots, (slot) => table.number(name, slot));
    if (column) chunk.columns[name] = column;
  }
  if (slots.some((slot) => table.notes.has(slot))) {
    chunk.notes = slots.map((slot) => table.notes.get(slot) ?? null);
  }
  return chunk;
}

/** Adds a chunk's rows, at the given slots or wherever there is room. Returns their slots. */
export function installChunk(grid: Grid, chunk: GridChunk, at?: number[]): number[] {
  const table = grid.table(chunk.kind);
  const { arity } = table;
  const buses = new Int32Array(arity);
  const slots = chunk.ids.map((id, row) => {
    for (let end = 0; end < arity; end++) {
      buses[end] = grid.buses.find(chunk.buses[row * arity + end]);
    }
    if (!at) return table.insert(id, chunk.status[row], buses, chunk.order[row]);
    table.insertAt(at[row], id, chunk.status[row], buses, chunk.order[row]);
    return at[row];
  });
  for (const [name, values] of Object.entries(chunk.columns)) {
    values.forEach((value, row) => value === null || table.setNumber(name, slots[row], value));
  }
  chunk.notes?.forEach((notes, row) => notes === null || table.setNotes(slots[row], notes));
  chunk.changedAtMs?.forEach((ms, row) => ms === null || table.setChangedAt(slots[row], ms));
  return slots;
}

/** The given whole regions, buses first, in chunks that each fit one log record. */
export function* chunksOf(grid: Grid, buses: number[]): Generator<GridChunk> {
  yield* split(grid, grid.buses, grid.buses.sort(buses));
  for (const table of grid.equipment) {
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

function* split(grid: Grid, table: Table, slots: number[]): Generator<GridChunk> {
  let start = 0;
  let bytes = 0;
  for (let row = 0; row < slots.length; row++) {
    const added = rowBytes(grid, table, slots[row]);
    if (bytes + added > limits.recordBytes) {
      yield toChunk(grid, table, slots.slice(start, row));
      start = row;
      bytes = 0;
    }
    bytes += added;
  }
  if (start < slots.length) yield toChunk(grid, table, slots.slice(start));
}
