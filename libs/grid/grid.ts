import { NONE } from '../graph/arrays/lists.js';
import {
  attributeProblem,
  attributeRules,
  withTextIds,
  type Attributes,
  type ElementKind,
} from './attributes.js';
import { changeLoads, LOAD_POWERS, NETTED_MW, ownLoad, shareLoad } from './bus-load.js';
import type { Change } from './change.js';
import { InputError, quote } from './errors.js';
import { nestsTooDeep } from './json.js';
import { limits } from './limits.js';
import { IN_SERVICE, NORMALLY_IN_SERVICE, Table } from './table.js';

/** A pair of fixed injections, not a line. */
export interface DcLink {
  id: string;
  from: string;
  to: string;
  inService: boolean;
  /** Drawn at the from bus. */
  fromMw: number;
  /** Delivered at the to bus. */
  toMw: number;
  fromMvar?: number;
  toMvar?: number;
}

export interface GridAttributes extends Attributes {
  name?: string;
  baseMva?: number;
  dcLinks?: DcLink[];
}

/** Installed elements with their statuses and attributes, and no analytics. */
export class Grid {
  readonly buses = new Table('bus');
  readonly lines = new Table('line');
  readonly generators = new Table('generator');
  readonly loads = new Table('load');
  /** In service means closed. */
  readonly switches = new Table('switch');
  /** The tables of all that hangs on buses. */
  readonly equipment: readonly Table[] = [this.lines, this.generators, this.loads, this.switches];
  attributes: GridAttributes = {};

  get hasSwitches(): boolean {
    return this.switches.count > 0;
  }

  table(kind: ElementKind): Table {
    if (kind === 'line') return this.lines;
    if (kind === 'bus') return this.buses;
    return kind === 'switch' ? this.switches : kind === 'load' ? this.loads : this.generators;
  }

  /**
   * These check what they are given and throw an InputError, adding nothing, if it is wrong.
   * `inService: false` among the attributes makes the element normally open, or with
   * `normallyInService: true` an outage. They return its slot.
   */
  addBus(id: string, attributes?: Attributes): number {
    return this.add('bus', id, [], attributes);
  }

  addLine(id: string, from: string, to: string, attributes?: Attributes): number {
    return this.add('line', id, [from, to], attributes);
  }

  addGenerator(id: string, bus: string, attributes?: Attributes): number {
    return this.add('generator', id, [bus], attributes);
  }

  addLoad(id: string, bus: string, attributes?: Attributes): number {
    return this.add('load', id, [bus], attributes);
  }

  addSwitch(id: string, from: string, to: string, attributes?: Attributes): number {
    return this.add('switch', id, [from, to], attributes);
  }

  /** Adds a load that is part of its bus's `loadMw` and `loadMvar`, which grow by it if it is in service. */
  addBusLoad(id: string, bus: string, attributes?: Attributes): number {
    const load = this.addLoad(id, bus, { ...attributes, inBusLoad: true });
    if (!this.loads.inService(load)) return load;
    const slot = this.loads.bus(load);
    const sums: Attributes = {};
    for (const [whole, part] of LOAD_POWERS) {
      const power = this.loads.number(part, load, 0);
      if (power !== 0) sums[whole] = this.buses.number(whole, slot, 0) + power;
    }
    const problem = attributesProblem('bus', sums);
    if (problem) {
      this.loads.remove(load);
      throw new InputError(`bus ${quote(bus)}: ${problem}`);
    }
    this.buses.assign(slot, sums);
    return load;
  }

  /** Whether a line and both its buses have the status bit: now, by default, or normally. */
  conducts(line: number, state: number = IN_SERVICE): boolean {
    const { lines } = this;
    const busStatus = this.buses.status;
    const ends = busStatus[lines.bus(line, 0)] & busStatus[lines.bus(line, 1)];
    return (lines.status[line] & ends & state) !== 0;
  }

  capacityMw(generator: number): number {
    const { generators } = this;
    return generators.number('maxMw', generator, generators.number('mw', generator, 0));
  }

  /** As `conducts`, for a switch. */
  switchConducts(slot: number, state: number = IN_SERVICE): boolean {
    const { switches } = this;
    const busStatus = this.buses.status;
    const ends = busStatus[switches.bus(slot, 0)] & busStatus[switches.bus(slot, 1)];
    return (switches.status[slot] & ends & state) !== 0;
  }

  /** Whether a generator energises its island while it is in service. */
  isSource(generator: number): boolean {
    const notes = this.generators.notes.get(generator);
    if (notes?.injectionType !== undefined) return false;
    if (notes?.externalGrid === true) return true;
    return notes?.gridForming !== false && this.capacityMw(generator) > 0;
  }

  /** Net: the bus's own load and its in-service loads. */
  loadMw(bus: number): number {
    return this.netLoad(bus, 'loadMw', 'mw');
  }

  loadMvar(bus: number): number {
    return this.netLoad(bus, 'loadMvar', 'mvar');
  }

  /** The sum of the positive ones among those. */
  demandMw(bus: number): number {
    const { loads } = this;
    let mw = Math.max(0, ownLoad(this, bus)) + this.buses.number(NETTED_MW, bus, 0);
    for (let load = loads.terminals.first(bus); load !== NONE; load = loads.terminals.next(load)) {
      if (loads.inService(load)) mw += Math.max(0, loads.number('mw', load, 0));
    }
    return mw;
  }

  /** The ids of the buses that an element hangs on. */
  busIds(table: Table, slot: number): string[] {
    const ids: string[] = [];
    for (let end = 0; end < table.arity; end++) ids.push(this.buses.id(table.bus(slot, end)));
    return ids;
  }

  /** The areas that some buses lie in, ascending; undefined if none has one. */
  areas(buses: number[]): number[] | undefined {
    if (!this.buses.columns.has('area')) return undefined;
    const areas = new Set(buses.map((bus) => this.buses.number('area', bus)));
    areas.delete(NaN);
    return areas.size > 0 ? [...areas].sort((a, b) => a - b) : undefined;
  }

  /** Applies a change that is known to be valid, and returns the element's slot. */
  apply(change: Change): number {
    if (change.kind !== 'load' || change.verbatim) return this.write(change);
    return changeLoads(this, this.busOf(change), () => this.write(change));
  }

  /** The first bus of the element that a change is about, even if the change is yet to add it. */
  busOf({ kind, action, id, buses }: Change): number {
    if (kind === 'bus') return this.buses.find(id);
    const table = this.table(kind);
    return action === 'add' ? this.buses.find(buses![0]) : table.bus(table.find(id));
  }

  private write(change: Change): number {
    const table = this.table(change.kind);
    let slot: number;
    if (change.action === 'add') {
      const buses = (change.buses ?? []).map((id) => this.buses.find(id));
      slot = table.insert(change.id, statusOnAdd(change.inService), buses, change.order);
    } else {
      slot = table.find(change.id);
    }
    if (change.action === 'remove') {
      if (change.kind === 'bus') this.removeBus(slot);
      else table.remove(slot);
      return slot;
    }
    if (change.replace) table.clearAttributes(slot);
    if (change.action === 'outage' || change.action === 'restore') {
      if (change.kind === 'line') table.dropNote('openEnd', slot);
      table.setInService(slot, change.action === 'restore');
    }
    if (change.attributes) table.assign(slot, change.attributes);
    if (change.action === 'update') {
      if (change.kind === 'bus' && !change.replace) shareLoad(this, slot, change.attributes ?? {});
      return slot;
    }
    if (change.timeMs !== undefined && !change.repeat) table.setChangedAt(slot, change.timeMs);
    return slot;
  }

  /** Removes a bus with all that hangs on it. */
  removeBus(bus: number): void {
    for (const table of this.equipment) {
      for (let t = table.terminals.first(bus); t !== NONE; t = table.terminals.first(bus)) {
        table.remove(Math.floor(t / table.arity));
      }
    }
    this.buses.remove(bus);
  }

  private netLoad(bus: number, whole: string, part: string): number {
    const { loads } = this;
    let power = this.buses.number(whole, bus, 0);
    for (let load = loads.terminals.first(bus); load !== NONE; load = loads.terminals.next(load)) {
      if (loads.inService(load) && !loads.flag('inBusLoad', load))
        power += loads.number(part, load, 0);
    }
    return power;
  }

  private add(kind: ElementKind, id: string, busIds: string[], given?: Attributes): number {
    const table = this.table(kind);
    given &&= withTextIds(kind, given);
    const buses = busIds.map((bus) => this.buses.find(bus));
    const problem =
      idProblem(id) ??
      (table.find(id) !== NONE ? 'the id is already in use' : undefined) ??
      (table.count >= limits.elements ? `over the limit of ${limits.elements}` : undefined) ??
      (buses.includes(NONE) ? `unknown bus ${quote(busIds[buses.indexOf(NONE)])}` : undefined) ??
      (given && attributesProblem(kind, given));
    if (problem !== undefined) throw new InputError(`${kind} ${quote(id)}: ${problem}`);
    const slot = table.insert(id, statusOnAdd(given?.inService, given?.normallyInService), buses);
    if (given === undefined) return slot;
    const hasStatus = 'inService' in given || 'normallyInService' in given;
    table.assign(slot, hasStatus ? { ...given, inService: null, normallyInService: null } : given);
    return slot;
  }
}

function statusOnAdd(inService: unknown, normally?: unknown): number {
  const now = inService !== false;
  return (now ? IN_SERVICE : 0) | ((normally ?? now) ? NORMALLY_IN_SERVICE : 0);
}

function idProblem(id: string): string | undefined {
  if (id.length === 0) return 'the id is empty';
  return id.length > limits.idChars ? `the id is over ${limits.idChars} characters` : undefined;
}

function attributesProblem(kind: ElementKind, attributes: Attributes): string | undefined {
  const rules = attributeRules[kind];
  let freeBytes = 0;
  for (const name in attributes) {
    const value = attributes[name];
    if (value === undefined || value === null) continue;
    if (Object.hasOwn(rules, name)) {
      const problem = attributeProblem(name, rules[name], value);
      if (problem !== undefined) return problem;
    } else if (name === 'inService' || name === 'normallyInService') {
      if (typeof value !== 'boolean') return `${name} must be true or false, not ${quote(value)}`;
    } else if (nestsTooDeep(value)) {
      return `${quote(name)} nests deeper than ${limits.nestingDepth} levels`;
    } else {
      freeBytes += Buffer.byteLength(JSON.stringify([name, value]));
    }
  }
  return freeBytes > limits.attributeBytes
    ? `its free-form attributes are over ${limits.attributeBytes} bytes`
    : undefined;
}
