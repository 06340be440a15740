import { NONE } from '../../graph/arrays/lists.js';
import type { Attributes } from '../../grid/attributes.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';

/** Busbars and bays are numbered through a substation, so that no name repeats in it. */
export interface Substation {
  id: string;
  name: string;
  busbars: number;
  bays: number;
}

/** What every node takes from its bus. */
const SHARED = ['kv', 'lat', 'lon', 'x', 'y', 'area', 'zone'];

export function statusOf(table: Table, slot: number): Attributes {
  if (table.inService(slot) && !table.isAbnormal(slot)) return {};
  return { inService: table.inService(slot), normallyInService: table.normallyInService(slot) };
}

export function freeId(wanted: string, ...tables: Table[]): string {
  let id = wanted;
  for (let n = 2; tables.some((table) => table.find(id) !== NONE); n++) id = `${wanted}.${n}`;
  return id;
}

/** Adds the nodes and switches that take the place of one bus. */
export class VoltageLevel {
  private readonly id: string;
  private readonly shared: Attributes;
  private hasBusbar = false;

  constructor(
    private readonly source: Grid,
    private readonly bus: number,
    private readonly grid: Grid,
    private readonly substation: Substation,
  ) {
    const { buses } = source;
    this.id = buses.id(bus);
    this.shared = {
      ...statusOf(buses, bus),
      substationId: substation.id,
      substationName: substation.name,
      voltageLevelId: buses.text('voltageLevelId', bus) ?? this.id,
    };
    for (const name of SHARED) {
      if (!Number.isNaN(buses.number(name, bus))) this.shared[name] = buses.number(name, bus);
    }
  }

  /** The first has the bus's id, shunts and other attributes. */
  busbar(): string {
    const { source, bus, substation } = this;
    const label = `BB${++substation.busbars}`;
    const own = { ...this.shared, nodeType: 'busbar', name: `${substation.name} ${label}` };
    const first = !this.hasBusbar;
    this.hasBusbar = true;
    const kept: Attributes = { ...source.buses.ownAttributes(bus), loadMw: null, loadMvar: null };
    const { vm, vaDeg, minVm, maxVm } = kept;
    const id = first ? this.id : this.nodeId(label);
    this.grid.addBus(id, { ...(first ? kept : { vm, vaDeg, minVm, maxVm }), ...own });
    return id;
  }

  /**
   * A breaker between disconnectors. It has one to each node of `from`, of which only the first is
   * closed, and one to `to`, or else to a new node. Returns that node.
   */
  breaker(from: string[], to?: string, purpose = ''): string {
    const label = `Q${++this.substation.bays}`;
    const [near, far] = [this.node(`${label}.a`), this.node(`${label}.b`)];
    from.forEach((node, index) => this.disconnector(`${label}-${index + 1}`, node, near, !index));
    this.grid.addSwitch(this.switchId(label), near, far, {
      name: label + purpose,
      switchType: 'breaker',
    });
    to ??= this.node(`${label}.c`);
    this.disconnector(`${label}-9`, far, to);
    return to;
  }

  /** Returns the node beyond it. */
  circuitDisconnector(from: string): string {
    const label = `D${++this.substation.bays}`;
    const to = this.node(`${label}.c`);
    this.disconnector(label, from, to);
    return to;
  }

  private disconnector(name: string, from: string, to: string, inService = true): void {
    const attributes = { name, switchType: 'disconnector', ...(!inService && { inService }) };
    this.grid.addSwitch(this.switchId(name), from, to, attributes);
  }

  private node(label: string): string {
    const id = this.nodeId(label);
    this.grid.addBus(id, { ...this.shared, nodeType: 'node' });
    return id;
  }

  private nodeId(label: string): string {
    return freeId(`${this.id}.${label}`, this.source.buses, this.grid.buses);
  }

  private switchId(label: string): string {
    return freeId(`${this.id}.${label}`, this.grid.switches);
  }
}
