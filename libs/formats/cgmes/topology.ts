// Nodes, from ConnectivityNodes where terminals have them and from TopologicalNodes where not.
import type { Attributes } from '../../grid/attributes.js';
import type { Network, Node, Terminal } from '../physical/network.js';
import { note } from '../physical/simplifications.js';
import { EARTHING, LINES, MODELLED, SWITCH_TYPES } from './classes.js';
import { groupBy, inOrderOf, placed, type CimModel, type CimObject } from './objects.js';

export interface CimTerminal extends Terminal {
  object: CimObject;
}

export class Topology {
  /** By ConnectivityNode or TopologicalNode. */
  readonly nodes = new Map<CimObject, Node>();
  /** By terminal. */
  private readonly places = new Map<CimObject, CimObject>();
  private readonly equipmentOf = new Map<CimObject, CimObject>();
  private readonly terminalsAt: Map<CimObject, CimObject[]>;
  private readonly terminalsOf: (equipment: CimObject) => CimObject[];

  constructor(
    private readonly model: CimModel,
    private readonly network: Network,
  ) {
    for (const terminal of model.all('Terminal')) {
      this.equipmentOf.set(terminal, model.follow(terminal, 'ConductingEquipment'));
    }
    const byEquipment = groupBy(model.all('Terminal'), (terminal) => this.equipment(terminal));
    this.terminalsOf = (equipment) => byEquipment.get(equipment) ?? [];
    const terminals = model.all('Terminal').filter((t) => MODELLED.has(this.equipment(t).type));
    this.placeTerminals(terminals);
    this.terminalsAt = groupBy(terminals, (terminal) => this.places.get(terminal)!);
    for (const place of this.terminalsAt.keys()) placed(place, () => this.addNode(place));
    this.noteUnmodelled();
  }

  /** In order. They are detached if the equipment is out of service. */
  terminals(equipment: CimObject, count: number): CimTerminal[] {
    const terminals = this.terminalsOf(equipment);
    if (terminals.length !== count) {
      throw equipment.fault(`it needs ${count} terminal(s), and has ${terminals.length}`);
    }
    return inOrderOf('sequenceNumber', terminals).map((terminal) => this.terminal(terminal));
  }

  terminal(object: CimObject): CimTerminal {
    const node = this.nodeAt(object);
    if (node === undefined) throw object.fault('it is no terminal of conducting equipment');
    return { object, node, connected: this.isConnected(object) };
  }

  /** Undefined for a terminal of unmodelled equipment, where nothing else attaches. */
  nodeAt(terminal: CimObject): Node | undefined {
    const { ConnectivityNode, TopologicalNode } = terminal.values;
    const named = ConnectivityNode ?? TopologicalNode ?? '';
    return this.nodes.get(this.places.get(terminal) ?? this.model.objects.get(named)!);
  }

  nodesOf(equipment: CimObject): Node[] {
    return this.terminalsOf(equipment).flatMap((terminal) => this.nodeAt(terminal) ?? []);
  }

  private equipment(terminal: CimObject): CimObject {
    return this.equipmentOf.get(terminal)!;
  }

  private isConnected(terminal: CimObject): boolean {
    return terminal.flag('connected', true) && this.equipment(terminal).flag('inService', true);
  }

  private placeTerminals(terminals: CimObject[]): void {
    const { model, places } = this;
    // A node-breaker model and a bus-branch one name their common border node differently.
    const nodeOfBus = new Map<string | undefined, CimObject>();
    for (const terminal of terminals) {
      const node = model.optional(terminal, 'ConnectivityNode');
      if (node === undefined) continue;
      places.set(terminal, node);
      nodeOfBus.set(node.values.TopologicalNode ?? terminal.values.TopologicalNode, node);
    }
    for (const terminal of terminals) {
      if (places.has(terminal)) continue;
      const bus = model.optional(terminal, 'TopologicalNode');
      if (bus === undefined) {
        const reason = 'its terminal has neither a ConnectivityNode nor a TopologicalNode';
        throw this.equipment(terminal).fault(`${reason}; supply the model's TP profile`);
      }
      places.set(terminal, nodeOfBus.get(bus.id) ?? bus);
    }
  }

  private addNode(place: CimObject): void {
    const { model, network } = this;
    const kv = this.nominalKv(place);
    const level = this.voltageLevel(place);
    const substation = level && model.optional(level, 'Substation');
    const perUnit = (limit: string) => (level?.optionalNumber(limit) ?? 0) / kv || undefined;
    const attributes: Attributes = {
      name: place.name,
      substationId: substation?.id,
      substationName: substation?.name,
      voltageLevelId: level?.id,
      voltageLevelName: level?.name,
      minVm: perUnit('lowVoltageLimit'),
      maxVm: perUnit('highVoltageLimit'),
    };
    if (place.type === 'TopologicalNode') {
      return void this.nodes.set(place, network.addNode(place.id, kv, attributes));
    }
    const sections = this.terminalsAt.get(place)!.filter((t) => this.isBusbar(t));
    const [busbar, ...others] = sections
      .filter((t) => this.isConnected(t))
      .map((t) => this.equipment(t));
    const node = network.addNode(busbar?.id ?? place.id, kv, {
      ...attributes,
      name: busbar?.name ?? place.name,
      nodeType: busbar ? 'busbar' : 'node',
    });
    this.nodes.set(place, node);
    for (const other of others) network.addFurtherBusbar(other, node);
    network.remarks.simplify(
      'busbar sections that are out of service or detached, as plain nodes',
      sections.length - others.length - (busbar ? 1 : 0),
      'no fault is studied on them',
    );
  }

  private isBusbar(terminal: CimObject): boolean {
    return this.equipment(terminal).type === 'BusbarSection';
  }

  private voltageLevel(place: CimObject): CimObject | undefined {
    const container = this.model.optional(place, 'ConnectivityNodeContainer');
    if (container?.type === 'Bay') return this.model.optional(container, 'VoltageLevel');
    return container?.type === 'VoltageLevel' ? container : undefined;
  }

  /** A node on a border or along a line has no voltage level, and takes its neighbours' voltage. */
  private nominalKv(start: CimObject): number {
    const reached = new Set([start]);
    for (const place of reached) {
      const equipment = this.terminalsAt.get(place)!.map((terminal) => this.equipment(terminal));
      const conductors = equipment.filter((e) => LINES.includes(e.type) || e.type in SWITCH_TYPES);
      const injections = equipment.filter(({ type }) => type === 'EquivalentInjection');
      for (const holder of [this.voltageLevel(place), place, ...injections, ...conductors]) {
        const base = holder && this.model.optional(holder, 'BaseVoltage');
        if (base === undefined) continue;
        if (base.number('nominalVoltage') > 0) return base.number('nominalVoltage');
        throw base.fault('its nominalVoltage must be positive');
      }
      for (const terminal of conductors.flatMap(this.terminalsOf))
        reached.add(this.places.get(terminal)!);
    }
    throw start.fault('neither it, its container nor its equipment has a BaseVoltage');
  }

  private noteUnmodelled(): void {
    const { remarks } = this.network;
    for (const equipment of new Set(this.model.all('Terminal').map((t) => this.equipment(t)))) {
      const { type } = equipment;
      if (MODELLED.has(type) || type === 'Junction') continue;
      if (EARTHING.includes(type)) note(remarks, 'ground');
      else remarks.passOver(`${type.slice(0, 60)} objects`, 1, 'they neither conduct nor inject');
    }
  }
}
