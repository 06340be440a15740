import { Incidence } from '../graph/arrays/incidence.js';
import { fit, NONE } from '../graph/arrays/lists.js';
import { attributeRules, type Attributes, type ElementKind } from './attributes.js';
import { IdIndex } from './id-index.js';

/** Bits of an element's status. */
export const IN_SERVICE = 1;
export const NORMALLY_IN_SERVICE = 2;
/** In service, as it normally is. */
export const CLOSED = IN_SERVICE | NORMALLY_IN_SERVICE;

/** Bits of a bus's `traits`: its `nodeType`, and whether it states a `busType`. */
export const IS_NODE = 1;
export const IS_BUSBAR = 2;
export const HAS_BUS_TYPE = 4;

function traitsOf({ nodeType, busType }: Attributes): number {
  const type = nodeType === 'node' ? IS_NODE : nodeType === 'busbar' ? IS_BUSBAR : 0;
  return type | (busType === undefined ? 0 : HAS_BUS_TYPE);
}

const TERMINALS = { bus: 0, line: 2, generator: 1, load: 1, switch: 2 };

const NO_NUMBERS = new Float64Array(0);

/** As `Table.number`, for a loop that has looked its column up beforehand. */
export function numberIn(column: Float64Array, slot: number, absent = NaN): number {
  const value = slot < column.length ? column[slot] : NaN;
  return Number.isNaN(value) ? absent : value;
}

/** Told of each slot that changes, so that a checkpoint can write only those. */
export interface TableWatcher {
  statusChanged(slot: number): void;
  rowChanged(slot: number): void;
  numberChanged(slot: number, name: string): void;
}

/**
 * The elements of one kind, by column. A *slot* is a row's place in this table and means nothing
 * outside it; its *order* is its place in the file or, later, among the additions, and is the same
 * in every copy of the grid. Until a row is removed, slots are dense and in order.
 */
export class Table {
  /** By slot; undefined where a row was removed. */
  readonly ids: (string | undefined)[] = [];
  order = new Float64Array(0);
  status = new Uint8Array(0);
  /** Terminals per row: 2 for lines and switches, 1 for generators and loads. */
  readonly arity: number;
  readonly terminals = new Incidence();
  /** Numeric attributes, NaN where absent. A column may be shorter than the table. */
  readonly columns = new Map<string, Float64Array>();
  /** Text and free-form attributes, by slot. */
  readonly notes = new Map<number, Attributes>();
  /** By slot, for buses: what a walk through substations would otherwise look up in `notes`. */
  traits = new Uint8Array(0);
  /** Rows whose own status is out of service. */
  out = 0;
  /** Of those, the ones that are normally in service. */
  outages = 0;
  nextOrder = 0;
  watcher: TableWatcher | undefined;

  private slots = new IdIndex();
  private readonly freeSlots: number[] = [];
  private changedAtMs = new Float64Array(0);
  /** Slots by `aliasId`, built when first needed. NONE where several share one. */
  private aliases: Map<string, number> | undefined;
  private readonly numeric: Set<string>;

  constructor(readonly kind: ElementKind) {
    this.arity = TERMINALS[kind];
    const rules = Object.entries(attributeRules[kind]);
    this.numeric = new Set(rules.filter(([, r]) => r.type === 'number').map(([name]) => name));
  }

  get count(): number {
    return this.slots.size;
  }

  /** The slot of an id, or NONE. */
  find(id: string): number {
    return this.slots.get(id);
  }

  /** As `find`, for an id that a user gave, which may be an alias. */
  resolve(id: string): number {
    const slot = this.find(id);
    if (slot !== NONE || !('aliasId' in attributeRules[this.kind])) return slot;
    if (this.aliases === undefined) {
      this.aliases = new Map();
      for (const [row, { aliasId }] of this.notes) {
        if (typeof aliasId === 'string')
          this.aliases.set(aliasId, this.aliases.has(aliasId) ? NONE : row);
      }
    }
    return this.aliases.get(id) ?? NONE;
  }

  id(slot: number): string {
    return this.ids[slot]!;
  }

  /** The slot of the bus at a row's end: 0 is `from` (or a generator's bus), 1 is `to`. */
  bus(slot: number, end = 0): number {
    return this.terminals.bus(slot * this.arity + end);
  }

  /** The rows that hang on a bus, in order. */
  at(bus: number): number[] {
    const { terminals, arity } = this;
    if (terminals.first(bus) === NONE) return [];
    const slots = new Set<number>();
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t))
      slots.add(Math.floor(t / arity));
    return this.sort([...slots]);
  }

  /** The slots of the buses at which a row lies: a line's two, a generator's one, or a bus itself. */
  places(slot: number): number[] {
    if (this.arity === 0) return [slot];
    return this.arity === 1 ? [this.bus(slot)] : [this.bus(slot, 0), this.bus(slot, 1)];
  }

  name(slot: number): string | undefined {
    return this.notes.get(slot)?.name as string | undefined;
  }

  /** A text attribute, unless it is absent or empty. */
  text(name: string, slot: number): string | undefined {
    const value = this.notes.get(slot)?.[name];
    return typeof value === 'string' && value !== '' ? value : undefined;
  }

  flag(name: string, slot: number, absent = false): boolean {
    const value = this.notes.get(slot)?.[name];
    return typeof value === 'boolean' ? value : absent;
  }

  inService(slot: number): boolean {
    return (this.status[slot] & IN_SERVICE) !== 0;
  }

  isOutage(slot: number): boolean {
    return this.status[slot] === NORMALLY_IN_SERVICE;
  }

  normallyInService(slot: number): boolean {
    return (this.status[slot] & NORMALLY_IN_SERVICE) !== 0;
  }

  /** An outage, or a normally open element that is in service. */
  isAbnormal(slot: number): boolean {
    return this.inService(slot) !== this.normallyInService(slot);
  }

  hasAbnormal(): boolean {
    return this.status.includes(IN_SERVICE) || this.status.includes(NORMALLY_IN_SERVICE);
  }

  /** A numeric attribute, or `absent`. */
  number(name: string, slot: number, absent = NaN): number {
    const column = this.columns.get(name);
    const value = column !== undefined && slot < column.length ? column[slot] : NaN;
    return Number.isNaN(value) ? absent : value;
  }

  /** For `numberIn`, until the table next changes. */
  column(name: string): Float64Array {
    return this.columns.get(name) ?? NO_NUMBERS;
  }

  /** As a file holds them. An element out of its normal state says what that is. */
  attributes(slot: number): Attributes {
    const attributes = this.ownAttributes(slot);
    if (this.isAbnormal(slot)) attributes.normallyInService = this.normallyInService(slot);
    return attributes;
  }

  ownAttributes(slot: number): Attributes {
    const attributes: Attributes = { ...this.notes.get(slot) };
    for (const [name, column] of this.columns) {
      if (slot < column.length && !Number.isNaN(column[slot])) attributes[name] = column[slot];
    }
    return attributes;
  }

  /** The time of the last dated status change, or NaN. */
  changedAt(slot: number): number {
    return slot < this.changedAtMs.length ? this.changedAtMs[slot] : NaN;
  }

  /** Every slot in use, in order. */
  inOrder(): number[] {
    const { ids } = this;
    const slots = new Array<number>(this.count);
    for (let slot = 0, at = 0; slot < ids.length; slot++) {
      if (ids[slot] !== undefined) slots[at++] = slot;
    }
    return this.sort(slots);
  }

  sort(slots: number[]): number[] {
    const { order } = this;
    let sorted = 1;
    while (sorted < slots.length && order[slots[sorted - 1]] <= order[slots[sorted]]) sorted++;
    return sorted < slots.length ? slots.sort((a, b) => order[a] - order[b]) : slots;
  }

  /** Adds a row without checks. `buses` holds the slot of the bus at each terminal. */
  insert(id: string, status: number, buses: ArrayLike<number>, order = this.nextOrder): number {
    const slot = this.freeSlots.pop() ?? this.ids.length;
    this.insertAt(slot, id, status, buses, order);
    return slot;
  }

  /** As `insert`, for a restore that must keep its slots; those ascend. */
  insertAt(
    slot: number,
    id: string,
    status: number,
    buses: ArrayLike<number>,
    order: number,
  ): void {
    while (this.ids.length < slot) this.freeSlots.push(this.ids.push(undefined) - 1);
    if (slot >= this.order.length) {
      this.order = fit(this.order, slot);
      this.status = fit(this.status, slot);
      if (this.arity === 0) this.traits = fit(this.traits, slot);
    }
    this.ids[slot] = id;
    this.slots.add(id, slot);
    this.order[slot] = order;
    this.nextOrder = Math.max(this.nextOrder, order + 1);
    this.status[slot] = status;
    this.addToCounts(slot, 1);
    for (let end = 0; end < this.arity; end++) {
      this.terminals.attach(slot * this.arity + end, buses[end]);
    }
    this.watcher?.rowChanged(slot);
  }

  /** Fills an empty table with another's equipment in the same slots, on other buses and without notes. */
  copyRows(from: Table, statusOf: (slot: number) => number, busOf: (bus: number) => number): void {
    const { ids, arity, terminals } = this;
    this.slots = from.slots.copy();
    this.order = from.order.slice();
    this.status = new Uint8Array(from.order.length);
    this.nextOrder = from.nextOrder;
    for (let slot = 0; slot < from.ids.length; slot++) {
      ids.push(from.ids[slot]);
      if (ids[slot] === undefined) {
        this.freeSlots.push(slot);
        continue;
      }
      this.status[slot] = statusOf(slot);
      this.addToCounts(slot, 1);
      for (let t = slot * arity; t < (slot + 1) * arity; t++) {
        terminals.attach(t, busOf(from.terminals.bus(t)));
      }
    }
    for (const [name, column] of from.columns) this.columns.set(name, column.slice());
  }

  remove(slot: number): void {
    this.addToCounts(slot, -1);
    for (let end = 0; end < this.arity; end++) this.terminals.detach(slot * this.arity + end);
    this.clearAttributes(slot);
    if (slot < this.changedAtMs.length) this.changedAtMs[slot] = NaN;
    this.slots.delete(this.id(slot));
    this.ids[slot] = undefined;
    this.status[slot] = 0;
    this.freeSlots.push(slot);
    this.watcher?.rowChanged(slot);
  }

  clearAttributes(slot: number): void {
    for (const column of this.columns.values()) if (slot < column.length) column[slot] = NaN;
    this.setNotes(slot, undefined);
  }

  /** Replaces a row's text and free-form attributes, which are never changed in place. */
  setNotes(slot: number, notes: Attributes | undefined): void {
    if (this.aliases && notes?.aliasId !== this.notes.get(slot)?.aliasId) this.aliases = undefined;
    if (this.arity === 0) this.traits[slot] = notes ? traitsOf(notes) : 0;
    if (notes) this.notes.set(slot, notes);
    else this.notes.delete(slot);
  }

  dropNote(name: string, slot: number): void {
    const notes = this.notes.get(slot);
    if (notes?.[name] === undefined) return;
    const rest = Object.entries(notes).filter(([other]) => other !== name);
    this.setNotes(slot, rest.length > 0 ? Object.fromEntries(rest) : undefined);
    this.watcher?.rowChanged(slot);
  }

  setInService(slot: number, inService: boolean): void {
    const normally = this.status[slot] & NORMALLY_IN_SERVICE;
    this.writeStatus(slot, normally | (inService ? IN_SERVICE : 0));
    this.watcher?.statusChanged(slot);
  }

  /** This does not tell the watcher. Use it through `temporarily`. */
  writeStatus(slot: number, status: number): void {
    this.addToCounts(slot, -1);
    this.status[slot] = status;
    this.addToCounts(slot, 1);
  }

  setChangedAt(slot: number, timeMs: number): void {
    this.changedAtMs = fit(this.changedAtMs, slot, NaN);
    this.changedAtMs[slot] = timeMs;
    this.watcher?.statusChanged(slot);
  }

  setNumber(name: string, slot: number, value: number): void {
    let column = this.columns.get(name);
    if (column === undefined || slot >= column.length) {
      column = fit(column ?? new Float64Array(0), slot, NaN);
      this.columns.set(name, column);
    }
    column[slot] = value;
  }

  /** Sets attributes without checks; undefined and null ones are passed over. */
  assign(slot: number, attributes: Attributes): void {
    let notes: Attributes | undefined;
    for (const name in attributes) {
      const value = attributes[name];
      if (value === undefined || value === null) continue;
      if (this.numeric.has(name)) this.setNumber(name, slot, value as number);
      else if (name === '__proto__') notes = { ...(notes ?? this.notes.get(slot)), [name]: value };
      else (notes ??= { ...this.notes.get(slot) })[name] = value;
    }
    if (notes) this.setNotes(slot, notes);
    this.watcher?.rowChanged(slot);
  }

  private addToCounts(slot: number, sign: number): void {
    if (!this.inService(slot)) this.out += sign;
    if (this.isOutage(slot)) this.outages += sign;
  }
}
