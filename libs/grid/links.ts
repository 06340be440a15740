import { Incidence } from '../graph/arrays/incidence.js';
import { fit, NONE } from '../graph/arrays/lists.js';
import type { Grid } from './grid.js';
import type { Table } from './table.js';

/** A grid's lines and switches under one numbering, for the searches that cross both. */
export class Links {
  readonly terminals = new Incidence();
  private ofLine = new Int32Array(0);
  private ofSwitch = new Int32Array(0);
  /** By link: a line's slot, or the complement of a switch's. */
  private rows = new Int32Array(0);
  private readonly free: number[] = [];
  private count = 0;

  constructor(private readonly grid: Grid) {}

  /** Enters the lines and switches of whole regions. */
  admit(buses: number[]): void {
    for (const table of [this.grid.lines, this.grid.switches]) {
      if (table.count === 0) continue;
      const { terminals } = table;
      for (const bus of buses) {
        for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
          if (terminals.isFromEnd(t)) this.add(table, terminals.line(t));
        }
      }
    }
  }

  add(table: Table, slot: number): number {
    const link = this.free.pop() ?? this.count++;
    const isLine = table === this.grid.lines;
    if (isLine) (this.ofLine = fit(this.ofLine, slot))[slot] = link;
    else (this.ofSwitch = fit(this.ofSwitch, slot))[slot] = link;
    (this.rows = fit(this.rows, link))[link] = isLine ? slot : ~slot;
    this.terminals.attach(2 * link, table.bus(slot, 0));
    this.terminals.attach(2 * link + 1, table.bus(slot, 1));
    return link;
  }

  remove(link: number): void {
    this.terminals.detach(2 * link);
    this.terminals.detach(2 * link + 1);
    this.free.push(link);
  }

  /** One of the links at a bus, or NONE. */
  anyAt(bus: number): number {
    const terminal = this.terminals.first(bus);
    return terminal === NONE ? NONE : this.terminals.line(terminal);
  }

  of(table: Table, slot: number): number {
    return table === this.grid.lines ? this.ofLine[slot] : this.ofSwitch[slot];
  }

  table(link: number): Table {
    return this.rows[link] < 0 ? this.grid.switches : this.grid.lines;
  }

  slot(link: number): number {
    const row = this.rows[link];
    return row < 0 ? ~row : row;
  }

  conducts(link: number, state?: number): boolean {
    const row = this.rows[link];
    return row < 0 ? this.grid.switchConducts(~row, state) : this.grid.conducts(row, state);
  }
}
