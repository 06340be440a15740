import { elementKinds } from '../grid/attributes.js';
import { Grid, type GridAttributes } from '../grid/grid.js';
import { installChunk, sparseColumn, toChunk, type GridChunk } from '../grid/chunk.js';
import type { Table } from '../grid/table.js';
import type { ChangedEntries, CheckpointEntries } from '../log/ports.js';
import { readEntry, readEntries } from './saved-map.js';

export const PAGE_SLOTS = 256;

export const pageOf = (slot: number): number => Math.floor(slot / PAGE_SLOTS);

interface RowPage {
  slots: number[];
  section: GridChunk;
}

/** Overrides the statuses of its row page. Outages write only this, which is far smaller. */
interface StatusPage {
  out: number[];
  changedAtMs?: (number | null)[];
}

/** Overrides some columns of its row page, so that a scan need not write the others. By name, in base64. */
type NumberPage = Record<string, string>;

export function restoreGrid(entries: CheckpointEntries): Grid {
  const grid = new Grid();
  grid.attributes = readEntry<GridAttributes>(entries, 'attributes') ?? {};
  for (const kind of elementKinds) {
    const table = grid.table(kind);
    const names = [...entries.keys()].filter((name) => name.startsWith(`${kind}-rows/`));
    const pages = names.map((name) => Number(name.split('/')[1])).sort((a, b) => a - b);
    for (const page of pages) {
      const { slots, section: chunk } = readEntry<RowPage>(entries, `${kind}-rows/${page}`)!;
      installChunk(grid, chunk, slots);
    }
    for (const [page, columns] of readEntries<NumberPage>(entries, `${kind}-numbers`)) {
      for (const [name, text] of Object.entries(columns)) {
        const bytes = Buffer.from(text, 'base64');
        slotsOn(table, Number(page)).forEach((slot, row) =>
          table.setNumber(name, slot, bytes.readDoubleLE(8 * row)),
        );
      }
    }
    for (const [page, status] of readEntries<StatusPage>(entries, `${kind}-status`)) {
      const out = new Set(status.out);
      slotsOn(table, Number(page)).forEach((slot, row) => {
        table.setInService(slot, !out.has(row));
        const timeMs = status.changedAtMs?.[row];
        if (typeof timeMs === 'number') table.setChangedAt(slot, timeMs);
      });
    }
  }
  return grid;
}

/** A grid whose checkpoint writes only the pages that changed. */
export class SavedGrid {
  readonly grid: Grid;
  private savedAttributes: GridAttributes;
  private readonly dirty: {
    table: Table;
    rows: Set<number>;
    status: Set<number>;
    numbers: Set<number>;
    overriding: Map<number, Set<string>>;
  }[];

  constructor(entries: CheckpointEntries) {
    this.grid = restoreGrid(entries);
    this.savedAttributes = this.grid.attributes;
    this.dirty = elementKinds.map((kind) => {
      const table = this.grid.table(kind);
      const [rows, status, numbers] = [new Set<number>(), new Set<number>(), new Set<number>()];
      // The columns of each number page.
      const overriding = new Map<number, Set<string>>();
      for (const [page, columns] of readEntries<NumberPage>(entries, `${kind}-numbers`))
        overriding.set(Number(page), new Set(Object.keys(columns)));
      table.watcher = {
        rowChanged: (slot) => rows.add(pageOf(slot)),
        statusChanged: (slot) => status.add(pageOf(slot)),
        numberChanged(slot, name) {
          const page = pageOf(slot);
          numbers.add(page);
          if (!overriding.get(page)?.add(name)) overriding.set(page, new Set([name]));
        },
      };
      return { table, rows, status, numbers, overriding };
    });
  }

  save(changed: ChangedEntries): void {
    const { grid } = this;
    if (grid.attributes !== this.savedAttributes) {
      changed.set('attributes', JSON.stringify((this.savedAttributes = grid.attributes)));
    }
    for (const { table, rows, status, numbers, overriding } of this.dirty) {
      for (const page of numbers) {
        if (rows.has(page)) continue;
        const content = numberPage(table, page, overriding.get(page)!);
        changed.set(`${table.kind}-numbers/${page}`, JSON.stringify(content));
      }
      for (const page of status) {
        if (rows.has(page)) continue;
        changed.set(`${table.kind}-status/${page}`, JSON.stringify(statusPage(table, page)));
      }
      for (const page of rows) {
        const slots = slotsOn(table, page);
        const content: RowPage = { slots, section: toChunk(grid, table, slots) };
        changed.set(
          `${table.kind}-rows/${page}`,
          slots.length > 0 ? JSON.stringify(content) : null,
        );
        changed.set(`${table.kind}-status/${page}`, null);
        if (overriding.delete(page)) changed.set(`${table.kind}-numbers/${page}`, null);
      }
      numbers.clear();
      rows.clear();
      status.clear();
    }
  }
}

function slotsOn(table: Table, page: number): number[] {
  const slots: number[] = [];
  const end = Math.min(table.ids.length, (page + 1) * PAGE_SLOTS);
  for (let slot = page * PAGE_SLOTS; slot < end; slot++) {
    if (table.ids[slot] !== undefined) slots.push(slot);
  }
  return slots;
}

function numberPage(table: Table, page: number, names: Set<string>): NumberPage {
  const slots = slotsOn(table, page);
  const bytes = Buffer.alloc(8 * slots.length);
  const content: NumberPage = {};
  for (const name of names) {
    slots.forEach((slot, row) => bytes.writeDoubleLE(table.number(name, slot), 8 * row));
    content[name] = bytes.toString('base64');
  }
  return content;
}

function statusPage(table: Table, page: number): StatusPage {
  const slots = slotsOn(table, page);
  const out: number[] = [];
  slots.forEach((slot, row) => table.inService(slot) || out.push(row));
  return { out, changedAtMs: sparseColumn(slots, (slot) => table.changedAt(slot)) };
}
