// One island as the solvers see it, in per unit, with MATPOWER's branch model.
// A *node* is a bus, or several joined by *ties* (lines without impedance). Nodes are numbered in
// the order of elimination. A bus's or line's *place* is its index in `buses` or `lines`, and
// line `l` has the ends `2l` (from) and `2l + 1` (to).
import { fit, NONE } from '../graph/arrays/lists.js';
import { factorPattern, type Pattern } from '../graph/sparse/ordering.js';
import { doubles, integers } from '../graph/arrays/slab.js';
import type { Grid } from '../grid/grid.js';
import { scheduledAt, setPointAt } from './supply.js';
import { oppositeOf } from '../graph/arrays/ends.js';

/** Kinds of node. A dead one has been cut off by a contingency. */
export const PQ = 0;
export const PV = 1;
export const REFERENCE = 2;
export const DEAD = 3;

export const RADIANS = Math.PI / 180;

/** Below this impedance, rounding alone would exceed the tolerance of the solve. */
const TIE_IMPEDANCE = 2e-7;
/** Stands in for no impedance in a transformer, whose ends cannot be merged. */
const IDEAL_REACTANCE = 1e-6;

/** By bus slot; valid only while a network is being built. */
let placeOfBus = new Int32Array(0);

export function hasImpedance({ lines }: Grid, line: number): boolean {
  return !Number.isNaN(lines.number('x', line, lines.number('r', line)));
}

/** The index of a slot in `buses` or `lines`, or NONE. */
export function placeOf(slots: Int32Array, slot: number): number {
  let low = 0;
  let high = slots.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (slots[middle] < slot) low = middle + 1;
    else high = middle;
  }
  return slots[low] === slot ? low : NONE;
}

function ascending(slots: ArrayLike<number>): Int32Array {
  const sorted = integers(slots.length);
  sorted.set(slots);
  return sorted.sort();
}

export class Network {
  readonly baseMva: number;
  /** Slots, ascending. */
  readonly buses: Int32Array;
  readonly lines: Int32Array;
  /** Places of the ties. */
  readonly ties: number[] = [];
  readonly size: number;
  readonly pattern: Pattern;
  readonly nodeOfBus: Int32Array;
  readonly nodeOfEnd: Int32Array;

  /** By end: real and imaginary part of the admittance to its own voltage, then to the far one. */
  readonly endAdmittance: Float64Array;
  /** By line: 1 ÷ (x · tap), 0 for a tie; the shift in radians; the rating, NaN if there is none. */
  readonly susceptance: Float64Array;
  readonly shift: Float64Array;
  readonly rating: Float64Array;

  /** The admittance matrix, as complex pairs: its diagonal, and by rows one entry for each end. */
  readonly own: Float64Array;
  readonly mutual: Float64Array;
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  readonly entryOfEnd: Int32Array;

  /** By node: its kind, its scheduled P and Q, and the voltage that it holds. */
  readonly kind: Int32Array;
  readonly scheduled: Float64Array;
  readonly setPoint: Float64Array;

  constructor(
    readonly grid: Grid,
    buses: ArrayLike<number>,
    lines: ArrayLike<number>,
    /** The slot of the reference bus. */
    readonly reference: number,
  ) {
    this.baseMva = grid.attributes.baseMva ?? 100;
    this.buses = ascending(buses);
    this.lines = ascending(lines);
    this.endAdmittance = doubles(8 * lines.length);
    this.susceptance = doubles(lines.length);
    this.shift = doubles(lines.length);
    this.rating = doubles(lines.length);
    placeOfBus = fit(placeOfBus, grid.buses.ids.length);
    for (let place = 0; place < buses.length; place++) placeOfBus[this.buses[place]] = place;
    const ends = (this.nodeOfEnd = integers(2 * lines.length));
    for (let line = 0; line < lines.length; line++) {
      this.readLine(line);
      ends[2 * line] = placeOfBus[grid.lines.bus(this.lines[line], 0)];
      ends[2 * line + 1] = placeOfBus[grid.lines.bus(this.lines[line], 1)];
    }

    const nodes = (this.nodeOfBus = integers(buses.length));
    const size = (this.size = mergeTied(nodes, ends, this.ties));
    renumber(ends, nodes);
    this.pattern = factorPattern(size, ends);
    renumber(ends, this.pattern.rank);
    renumber(nodes, this.pattern.rank);

    this.own = doubles(2 * size);
    this.mutual = doubles(2 * ends.length);
    this.start = integers(size + 1);
    this.neighbour = integers(ends.length);
    this.entryOfEnd = integers(ends.length);
    this.assemble();

    this.kind = integers(size);
    this.scheduled = doubles(2 * size);
    this.setPoint = doubles(size);
    for (let place = 0; place < buses.length; place++) this.readBus(place);
  }

  nodeAt(bus: number): number {
    return this.nodeOfBus[placeOf(this.buses, bus)];
  }

  private readLine(line: number): void {
    const { lines } = this.grid;
    const slot = this.lines[line];
    const r = lines.number('r', slot, 0);
    let x = lines.number('x', slot, 0);
    const charging = lines.number('b', slot, 0) / 2;
    const tap = lines.number('tap', slot, 1) || 1;
    const shift = (this.shift[line] = lines.number('shiftDeg', slot, 0) * RADIANS);
    this.rating[line] = lines.number('ratingMva', slot) / this.baseMva || NaN;
    const y = this.endAdmittance;
    const at = 8 * line;
    if (r * r + x * x < TIE_IMPEDANCE ** 2) {
      if (tap === 1 && shift === 0) {
        this.ties.push(line);
        y[at + 1] = y[at + 5] = charging;
        return;
      }
      x = IDEAL_REACTANCE;
    }
    // The DC model has no place for a pure resistance, which stands in for the reactance.
    this.susceptance[line] = 1 / ((x || r) * tap);
    const g = r / (r * r + x * x);
    const b = -x / (r * r + x * x);
    const cos = Math.cos(shift) / tap;
    const sin = Math.sin(shift) / tap;
    y[at] = g / (tap * tap);
    y[at + 1] = (b + charging) / (tap * tap);
    y[at + 2] = b * sin - g * cos;
    y[at + 3] = -b * cos - g * sin;
    y[at + 4] = g;
    y[at + 5] = b + charging;
    y[at + 6] = -b * sin - g * cos;
    y[at + 7] = g * sin - b * cos;
  }

  private assemble(): void {
    const { nodeOfEnd, start, own, mutual, endAdmittance } = this;
    for (let end = 0; end < nodeOfEnd.length; end++) start[nodeOfEnd[end]]++;
    for (let node = 0; node < this.size; node++) start[node + 1] += start[node];
    for (let end = 0; end < nodeOfEnd.length; end++) {
      const node = nodeOfEnd[end];
      const entry = (this.entryOfEnd[end] = --start[node]);
      this.neighbour[entry] = nodeOfEnd[oppositeOf(end)];
      own[2 * node] += endAdmittance[4 * end];
      own[2 * node + 1] += endAdmittance[4 * end + 1];
      mutual[2 * entry] = endAdmittance[4 * end + 2];
      mutual[2 * entry + 1] = endAdmittance[4 * end + 3];
    }
  }

  private readBus(place: number): void {
    const { grid, baseMva, kind } = this;
    const bus = this.buses[place];
    const node = this.nodeOfBus[place];
    this.own[2 * node] += grid.buses.number('shuntMw', bus, 0) / baseMva;
    this.own[2 * node + 1] += grid.buses.number('shuntMvar', bus, 0) / baseMva;
    const { mw, mvar } = scheduledAt(grid, bus);
    this.scheduled[2 * node] += mw / baseMva;
    this.scheduled[2 * node + 1] += mvar / baseMva;
    const isReference = bus === this.reference;
    const vm = setPointAt(grid, bus, isReference);
    if (Number.isNaN(vm) || kind[node] === REFERENCE) return;
    // Tied buses may disagree. The highest wins, so that the order of slots cannot matter.
    this.setPoint[node] = isReference ? vm : Math.max(vm, this.setPoint[node]);
    kind[node] = isReference ? REFERENCE : PV;
  }
}

function renumber(items: Int32Array, numbers: Int32Array): void {
  for (let i = 0; i < items.length; i++) items[i] = numbers[items[i]];
}

/** Gives tied buses one number in `group`, and returns how many numbers there are. */
function mergeTied(group: Int32Array, ends: Int32Array, ties: number[]): number {
  for (let place = 0; place < group.length; place++) group[place] = place;
  const root = (place: number) => {
    while (group[place] !== place) place = group[place] = group[group[place]];
    return place;
  };
  for (const line of ties) {
    const [a, b] = [root(ends[2 * line]), root(ends[2 * line + 1])];
    group[Math.max(a, b)] = Math.min(a, b);
  }
  // A parent comes before its children, so it already has its number.
  let count = 0;
  for (let place = 0; place < group.length; place++) {
    group[place] = group[place] === place ? count++ : group[group[place]];
  }
  return count;
}
