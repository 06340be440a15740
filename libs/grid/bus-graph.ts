import type { Adjacency } from '../graph/arrays/adjacency.js';
import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from './grid.js';
import { IN_SERVICE } from './table.js';

/** A whole grid as the kernels take it. Vertices are numbered in file order. */
export interface BusGraph extends Adjacency {
  /** Each vertex's bus slot. */
  readonly slots: Int32Array;
}

/** The buses and lines that have the status bit. Parallel lines make one link, and loops none. */
export function busGraph(grid: Grid, state: number = IN_SERVICE): BusGraph {
  const slots = slotsInOrder(grid, state);
  const count = slots.length;
  const vertexOf = new Int32Array(grid.buses.ids.length);
  for (let v = 0; v < count; v++) vertexOf[slots[v]] = v;

  const { terminals } = grid.lines;
  const offsets = new Int32Array(count + 1);
  const targets = new Int32Array(2 * grid.lines.count);
  const linkedTo = new Int32Array(count).fill(NONE);
  for (let v = 0, arcs = 0; v < count; v++) {
    linkedTo[v] = v;
    for (let t = terminals.first(slots[v]); t !== NONE; t = terminals.next(t)) {
      const w = vertexOf[terminals.farBus(t)];
      if (linkedTo[w] === v || !grid.conducts(terminals.line(t), state)) continue;
      linkedTo[w] = v;
      targets[arcs++] = w;
    }
    offsets[v + 1] = arcs;
  }
  return { count, offsets, targets, slots };
}

function slotsInOrder({ buses }: Grid, state: number): Int32Array {
  const { status, order } = buses;
  const found = new Int32Array(buses.count);
  let count = 0;
  let sorted = true;
  for (let slot = 0; slot < buses.ids.length; slot++) {
    if ((status[slot] & state) === 0) continue;
    if (count > 0 && order[slot] < order[found[count - 1]]) sorted = false;
    found[count++] = slot;
  }
  const slots = found.subarray(0, count);
  return sorted ? slots : slots.sort((a, b) => order[a] - order[b]);
}
