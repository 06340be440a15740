// What switches make of the nodes between them: which count as buses, and whose equipment is connected.
import { fit, NONE } from '../graph/arrays/lists.js';
import { cellOf, isNode, type Cell } from '../grid/cell.js';
import type { Grid } from '../grid/grid.js';
import { NORMALLY_IN_SERVICE, type Table } from '../grid/table.js';

// The marks of a node. A busbar section or plain bus has none.
/** A line that ends here is joined to no busbar. */
const LINES_OFF = 1;
/** A generator or load here is joined to no busbar and no line. */
const INJECTIONS_OFF = 2;
const PRESENT = LINES_OFF | INJECTIONS_OFF;
/** Those two as they normally are lie this many bits higher. */
const NORMAL_SHIFT = 2;
const UNCOUNTED = 16;
const NORMALLY_ON_BUSBAR = 32;
/** Its normal electrical bus has no busbar and is a mere end or junction, so the node that counts stands in for one. */
const STANDS_ALONE = 64;
/** Only within `admit`: its cell is still to be looked at. */
const WAITING = 128;

/** Writes a node's marks, which the caller brackets with whatever depends on them. */
export type Remark = (node: number, write: () => void) => void;

const unwatched: Remark = (_, write) => write();

export class Nodes {
  private marks = new Uint8Array(0);

  constructor(private readonly grid: Grid) {}

  /** For a grid as it stands. */
  static of(grid: Grid): Nodes {
    const nodes = new Nodes(grid);
    nodes.admit(grid.buses.inOrder());
    return nodes;
  }

  /** A busbar section or plain bus counts, and one node of each normal electrical bus that has neither. */
  counts(bus: number): boolean {
    return (this.marks[bus] & UNCOUNTED) === 0;
  }

  /** Whether switches have parted what a table has at a bus from the busbars: now, or normally. */
  isOff(table: Table, bus: number, normally = false): boolean {
    const mark = table.arity === 2 ? LINES_OFF : INJECTIONS_OFF;
    return (this.marks[bus] & (normally ? mark << NORMAL_SHIFT : mark)) !== 0;
  }

  /** Whether a line, generator or load is out, by its own status or by switches. */
  isOut(table: Table, slot: number): boolean {
    return !table.inService(slot) || this.isSwitchedOff(table, slot, false);
  }

  /** Out, and normally not. The legs of a three-winding transformer are one outage, that of the first. */
  isOutage(table: Table, slot: number): boolean {
    if (!this.isAbnormallyOut(table, slot)) return false;
    return !this.fellowLegs(table, slot).some(
      (leg) => table.order[leg] < table.order[slot] && this.isAbnormallyOut(table, leg),
    );
  }

  /** The other legs at the star point of a line that is one. */
  fellowLegs(table: Table, slot: number): number[] {
    const transformer = table.text('transformerId', slot);
    if (transformer === undefined || table.kind !== 'line') return [];
    return table
      .places(slot)
      .flatMap((bus) => (isNode(this.grid, bus) ? table.at(bus) : []))
      .filter((leg) => leg !== slot && table.text('transformerId', leg) === transformer);
  }

  /** Marks whole regions. */
  admit(buses: number[]): void {
    this.marks = fit(this.marks, this.grid.buses.ids.length);
    for (const bus of buses) this.marks[bus] = 0;
    if (this.grid.buses.notes.size === 0) return;
    const { marks } = this;
    const nodes = buses.filter((bus) => isNode(this.grid, bus));
    for (const node of nodes) marks[node] = WAITING;
    const abnormal: number[] = [];
    for (const node of nodes) {
      if (!(marks[node] & WAITING)) continue;
      const cell = this.markNormal(node, unwatched);
      if (!cell.isNormal) for (const member of cell.nodes) abnormal.push(member);
      else if (!cell.onBusbar) this.markPresent(cell, unwatched);
    }
    for (const node of abnormal) marks[node] |= WAITING;
    for (const node of abnormal) if (marks[node] & WAITING) this.switched(node, unwatched);
  }

  /** After something was added or removed at these buses, or their type changed. */
  reshape(buses: number[], remark: Remark): void {
    const done = new Set<number>();
    for (const bus of buses) {
      if (done.has(bus)) continue;
      if (!isNode(this.grid, bus)) {
        this.write(bus, 0, remark);
        continue;
      }
      for (const node of this.markNormal(bus, remark).nodes) done.add(node);
    }
    for (const node of done)
      for (const other of this.switched(node, remark)) if (other !== node) done.delete(other);
  }

  /** After a switch at this bus opened or closed. Returns the nodes that it looked at. */
  switched(bus: number, remark: Remark): number[] {
    if (!isNode(this.grid, bus)) return [];
    const cell = cellOf(this.grid, bus);
    this.markPresent(cell, remark);
    return cell.nodes;
  }

  private markPresent(cell: Cell, remark: Remark): void {
    const [lines, injections] = cell.onBusbar ? [0, 0] : this.terminalsIn(cell);
    const hasStandIn = cell.nodes.some(
      (node) => (this.marks[node] & (STANDS_ALONE | UNCOUNTED)) === STANDS_ALONE,
    );
    for (const node of cell.nodes) {
      const marks = this.marks[node];
      const isJoined = cell.onBusbar || (hasStandIn && marks & STANDS_ALONE);
      const off = isJoined
        ? 0
        : offMarks(lines, injections) | (marks & NORMALLY_ON_BUSBAR ? LINES_OFF : 0);
      this.write(node, (marks & ~(PRESENT | WAITING)) | off, remark);
    }
  }

  /** Marks a node's cell as it normally is, and returns it. */
  private markNormal(bus: number, remark: Remark): Cell {
    const cell = cellOf(this.grid, bus, NORMALLY_IN_SERVICE);
    const [lines, injections] = cell.onBusbar ? [0, 0] : this.terminalsIn(cell);
    const isJunction = lines + injections === 2 || (lines + injections < 2 && !cell.hasOpenSwitch);
    const shape = cell.onBusbar ? NORMALLY_ON_BUSBAR : isJunction ? STANDS_ALONE : 0;
    const off = cell.onBusbar || isJunction ? 0 : offMarks(lines, injections);
    const counted = cell.onBusbar ? NONE : this.representative(cell);
    for (const node of cell.nodes) {
      const normal = shape | (off << NORMAL_SHIFT) | (node === counted ? 0 : UNCOUNTED);
      this.write(node, normal | (this.marks[node] & PRESENT), remark);
    }
    return cell;
  }

  private isAbnormallyOut(table: Table, slot: number): boolean {
    return (
      this.isOut(table, slot) &&
      table.normallyInService(slot) &&
      !this.isSwitchedOff(table, slot, true)
    );
  }

  private isSwitchedOff(table: Table, slot: number, normally: boolean): boolean {
    return (
      this.isOff(table, table.bus(slot), normally) ||
      (table.arity === 2 && this.isOff(table, table.bus(slot, 1), normally))
    );
  }

  private write(node: number, marks: number, remark: Remark): void {
    if (remark === unwatched) this.marks[node] = marks;
    else if (this.marks[node] !== marks) remark(node, () => (this.marks[node] = marks));
  }

  private terminalsIn({ nodes }: Cell): [lines: number, injections: number] {
    const { lines, generators, loads } = this.grid;
    const count = ({ terminals }: Table) => {
      let found = 0;
      for (const node of nodes)
        for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) found++;
      return found;
    };
    return [count(lines), count(generators) + count(loads)];
  }

  /** The first node with a line, or failing that with other equipment, so that it is no dead stub. */
  private representative({ nodes }: Cell): number {
    const { buses, lines, generators, loads } = this.grid;
    buses.sort(nodes);
    const firstWith = ({ terminals }: Table) =>
      nodes.find((node) => terminals.first(node) !== NONE);
    return firstWith(lines) ?? firstWith(generators) ?? firstWith(loads) ?? nodes[0];
  }
}

/** For an electrical bus without a busbar. */
function offMarks(lines: number, injections: number): number {
  return (lines + injections < 2 ? LINES_OFF : 0) | (lines === 0 ? INJECTIONS_OFF : 0);
}
