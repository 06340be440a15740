// The substation data of versions 34 and 35: for each substation its nodes, switches and terminals.
import type { Attributes, SwitchType } from '../../grid/attributes.js';
import { quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { Faults } from '../input/faults.js';
import type { Source } from '../input/source.js';
import type { Remarks } from '../remarks.js';
import type { RawRecord, RawRecords } from './records.js';

/** Load, fixed shunt, machine, branch, transformers, switched shunt, two-terminal and VSC DC. */
export type TerminalType = 'L' | 'F' | 'M' | 'B' | '2' | '3' | 'S' | 'D' | 'V';

/** The terminals of equipment that is not read: induction machine, multi-terminal DC, FACTS. */
const UNREAD_TYPES = ['I', 'N', 'A'];
const FAR_BUSES: Record<string, number> = { L: 0, F: 0, M: 0, B: 1, 2: 1, 3: 2, S: 0, D: 0, V: 0 };
/** PSS/E takes a branch of no more than this, in p.u., to have no impedance. */
const NO_REACTANCE = 0.0001;

interface Node {
  id: string;
  number: string;
  record: RawRecord;
  place: Attributes;
  hasEquipment: boolean;
}

/** Type 1, a generic connector, cannot clear a fault. */
export const switchTypeOf = (type: number): SwitchType => (type === 2 ? 'breaker' : 'disconnector');

export function noteSwitch(remarks: Remarks, status: number, x: number, rating: number): void {
  if (status === 2) {
    remarks.simplify('switches stuck closed (status 2), as closed', 1, 'a fault would open them');
  }
  if (Math.abs(x) > NO_REACTANCE) {
    remarks.passOver('reactances of switches', 1, 'their two nodes are at one voltage');
  }
  if (rating > 0) remarks.passOver('ratings of switches', 1, 'their overloads are not found');
}

const terminalKey = (type: string, bus: string, id: string, farBuses: string[]) =>
  [type, bus, ...farBuses.toSorted(), id].join(' ');

export class Substations {
  private readonly nodesByBus = new Map<string, Node[]>();
  private readonly nodeIds = new Set<string>();
  private readonly switches: { id: string; ends: string[]; record: RawRecord }[] = [];
  /** Those that no equipment has taken yet. */
  private readonly terminals = new Map<string, { node: string; record: RawRecord }>();

  /** Reads the block that starts with `head`. */
  read(head: RawRecord, records: RawRecords, remarks: Remarks): void {
    const substationId = head.bus(0);
    const [lat, lon] = [head.number(2, 0), head.number(3, 0)];
    const placed = (lat !== 0 || lon !== 0) && Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
    const substationName = head.text(1) || undefined;
    const place = { substationId, substationName, ...(placed && { lat, lon }) };
    const nodes = new Map<string, Node>();
    const nodeAt = (record: RawRecord, field: number) => {
      const node = nodes.get(record.bus(field));
      if (node) return node;
      throw record.fault(field, `names no node of substation ${substationId}`);
    };
    for (const record of records.block()) {
      const [number, bus] = [record.bus(0), record.bus(2)];
      const node = { id: `${substationId}-${number}`, number, record, place, hasEquipment: false };
      if (this.nodeIds.has(node.id)) throw record.fault(0, `repeats the node ${node.id}`);
      this.nodeIds.add(node.id);
      nodes.set(number, node);
      if (!this.nodesByBus.get(bus)?.push(node)) this.nodesByBus.set(bus, [node]);
    }
    for (const record of records.block()) {
      const [from, to] = [nodeAt(record, 0), nodeAt(record, 1)];
      const id = `${from.id}-${to.number}-${record.text(2, '1')}`;
      this.switches.push({ id, ends: [from.id, to.id], record });
      remarks.count('switches');
      remarks.count('breakers', +(record.code(4, 1, 1, 3) === 2));
      remarks.count('openSwitches', +(record.code(5, 1, 0, 2) === 0));
    }
    for (const record of records.block()) this.readTerminal(record, nodeAt(record, 1));
    remarks.count('substations');
  }

  private readTerminal(record: RawRecord, node: Node): void {
    const [bus, type] = [record.bus(0), record.text(2).toUpperCase()];
    if (node.record.bus(2) !== bus) throw record.fault(1, `names a node that is not of bus ${bus}`);
    node.hasEquipment = true;
    if (UNREAD_TYPES.includes(type)) return;
    if (!Object.hasOwn(FAR_BUSES, type)) {
      throw record.fault(2, `must be a type of equipment, such as L, M or B, not ${quote(type)}`);
    }
    const far = Array.from({ length: FAR_BUSES[type] }, (_, place) => record.bus(3 + place));
    // Some writers fill the places of the far buses with zeros.
    const id = record.fields.slice(3 + far.length).findLast(Boolean) ?? '1';
    const key = terminalKey(type, bus, id, far);
    if (this.terminals.has(key)) throw record.fault(2, 'names equipment that already has a node');
    this.terminals.set(key, { node: node.id, record });
  }

  /** The id of a bus's node of that number, or else of its first. Undefined if it has none. */
  nodeOf(bus: string, number?: string): string | undefined {
    const nodes = this.nodesByBus.get(bus);
    return nodes && (nodes.find((node) => node.number === number) ?? nodes[0]).id;
  }

  takeTerminal(
    type: TerminalType,
    bus: string,
    id: string,
    farBuses: string[],
  ): string | undefined {
    for (const each of type === '2' ? ['2', 'B'] : [type]) {
      const key = terminalKey(each, bus, id, farBuses);
      const terminal = this.terminals.get(key);
      if (this.terminals.delete(key)) return terminal!.node;
    }
    return undefined;
  }

  /** Nothing marks a busbar section, so each node without equipment is taken for one. */
  addNodes(grid: Grid, bus: string, attributes: Attributes): void {
    for (const { id, record, place, hasEquipment } of this.nodesByBus.get(bus)!) {
      grid.addBus(id, {
        ...attributes,
        ...place,
        name: record.text(1) || undefined,
        // The type goes to the nodes of the machines.
        busType: undefined,
        nodeType: hasEquipment ? 'node' : 'busbar',
        voltageLevelId: bus,
        voltageLevelName: attributes.name,
        inService: attributes.inService && record.inService(3),
      });
    }
  }

  /** Adds the switches, once the rest of the file is read, and refuses what names nothing there. */
  finish(
    source: Source,
    faults: Faults,
    grid: Grid,
    remarks: Remarks,
    buses: Map<string, unknown>,
  ): void {
    for (const [bus, [{ record }]] of this.nodesByBus) {
      if (!buses.has(bus)) faults.add(record.fault(2, `names the unknown bus ${quote(bus)}`));
    }
    for (const { record } of this.terminals.values()) {
      faults.add(source.fault('this terminal names equipment that the file lacks', record.offset));
    }
    faults.check();
    for (const { id, ends, record } of this.switches) {
      try {
        const status = record.number(5, 1);
        grid.addSwitch(id, ends[0], ends[1], {
          name: record.text(3) || undefined,
          switchType: switchTypeOf(record.number(4, 1)),
          inService: status !== 0,
        });
        noteSwitch(remarks, status, record.number(7, 0), record.number(8, 0));
      } catch (error) {
        faults.add(source.locate(error, record.offset));
      }
    }
  }

  /** Gives plain buses the positions of their substations, which changes no id and no result. */
  placeBuses({ buses }: Grid): void {
    for (const [bus, [{ place }]] of this.nodesByBus) {
      const slot = buses.find(bus);
      if (slot >= 0) buses.assign(slot, { lat: place.lat, lon: place.lon });
    }
  }
}
