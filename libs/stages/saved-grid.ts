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
  private readonly dirty: { table: Table; rows: Set<number>; status: Set<number> }[];

  constructor(entries: CheckpointEntries) {
    this.grid = restoreGrid(entries);
    this.savedAttributes = this.grid.attributes;
    this.dirty = elementKinds.map((kind) => {
      const table = this.grid.table(kind);
      const [rows, status] = [new Set<number>(), new Set<number>()];
      table.watcher = {
        rowChanged: (slot) => rows.add(pageOf(slot)),
        statusChanged: (slot) => status.add(pageOf(slot)),
      };
      return { table, rows, status };
    });
  }

  save(changed: ChangedEntries): void {
    const { grid } = this;
    if (grid.attributes !== this.savedAttributes) {
      changed.set('attributes', JSON.stringify((this.savedAttributes = grid.attributes)));
    }
    for (const { table, rows, status } of this.dirty) {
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
      }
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

function statusPage(table: Table, page: number): StatusPage {
  const slots = slotsOn(table, page);
  const out: number[] = [];
  slots.forEach((slot, row) => table.inService(slot) || out.push(row));
  return { out, changedAtMs: sparseColumn(slots, (slot) => table.changedAt(slot)) };
}
