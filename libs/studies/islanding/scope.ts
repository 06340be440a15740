import { fit, NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';

// Scratch by bus slot, shared so that a small region costs its own size and not the grid's.
let vertexOfSlot = new Int32Array(0);

/** All that is installed in some whole regions, numbered as vertices and edges in file order. */
export class Scope {
  readonly from: Int32Array;
  readonly to: Int32Array;

  private constructor(
    readonly grid: Grid,
    /** The slot of each vertex. */
    readonly buses: number[],
    /** The slot of each edge. */
    readonly lines: number[],
  ) {
    const index = (vertexOfSlot = fit(vertexOfSlot, grid.buses.ids.length));
    for (let v = 0; v < buses.length; v++) index[buses[v]] = v;
    this.from = new Int32Array(lines.length);
    this.to = new Int32Array(lines.length);
    for (let e = 0; e < lines.length; e++) {
      this.from[e] = index[grid.lines.bus(lines[e], 0)];
      this.to[e] = index[grid.lines.bus(lines[e], 1)];
    }
  }

  static whole(grid: Grid): Scope {
    return new Scope(grid, grid.buses.inOrder(), grid.lines.inOrder());
  }

  /** `buses` are the slots of whole regions. The list is sorted and kept. */
  static of(grid: Grid, buses: number[]): Scope {
    if (buses.length === grid.buses.count) return Scope.whole(grid);
    const { terminals } = grid.lines;
    const lines: number[] = [];
    for (const bus of buses) {
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        if (terminals.isFromEnd(t)) lines.push(terminals.line(t));
      }
    }
    return new Scope(grid, grid.buses.sort(buses), grid.lines.sort(lines));
  }

  busId(vertex: number): string {
    return this.grid.buses.id(this.buses[vertex]);
  }

  lineId(edge: number): string {
    return this.grid.lines.id(this.lines[edge]);
  }

  /** The vertex of a bus slot, or NONE if it lies outside. */
  vertex(bus: number): number {
    return rank(this.buses, this.grid.buses.order, bus);
  }

  edge(line: number): number {
    return rank(this.lines, this.grid.lines.order, line);
  }
}

function rank(slots: number[], order: Float64Array, slot: number): number {
  let low = 0;
  for (let high = slots.length; low < high;) {
    const middle = (low + high) >> 1;
    if (order[slots[middle]] < order[slot]) low = middle + 1;
    else high = middle;
  }
  return slots[low] === slot ? low : NONE;
}
