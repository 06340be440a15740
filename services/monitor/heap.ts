// Where memory is plentiful V8 lets a heap grow fourfold between collections, which on a large grid
// is gigabytes of garbage. On a small heap, frequent collections would only delay alerts.
import { setFlagsFromString } from 'node:v8';

const SMALL_GRID_BUSES = 50_000;
const TIGHT_PERCENT = 25;
const USUAL_PERCENT = 300;
/** The garbage that even a small process may gather. */
const SPARE_BYTES = 384 * 1024 * 1024;

export function keepHeapTight(): void {
  setFlagsFromString(`--heap-growing-percent=${TIGHT_PERCENT}`);
}

/** For a process that is now known to hold this many buses. */
export function fitHeapTo(buses: number): void {
  if (buses < SMALL_GRID_BUSES) setFlagsFromString('--heap-growing-percent=0');
}

/** For a process of one role, which may hold much of a grid or none: the smaller it is, the more it may grow. */
export function fitHeapToMemory(): void {
  setInterval(() => {
    const spare = (100 * SPARE_BYTES) / process.memoryUsage.rss();
    const percent = Math.max(TIGHT_PERCENT, Math.min(USUAL_PERCENT, spare));
    setFlagsFromString(`--heap-growing-percent=${Math.round(percent)}`);
  }, 1000).unref();
}
