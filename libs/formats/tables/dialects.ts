// Publishers leave units out of their headers, so their tables are known by their columns.
import type { DataTable } from './data-table.js';

/** Settles what a table's bare `length`, `r`, `x`, `y` and `b` columns mean. */
export function applyDialect(table: DataTable): void {
  const has = (...names: string[]) => names.every((name) => table.indexOf(name) >= 0);
  if (table.role === 'bus') {
    // GridKit and PyPSA
    if (has('stationid', 'underconstruction') || has('vnom')) {
      if (!inDegrees(table, 'x', 180) || !inDegrees(table, 'y', 90)) return;
      table.reinterpret('x', { field: 'lon' });
      table.reinterpret('y', { field: 'lat' });
    }
  } else if (has('bus0', 'snom') || has('bus0', 'pnom')) {
    // PyPSA
    table.reinterpret('length', { field: 'lengthKm', unit: 'km' });
    const own = table.role === 'transformer' ? OWN_BASE : undefined;
    for (const field of ['r', 'x']) table.reinterpret(field, { field, unit: own ?? 'ohm' });
    table.reinterpret('b', { field: 'b', unit: own ?? 'siemens' });
  } else if (has('bus0', 'underconstruction')) {
    // GridKit
    table.reinterpret('length', { field: 'lengthKm', unit: 'm' });
  } else if (has('contrating', 'permoutrate')) {
    // RTS-GMLC
    table.reinterpret('length', { field: 'lengthKm', unit: 'miles' });
  }
  if (has('length') && !table.columns.some(({ field }) => field === 'lengthKm')) {
    table.warnOnce('the length has no unit; to use it give --column lengthKm=length:km (or m, mi)');
  }
}

export const OWN_BASE = 'p.u. of its rating';

function inDegrees(table: DataTable, name: string, most: number): boolean {
  const index = table.indexOf(name);
  if (index < 0) return false;
  for (const { cells } of table.rows()) {
    if (Math.abs(Number(cells[index].replace(',', '.'))) > most) return false;
  }
  return true;
}
