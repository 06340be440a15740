import { fit, NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { electricalBusesAt } from '../../topology/bus-branch/electrical-buses.js';
import { BUS_COUNT, busCount } from '../../topology/bus-branch/rows.js';

// Scratch by bus slot, shared so that a small region costs its own size and not the grid's.
let vertexOfSlot = new Int32Array(0);

/**
 * All that is installed in some whole regions, numbered in file order. Its edges are the lines,
 * then the switches. Unlike `busGraph` it keeps each line as an edge of its own, which cuts need; on
 * case9241pegase that costs 2.3 ms with the supply graph, against 1.0 ms.
 */
export class Scope {
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By switch. */
  readonly isBreaker: Uint8Array;
  /** These are by vertex. A plain bus is a busbar too. */
  readonly isPlain: Uint8Array;
  readonly isBusbar: Uint8Array;
  /** Whether any vertex is not a plain bus, or any edge not a line. */
  readonly isNodeBreaker: boolean;
  private counted: Int32Array | undefined;

  private constructor(
    readonly grid: Grid,
    /** The slot of each vertex. */
    readonly buses: number[],
    /** The slot of each edge. */
    readonly lines: number[],
    readonly switches: number[],
  ) {
    const index = (vertexOfSlot = fit(vertexOfSlot, grid.buses.ids.length));
    for (let v = 0; v < buses.length; v++) index[buses[v]] = v;
    this.from = new Int32Array(lines.length + switches.length);
    this.to = new Int32Array(lines.length + switches.length);
    for (let e = 0; e < this.from.length; e++) {
      const table = e < lines.length ? grid.lines : grid.switches;
      const slot = e < lines.length ? lines[e] : switches[e - lines.length];
      this.from[e] = index[table.bus(slot, 0)];
      this.to[e] = index[table.bus(slot, 1)];
    }
    this.isBreaker = new Uint8Array(switches.length);
    switches.forEach((slot, s) => {
      this.isBreaker[s] = +((grid.switches.text('switchType', slot) ?? 'breaker') === 'breaker');
    });
    this.isPlain = new Uint8Array(buses.length).fill(1);
    this.isBusbar = new Uint8Array(buses.length).fill(1);
    for (let v = 0; v < buses.length && grid.buses.notes.size > 0; v++) {
      const type = grid.buses.notes.get(buses[v])?.nodeType;
      if (type !== undefined) this.isPlain[v] = 0;
      if (type === 'node') this.isBusbar[v] = 0;
    }
    this.isNodeBreaker = switches.length > 0 || this.isBusbar.includes(0);
  }

  static whole(grid: Grid): Scope {
    return new Scope(grid, grid.buses.inOrder(), grid.lines.inOrder(), grid.switches.inOrder());
  }

  /** `buses` are the slots of whole regions. The list is sorted and kept. */
  static of(grid: Grid, buses: number[]): Scope {
    if (buses.length === grid.buses.count) return Scope.whole(grid);
    const [lines, switches] = [grid.lines, grid.switches].map((table) => {
      const { terminals } = table;
      const slots: number[] = [];
      for (const bus of buses) {
        for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
          if (terminals.isFromEnd(t)) slots.push(terminals.line(t));
        }
      }
      return table.sort(slots);
    });
    return new Scope(grid, grid.buses.sort(buses), lines, switches);
  }

  /** By vertex: how many of the buses that users count it stands for. */
  get busCounts(): Int32Array {
    if (this.counted) return this.counted;
    const { grid, buses } = this;
    const counted = (this.counted = new Int32Array(buses.length).fill(1));
    if (this.isNodeBreaker) {
      const electrical = electricalBusesAt(grid, buses);
      buses.forEach((node, v) => (counted[v] = +electrical.counts(node)));
    } else if (grid.buses.columns.has(BUS_COUNT)) {
      buses.forEach((bus, v) => (counted[v] = busCount(grid, bus)));
    }
    return counted;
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

  switchEdge(slot: number): number {
    return this.lines.length + rank(this.switches, this.grid.switches.order, slot);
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
