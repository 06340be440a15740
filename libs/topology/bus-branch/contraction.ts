import { isDeepStrictEqual } from 'node:util';
import { fit, NONE } from '../../graph/arrays/lists.js';
import type { Change } from '../../grid/change.js';
import { Grid, type GridAttributes } from '../../grid/grid.js';
import { IN_SERVICE, type Table } from '../../grid/table.js';
import type { BusBranch } from './bus-branch.js';
import { ElectricalBuses } from './electrical-buses.js';
import { Rows } from './rows.js';
import { ViewWriter, type ViewListener } from './view-writer.js';

const CARRIED = ['lines', 'generators', 'loads'] as const;

/** By the grid that each has made. */
export const contractions = new WeakMap<Grid, Contraction>();

export interface ContractionListener extends ViewListener {
  attributesChanged(): void;
}

/** The electrical buses of a node-breaker grid, kept current one switchyard at a time. */
export class Contraction implements BusBranch {
  readonly grid = new Grid();
  private readonly buses: ElectricalBuses;
  private readonly rows: Rows;
  private readonly writer: ViewWriter;
  /** By lead: its slot in the view. NONE at any other node. */
  private slots = new Int32Array(0);
  /** By a node's id: the ids of the generators that hold its voltage, or once did. */
  private readonly regulators = new Map<string, Set<string>>();

  constructor(
    readonly source: Grid,
    state: number = IN_SERVICE,
    private readonly listener?: ContractionListener,
  ) {
    this.buses = new ElectricalBuses(source, state);
    this.rows = new Rows(source, this.buses, state);
    this.writer = new ViewWriter(this.grid, listener);
    contractions.set(this.grid, this);
    this.findConverters();
    this.copyBuses(this.buses.labelAll());
    for (const name of CARRIED) this.copyEquipment(source[name], this.grid[name]);
    for (const unit of source.generators.ids.keys()) this.noteRegulator(unit);
    this.grid.attributes = this.attributes();
  }

  busOf(node: number): number {
    const lead = this.buses.lead[node];
    return lead === NONE ? NONE : this.slots[lead];
  }

  nodesOf(bus: number): number[] {
    const { buses } = this.source;
    return buses.sort(this.buses.members(buses.find(this.grid.buses.id(bus))));
  }

  counts(node: number): boolean {
    return this.buses.counts(node);
  }

  /** Makes a valid change in the source, and what follows from it in the view. Returns its slot. */
  apply(change: Change): number {
    const { source, grid, writer } = this;
    const { kind, action, id } = change;
    const table = source.table(kind);
    if (action !== 'remove') {
      const slot = source.apply(change);
      if (kind === 'bus' && action === 'add') this.findConverters();
      this.refresh(table.places(slot));
      return slot;
    }
    const slot = table.find(id);
    const seeds = table.places(slot);
    if (kind === 'bus') {
      for (const attached of source.equipment) {
        for (const row of attached.at(slot)) {
          seeds.push(...attached.places(row));
          writer.remove(grid.table(attached.kind), attached.id(row));
        }
      }
      this.slots[slot] = NONE;
    } else {
      writer.remove(grid.table(kind), id);
    }
    source.apply(change);
    if (kind === 'bus') this.findConverters();
    this.refresh(seeds, kind === 'bus' ? [id] : []);
    return slot;
  }

  /** Follows the source after any change at these nodes. `gone` are the ids of removed nodes. */
  refresh(seeds: Iterable<number>, gone: string[] = []): void {
    const { source, grid, writer } = this;
    const nodes = this.buses.label(seeds);
    this.slots = fit(this.slots, source.buses.ids.length, NONE);
    const stale = [...gone];
    for (const node of nodes) {
      const id = source.buses.id(node);
      if (this.buses.lead[node] === node) {
        const order = source.buses.order[node];
        this.slots[node] = writer.put(grid.buses, id, order, [], this.rows.bus(node));
      } else if (this.slots[node] !== NONE) {
        this.slots[node] = NONE;
        stale.push(id);
      }
    }
    for (const name of CARRIED) {
      const { terminals, arity } = source[name];
      for (const node of nodes) {
        for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) {
          this.put(source[name], Math.floor(t / arity));
        }
      }
    }
    if (this.regulators.size > 0) {
      this.putRegulators([...gone, ...nodes.map((node) => source.buses.id(node))]);
    }
    for (const id of stale) writer.remove(grid.buses, id);
    if (source.attributes.dcLinks) this.putAttributes();
  }

  /** Follows the source after whole regions have been installed in it, or its attributes replaced. */
  admit(nodes: number[]): void {
    const former = this.buses.converters;
    this.findConverters();
    this.refresh([...nodes, ...former, ...this.buses.converters]);
    this.putAttributes();
  }

  /** Lets go of whole regions, before the source does. */
  dismiss(nodes: Iterable<number>): void {
    for (const node of nodes) {
      if (this.slots[node] !== NONE) this.grid.removeBus(this.slots[node]);
      this.slots[node] = NONE;
      this.buses.converters.delete(node);
    }
  }

  private put(table: Table, slot: number): void {
    const buses = table.places(slot).map((node) => this.slots[this.buses.home[node]]);
    const row = this.rows.equipment(table, slot);
    this.writer.put(this.grid.table(table.kind), table.id(slot), table.order[slot], buses, row);
    if (table.kind === 'generator') this.noteRegulator(slot);
  }

  private putRegulators(nodeIds: string[]): void {
    const { generators } = this.source;
    for (const nodeId of nodeIds) {
      for (const id of this.regulators.get(nodeId) ?? []) {
        if (generators.find(id) !== NONE) this.put(generators, generators.find(id));
      }
    }
  }

  private noteRegulator(unit: number): void {
    const { generators } = this.source;
    const node = generators.text('regulatedBus', unit);
    if (node === undefined) return;
    this.regulators.set(node, (this.regulators.get(node) ?? new Set()).add(generators.id(unit)));
  }

  private putAttributes(): void {
    const attributes = this.attributes();
    if (isDeepStrictEqual(attributes, this.grid.attributes)) return;
    this.grid.attributes = attributes;
    this.listener?.attributesChanged();
  }

  private attributes(): GridAttributes {
    const { attributes } = this.source;
    const dcLinks = attributes.dcLinks?.map((link) => this.rows.dcLink(link));
    return dcLinks ? { ...attributes, dcLinks } : attributes;
  }

  private findConverters(): void {
    const { attributes, buses } = this.source;
    const ends = attributes.dcLinks?.flatMap(({ from, to }) => [buses.find(from), buses.find(to)]);
    this.buses.converters = new Set(ends?.filter((node) => node !== NONE));
  }

  private copyBuses(members: number[][]): void {
    const { buses } = this.source;
    this.slots = new Int32Array(buses.ids.length).fill(NONE);
    members.sort((a, b) => buses.order[a[0]] - buses.order[b[0]]);
    members.forEach((nodes, slot) => (this.slots[nodes[0]] = slot));
    this.rows.writeBuses(members, this.grid.buses);
  }

  private copyEquipment(from: Table, to: Table): void {
    const { slots, rows } = this;
    const { home } = this.buses;
    to.copyRows(
      from,
      (slot) => rows.status(from, slot),
      (node) => slots[home[node]],
    );
    for (let slot = 0; slot < from.ids.length; slot++) {
      const notes = from.ids[slot] === undefined ? undefined : rows.notes(from, slot);
      if (notes) to.setNotes(slot, notes);
    }
  }
}
