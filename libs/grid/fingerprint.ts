import { createHash } from 'node:crypto';
import type { ElementKind } from './attributes.js';
import type { Grid } from './grid.js';

// Stored data holds fingerprints, so this list is frozen: a reader may learn to keep more.
const COLUMNS: [ElementKind, string[]][] = [
  ['bus', ['kv', 'loadMw', 'loadMvar', 'shuntMw', 'shuntMvar']],
  ['line', ['r', 'x', 'b', 'ratingMva', 'tap', 'shiftDeg']],
  ['generator', ['mw', 'maxMw', 'vm']],
  ['load', ['mw', 'mvar']],
  ['switch', []],
];

/** Tells one grid from another by its content, whatever file or format it came from. */
export function fingerprint(grid: Grid): string {
  const hash = createHash('sha256');
  for (const [kind, names] of COLUMNS) {
    const table = grid.table(kind);
    // A load that is part of its bus's is in the hash already.
    const slots = table
      .inOrder()
      .filter((slot) => kind !== 'load' || !table.flag('inBusLoad', slot));
    if (slots.length === 0 && (kind === 'load' || kind === 'switch')) continue;
    hash.update(JSON.stringify(slots.map((slot) => table.id(slot))));
    hash.update(Uint8Array.from(slots, (slot) => table.status[slot]));
    for (let end = 0; end < table.arity; end++) {
      hash.update(JSON.stringify(slots.map((slot) => grid.buses.id(table.bus(slot, end)))));
    }
    const values = new Float64Array(slots.length);
    for (const name of names) {
      // Adding zero turns −0 into 0, as a trip through JSON would.
      slots.forEach((slot, row) => (values[row] = table.number(name, slot, 0) + 0));
      hash.update(values);
    }
  }
  return hash.digest('hex');
}
