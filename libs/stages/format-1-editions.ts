import { installChunk } from '../grid/chunk.js';
import { Grid } from '../grid/grid.js';
import type { LogRecord } from '../log/ports.js';
import { toSubmission } from './codec.js';

/**
 * Whether the `events` topic holds, from before its first `rules` record, an edition with this
 * grid's buses and lines. A reader that has become more exact changes a file's fingerprint, but not those.
 */
export async function hasFormat1Edition(
  read: (from: number) => Promise<LogRecord[]>,
  grid: Grid,
): Promise<boolean> {
  const wanted = connections(grid);
  // As in the router: the last load to begin wins, and only revisions follow the first to end.
  let loading: { load: string; grid: Grid } | undefined;
  let loaded = false;
  for (let from = 0; ;) {
    const records = await read(from);
    for (const record of records) {
      from = record.offset + 1;
      const { control } = toSubmission(record);
      if (control?.type === 'rules') return false;
      if (control?.type === 'load-begin' && (control.revision || !loaded)) {
        loading = { load: control.load, grid: new Grid() };
      } else if (control?.type === 'load-section' && control.load === loading?.load) {
        installChunk(loading.grid, control.section);
      } else if (control?.type === 'load-end' && control.load === loading?.load) {
        if (connections(loading.grid) === wanted) return true;
        [loading, loaded] = [undefined, true];
      }
    }
  }
}

function connections(grid: Grid): string {
  const rows = [grid.buses, grid.lines, grid.switches].flatMap((table) =>
    table
      .inOrder()
      .map((slot) =>
        JSON.stringify([table.kind, table.id(slot), ...grid.busIds(table, slot).sort()]),
      ),
  );
  return rows.sort().join();
}
