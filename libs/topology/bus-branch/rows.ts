// What the rows of the view hold, given the electrical buses.
import { NONE } from '../../graph/arrays/lists.js';
import type { Attributes } from '../../grid/attributes.js';
import { NETTED_MW, ownLoad } from '../../grid/bus-load.js';
import type { DcLink, Grid } from '../../grid/grid.js';
import {
  CLOSED,
  HAS_BUS_TYPE,
  IN_SERVICE,
  IS_NODE,
  NORMALLY_IN_SERVICE,
  numberIn,
  type Table,
} from '../../grid/table.js';
import type { ElectricalBuses } from './electrical-buses.js';

/** A column of the view's buses, which no file or event can set. */
export const BUS_COUNT = 'busCount';

/** How many of the buses that users count a bus stands for: 1, unless the grid is a view. */
export const busCount = (grid: Grid, bus: number): number => grid.buses.number(BUS_COUNT, bus, 1);

type Combine = 'sum' | 'highest' | 'lowest';

/** How the nodes of a bus combine. For any other number, the lead's comes first. */
const COMBINED = new Map<string, Combine>([
  ['loadMw', 'sum'],
  ['loadMvar', 'sum'],
  ['shuntMw', 'sum'],
  ['shuntMvar', 'sum'],
  ['minVm', 'highest'],
  ['maxVm', 'lowest'],
]);
const NO_ENDS = new Int32Array(0);
const BUS_TYPES: unknown[] = [undefined, 'pq', 'pv', 'reference'];

export interface Row {
  status: number;
  numbers: Map<string, number>;
  notes: Attributes | undefined;
}

export class Rows {
  constructor(
    private readonly source: Grid,
    private readonly buses: ElectricalBuses,
    private readonly state: number,
  ) {}

  bus(lead: number): Row {
    const table = this.source.buses;
    const nodes = this.buses.members(lead);
    const numbers = new Map<string, number>();
    table.columns.forEach((column, name) => {
      const value = combined(column, nodes, COMBINED.get(name));
      if (!Number.isNaN(value)) numbers.set(name, value);
    });
    const nettedMw = numbers.has('loadMw') ? this.nettedMw(nodes) : 0;
    if (nettedMw > 0) numbers.set(NETTED_MW, nettedMw);
    const counted = this.counted(nodes);
    if (counted !== 1) numbers.set(BUS_COUNT, counted);
    return { status: this.inState(table.status[lead]), numbers, notes: this.busNotes(nodes) };
  }

  /** Fills an empty table with what `bus` gives for each list of members, but a column at a time. */
  writeBuses(members: number[][], into: Table): void {
    const table = this.source.buses;
    for (const nodes of members) {
      const lead = nodes[0];
      const slot = into.insert(
        table.id(lead),
        this.inState(table.status[lead]),
        NO_ENDS,
        table.order[lead],
      );
      into.setNotes(slot, this.busNotes(nodes));
    }
    for (const [name, column] of table.columns) {
      const values = combinedColumn(column, members, COMBINED.get(name));
      if (values) into.columns.set(name, values);
    }
    const loadMw = into.column('loadMw');
    members.forEach((nodes, slot) => {
      const nettedMw = Number.isNaN(numberIn(loadMw, slot)) ? 0 : this.nettedMw(nodes);
      if (nettedMw > 0) into.setNumber(NETTED_MW, slot, nettedMw);
      const counted = this.counted(nodes);
      if (counted !== 1) into.setNumber(BUS_COUNT, slot, counted);
    });
  }

  equipment(table: Table, slot: number): Row {
    const numbers = new Map<string, number>();
    for (const [name, column] of table.columns) {
      if (slot < column.length && !Number.isNaN(column[slot])) numbers.set(name, column[slot]);
    }
    return { status: this.status(table, slot), numbers, notes: this.notes(table, slot) };
  }

  /** Equipment with an end on a dead stub is out. */
  status(table: Table, slot: number): number {
    let status = this.inState(table.status[slot]);
    for (let end = 0; end < table.arity; end++) {
      if (this.buses.lead[table.bus(slot, end)] === NONE) status &= ~IN_SERVICE;
    }
    return status;
  }

  notes(table: Table, slot: number): Attributes | undefined {
    const notes = table.notes.get(slot);
    if (table.kind === 'line') return withNote(notes, 'openEnd', this.openEnd(slot));
    const regulated = table.kind === 'generator' ? table.text('regulatedBus', slot) : undefined;
    return regulated ? withNote(notes, 'regulatedBus', this.busId(regulated)) : notes;
  }

  dcLink(link: DcLink): DcLink {
    const nodes = [link.from, link.to].map((id) => this.source.buses.find(id));
    const isolated = nodes.some((node) => node !== NONE && this.buses.lead[node] === NONE);
    const [from, to] = [this.busId(link.from), this.busId(link.to)];
    return { ...link, from, to, inService: link.inService && !isolated };
  }

  private busNotes(nodes: number[]): Attributes | undefined {
    const table = this.source.buses;
    let notes = table.notes.get(nodes[0]);
    if (table.traits[nodes[0]] & IS_NODE) notes = withNote(notes, 'nodeType', undefined);
    for (let i = 1; i < nodes.length; i++) {
      if (!(table.traits[nodes[i]] & HAS_BUS_TYPE)) continue;
      const busType = table.text('busType', nodes[i]);
      if (BUS_TYPES.indexOf(busType) > BUS_TYPES.indexOf(notes?.busType)) {
        notes = withNote(notes, 'busType', busType);
      }
    }
    return notes;
  }

  private counted(nodes: number[]): number {
    let counted = 0;
    for (let i = 0; i < nodes.length; i++) if (this.buses.counts(nodes[i])) counted++;
    return counted;
  }

  private nettedMw(nodes: number[]): number {
    if (nodes.length === 1) return 0;
    let [drawn, fed] = [0, 0];
    for (const node of nodes) {
      const mw = ownLoad(this.source, node);
      if (mw > 0) drawn += mw;
      else fed -= mw;
    }
    return Math.min(drawn, fed);
  }

  private busId(nodeId: string): string {
    const node = this.source.buses.find(nodeId);
    const home = node === NONE ? NONE : this.buses.home[node];
    return home === NONE ? nodeId : this.source.buses.id(home);
  }

  private openEnd(line: number): string | undefined {
    const { lines, buses } = this.source;
    const from = lines.bus(line, 0);
    const to = lines.bus(line, 1);
    let fromOpen = this.buses.lead[from] === NONE;
    let toOpen = this.buses.lead[to] === NONE;
    if ((lines.status[line] & this.state) === 0) {
      const stated = lines.text('openEnd', line);
      fromOpen ||= stated !== 'to';
      toOpen ||= stated !== 'from';
    }
    if (fromOpen === toOpen) return undefined;
    // A stub that is itself out of service takes the whole line with it, as a bus does.
    const open = fromOpen ? from : to;
    if (this.buses.lead[open] === NONE && !(buses.status[open] & this.state)) return undefined;
    return fromOpen ? 'from' : 'to';
  }

  private inState(status: number): number {
    if (this.state === IN_SERVICE) return status;
    return status & NORMALLY_IN_SERVICE ? CLOSED : 0;
  }
}

function combined(column: Float64Array, nodes: number[], combine: Combine | undefined): number {
  let value = NaN;
  for (let i = 0; i < nodes.length; i++) {
    const own = numberIn(column, nodes[i]);
    if (Number.isNaN(own)) continue;
    if (combine === undefined) return own;
    if (Number.isNaN(value)) value = own;
    else if (combine === 'sum') value += own;
    else value = combine === 'highest' ? Math.max(value, own) : Math.min(value, own);
  }
  return value;
}

/** Undefined if no bus has the number. */
function combinedColumn(column: Float64Array, members: number[][], combine: Combine | undefined) {
  const values = new Float64Array(members.length);
  let stated = false;
  for (let slot = 0; slot < values.length; slot++) {
    values[slot] = combined(column, members[slot], combine);
    stated ||= !Number.isNaN(values[slot]);
  }
  return stated ? values : undefined;
}

function withNote(notes: Attributes | undefined, name: string, value: string | undefined) {
  if (notes?.[name] === value) return notes;
  const changed = { ...notes, [name]: value };
  if (value === undefined) delete changed[name];
  return changed;
}
