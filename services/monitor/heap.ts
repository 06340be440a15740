// Where memory is plentiful V8 lets a heap grow fourfold between collections, which on a large grid
// is gigabytes of garbage. On a small heap, frequent collections would only delay alerts.
import { setFlagsFromString } from 'node:v8';

const SMALL_GRID_BUSES = 50_000;

export function keepHeapTight(): void {
  setFlagsFromString('--heap-growing-percent=25');
}

/** For a process that is now known to hold this many buses. */
export function fitHeapTo(buses: number): void {
  if (buses < SMALL_GRID_BUSES) setFlagsFromString('--heap-growing-percent=0');
}
