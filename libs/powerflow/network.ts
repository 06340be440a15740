// One island as the solvers see it, in per unit, with MATPOWER's branch model.
// A *node* is a bus, or several joined by *ties* (lines without impedance). Nodes are numbered in
// the order of elimination. A bus's or line's *place* is its index in `buses` or `lines`, and
// line `l` has the ends `2l` (from) and `2l + 1` (to). One that is open at an end is a loop on the
// node from which it charges.
import { fit, NONE } from '../graph/arrays/lists.js';
import { factorPattern, type Pattern } from '../graph/sparse/ordering.js';
import { doubles, integers } from '../graph/arrays/slab.js';
import type { Grid } from '../grid/grid.js';
import { numberIn } from '../grid/table.js';
import {
  branchColumns,
  closedSideOf,
  foldOpenEnd,
  RADIANS,
  writeAdmittances,
  type BranchColumns,
} from './branch.js';
import { fixedAt, unitsAt } from './supply.js';
import { oppositeOf } from '../graph/arrays/ends.js';

/** Kinds of node. A dead one has been cut off by a contingency. */
export const PQ = 0;
export const PV = 1;
export const REFERENCE = 2;
export const DEAD = 3;
/** A reference that does not hold its own voltage. */
export const ANGLE = 4;

export { hasImpedance } from './branch.js';

/** By bus slot; valid only while a network is being built. */
let placeOfBus = new Int32Array(0);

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
  let last = 0;
  for (let k = 0; k < sorted.length; k++) if (sorted[k] > last) last = sorted[k];
  if (sorted.length < 64 || last > 8 * sorted.length) return sorted.sort();
  // Slots are distinct, and an island that has many of them is sorted faster by marking each.
  const present = new Uint8Array(last + 1);
  for (let k = 0; k < sorted.length; k++) present[sorted[k]] = 1;
  for (let slot = 0, k = 0; slot <= last; slot++) if (present[slot]) sorted[k++] = slot;
  return sorted;
}

export class Network {
  readonly baseMva: number;
  /** Slots, ascending. */
  readonly buses: Int32Array;
  readonly lines: Int32Array;
  /** Places of the ties. */
  readonly ties: number[] = [];
  /** By the place of each open-ended line: the open end's voltage ÷ the closed end's. */
  readonly openEnds = new Map<number, number>();
  /** Places of the buses that have generators in service. */
  readonly unitPlaces: number[] = [];
  readonly hasRemoteControl: boolean;
  readonly size: number;
  readonly pattern: Pattern;
  readonly nodeOfBus: Int32Array;
  readonly nodeOfEnd: Int32Array;

  /** By end: real and imaginary part of the admittance to its own voltage, then to the far one. */
  readonly endAdmittance: Float64Array;
  /** By line: 1 ÷ (x · tap), 0 for a tie or an open-ended line; and the shift in radians. */
  readonly susceptance: Float64Array;
  readonly shift: Float64Array;

  /** The admittance matrix, as complex pairs: its diagonal, and by rows one entry for each end. */
  readonly own: Float64Array;
  readonly mutual: Float64Array;
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  readonly entryOfEnd: Int32Array;

  /** By node: the P and Q of its DC links, less its load. */
  readonly fixed: Float64Array;
  /** `Dispatch` writes the rest. By node: its kind, its scheduled P and Q, and its set point. */
  readonly kind: Int32Array;
  readonly scheduled: Float64Array;
  readonly setPoint: Float64Array;
  /** Nodes, and if there are several, the angle that each holds against the first reference. */
  references: number[];
  heldAngles: Map<number, number> | undefined;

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
    placeOfBus = fit(placeOfBus, grid.buses.ids.length);
    for (let place = 0; place < buses.length; place++) placeOfBus[this.buses[place]] = place;
    const ends = (this.nodeOfEnd = integers(2 * lines.length));
    this.readLines();

    const nodes = (this.nodeOfBus = integers(buses.length));
    const size = (this.size = mergeTied(nodes, ends, this.ties));
    renumber(ends, nodes);
    const controls = this.findUnits();
    this.hasRemoteControl = controls.length > 0;
    const edges = this.hasRemoteControl ? Int32Array.from([...ends, ...controls]) : ends;
    this.pattern = factorPattern(size, edges);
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
    this.fixed = doubles(2 * size);
    this.readFixed();
    this.references = [this.nodeAt(reference)];
    this.kind[this.references[0]] = REFERENCE;
  }

  nodeAt(bus: number): number {
    return this.nodeOfBus[placeOf(this.buses, bus)];
  }

  /** The node of a generator's `regulatedBus`, or NONE if it names no bus of this island. */
  regulatedNode(unit: number): number {
    const id = this.grid.generators.notes.get(unit)?.regulatedBus as string | undefined;
    const place = id === undefined ? NONE : placeOf(this.buses, this.grid.buses.find(id));
    return place === NONE ? NONE : this.nodeOfBus[place];
  }

  readFixed(): void {
    const { grid, buses, nodeOfBus, fixed, baseMva } = this;
    const hasLinks = grid.attributes.dcLinks !== undefined;
    const loadMw = grid.buses.column('loadMw');
    const loadMvar = grid.buses.column('loadMvar');
    fixed.fill(0);
    for (let place = 0; place < buses.length; place++) {
      const bus = buses[place];
      let mw = -numberIn(loadMw, bus, 0);
      let mvar = -numberIn(loadMvar, bus, 0);
      if (hasLinks || grid.loads.terminals.first(bus) !== NONE) ({ mw, mvar } = fixedAt(grid, bus));
      fixed[2 * nodeOfBus[place]] += mw / baseMva;
      fixed[2 * nodeOfBus[place] + 1] += mvar / baseMva;
    }
  }

  /** Leaves the places of their buses in `nodeOfEnd`. */
  private readLines(): void {
    const { grid, lines, nodeOfEnd } = this;
    const columns = branchColumns(grid);
    for (let line = 0; line < lines.length; line++) {
      const closed = this.readLine(line, columns);
      for (let side = 0; side < 2; side++) {
        const bus = grid.lines.bus(lines[line], closed === NONE ? side : closed);
        nodeOfEnd[2 * line + side] = placeOfBus[bus];
      }
    }
  }

  /** Returns the side from which it charges if it is open-ended, or NONE. */
  private readLine(line: number, columns: BranchColumns): number {
    const { grid, endAdmittance } = this;
    const slot = this.lines[line];
    const susceptance = writeAdmittances(columns, slot, endAdmittance, 8 * line);
    const closed = closedSideOf(grid, slot);
    if (closed === NONE) {
      if (susceptance === 0) this.ties.push(line);
      this.susceptance[line] = susceptance;
      this.shift[line] = numberIn(columns.shiftDeg, slot, 0) * RADIANS;
    } else {
      const near = 2 * line + closed;
      const rise = foldOpenEnd(endAdmittance, 4 * near, 4 * oppositeOf(near), susceptance === 0);
      this.openEnds.set(line, rise);
    }
    return closed;
  }

  /** Returns the two nodes of each remote control in turn, since the Jacobian joins them. */
  private findUnits(): number[] {
    const controls: number[] = [];
    for (let place = 0; place < this.buses.length; place++) {
      const units = unitsAt(this.grid, this.buses[place]);
      if (units.length === 0) continue;
      this.unitPlaces.push(place);
      for (const unit of units) {
        const node = this.nodeOfBus[place];
        const target = this.regulatedNode(unit);
        if (target !== NONE && target !== node) controls.push(node, target);
      }
    }
    return controls;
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
    const { grid, buses, nodeOfBus, baseMva } = this;
    const shuntMw = grid.buses.column('shuntMw');
    const shuntMvar = grid.buses.column('shuntMvar');
    for (let place = 0; place < buses.length; place++) {
      own[2 * nodeOfBus[place]] += numberIn(shuntMw, buses[place], 0) / baseMva;
      own[2 * nodeOfBus[place] + 1] += numberIn(shuntMvar, buses[place], 0) / baseMva;
    }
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
