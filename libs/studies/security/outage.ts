// Elements that are lost together, and the grid without them.
import { LOAD_POWERS } from '../../grid/bus-load.js';
import type { Grid } from '../../grid/grid.js';
import { temporarily } from '../../grid/temporary-change.js';

/** Slots. */
export interface Outage {
  lines: number[];
  buses: number[];
  generators: number[];
  loads?: number[];
  switches?: number[];
}

export const OUTAGE_KINDS = ['lines', 'generators', 'buses', 'loads', 'switches'] as const;
export type OutageKind = (typeof OUTAGE_KINDS)[number];

/** Shows `look` the grid without the elements. Its loads must be in service. */
export function without<T>(grid: Grid, outage: Outage, look: () => T): T {
  const { buses, loads, lines } = grid;
  const undo: (() => void)[] = [];
  for (const load of outage.loads?.filter((slot) => loads.flag('inBusLoad', slot)) ?? []) {
    const bus = loads.bus(load);
    for (const [whole, part] of LOAD_POWERS) {
      const before = buses.number(whole, bus);
      buses.setNumber(whole, bus, before - loads.number(part, load, 0));
      undo.push(() => buses.setNumber(whole, bus, before));
    }
  }
  for (const line of outage.lines) {
    // A line that is lost is open at both ends.
    const notes = lines.notes.get(line);
    if (notes?.openEnd === undefined) continue;
    lines.notes.set(line, { ...notes, openEnd: undefined });
    undo.push(() => lines.notes.set(line, notes));
  }
  try {
    return temporarily((change) => {
      for (const kind of OUTAGE_KINDS) {
        for (const slot of outage[kind] ?? []) change.setInService(grid[kind], slot, false);
      }
      return look();
    });
  } finally {
    for (const step of undo.reverse()) step();
  }
}
