// Buses, and the nodes of each voltage level with its internal connections merged.
import type { Attributes, SwitchType } from '../../grid/attributes.js';
import { quote } from '../../grid/errors.js';
import type { Network, Node, Terminal } from '../physical/network.js';
import type { Element } from './document.js';

const SWITCH_TYPES = new Map<string, SwitchType>([
  ['BREAKER', 'breaker'],
  ['DISCONNECTOR', 'disconnector'],
  ['LOAD_BREAK_SWITCH', 'load-break'],
]);
const SIDES: Record<string, string | undefined> = { ONE: '1', TWO: '2', THREE: '3' };

interface Level {
  kv: number;
  attributes: Attributes;
  /** By bus id, or by the number of the node that stands for those merged with it. */
  nodes: Map<string | number, Node>;
  merged: Map<number, number>;
}

export class Topology {
  private readonly levels = new Map<string, Level>();
  private readonly byId = new Map<string | undefined, Element>();
  private readonly byTag = new Map<string, Element[]>();
  /** By the id of what they extend. */
  private readonly extensions = new Map<string, Element[]>();

  constructor(
    members: Element[],
    private readonly network: Network,
  ) {
    for (const element of members) {
      const { tag, children, attributes } = element;
      if (this.byTag.get(tag)?.push(element) === undefined) this.byTag.set(tag, [element]);
      if (tag !== 'extension') this.byId.set(attributes.id, element);
      else
        this.extensions.set(element.id, [...(this.extensions.get(element.id) ?? []), ...children]);
    }
    network.remarks.count('substations', this.all('substation').length);
    this.each(['voltageLevel'], (level) => this.addLevel(level));
    this.each(['internalConnection'], (connection) => {
      const level = this.levelOf(connection);
      const [a, b] = ['node1', 'node2'].map((end) => root(level, connection.number(end)));
      if (a !== b) level.merged.set(Math.max(a, b), Math.min(a, b));
    });
    this.each(['bus'], (bus) => {
      if (bus.parent!.tag !== 'busBreakerTopology') return;
      const { kv, attributes, nodes } = this.levelOf(bus);
      nodes.set(bus.id, network.addNode(bus.id, kv, { name: bus.name, ...attributes }));
    });
    this.each(['busbarSection'], (busbar) => this.addBusbar(busbar));
    this.each(['switch'], (element) => {
      const type = SWITCH_TYPES.get(element.text('kind'));
      if (!type) throw element.fault(`unknown kind ${quote(element.text('kind'))}`);
      const ends = ['1', '2'].map((side) => this.terminal(element, side));
      network.addSwitch(element, ends, type, element.flag('open'));
    });
  }

  all(...tags: string[]): Element[] {
    return tags.flatMap((tag) => this.byTag.get(tag) ?? []);
  }

  each(tags: string[], visit: (element: Element) => void): void {
    for (const element of this.all(...tags)) element.placed(() => visit(element));
  }

  extension(element: Element, tag: string): Element | undefined {
    return this.extensions.get(element.id)?.find((extension) => extension.tag === tag);
  }

  follow(element: Element, attribute: string): Element {
    const target = this.byId.get(element.text(attribute));
    if (target) return target;
    throw element.fault(`its ${attribute} ${quote(element.text(attribute))} is not in the file`);
  }

  /** `side` is empty for what has one terminal. */
  terminal(element: Element, side = ''): Terminal {
    const level = this.levelOf(element, side);
    const number = element.optionalNumber(`node${side}`);
    if (number !== undefined) return { node: this.node(level, number), connected: true };
    const bus = element.attributes[`bus${side}`];
    const id = bus ?? element.text(`connectableBus${side}`);
    const node = level.nodes.get(id);
    if (node === undefined) throw element.fault(`its bus ${quote(id)} is not in its voltage level`);
    return { node, connected: bus !== undefined };
  }

  /** The node that a `regulatingTerminal` or the like names. */
  referredNode(reference: Element): Node {
    const target = this.follow(reference, 'id');
    const side = SIDES[reference.attributes.side ?? ''] ?? '';
    const sided = target.attributes[`voltageLevelId${side}`] !== undefined;
    return this.terminal(target, sided ? side : '').node;
  }

  private addLevel(level: Element): void {
    const kv = level.number('nominalV');
    if (!(kv > 0)) throw level.fault('its nominalV must be positive');
    if (this.levels.has(level.id)) throw level.fault('the id is already in use');
    const substation = level.parent!.tag === 'substation' ? level.parent : undefined;
    const position =
      substation && this.extension(substation, 'substationPosition')?.child('coordinate');
    const attributes = {
      substationId: substation?.id,
      substationName: substation?.name,
      voltageLevelId: level.id,
      voltageLevelName: level.name,
      minVm: level.number('lowVoltageLimit', 0) / kv || undefined,
      maxVm: level.number('highVoltageLimit', 0) / kv || undefined,
      lat: position?.number('latitude'),
      lon: position?.number('longitude'),
    };
    this.levels.set(level.id, { kv, attributes, nodes: new Map(), merged: new Map() });
    this.network.remarks.count('voltageLevels');
  }

  private addBusbar(busbar: Element): void {
    const { network } = this;
    network.remarks.count('busbarSections');
    const level = this.levelOf(busbar);
    const number = root(level, busbar.number('node'));
    const first = level.nodes.get(number);
    if (first) return network.addFurtherBusbar(busbar, first);
    const attributes = { name: busbar.name, nodeType: 'busbar', ...level.attributes };
    level.nodes.set(number, network.addNode(busbar.id, level.kv, attributes));
  }

  private node(level: Level, given: number): Node {
    const number = root(level, given);
    let node = level.nodes.get(number);
    if (node === undefined) {
      const id = this.network.freeNodeId(`${level.attributes.voltageLevelId as string}:${number}`);
      node = this.network.addNode(id, level.kv, { nodeType: 'node', ...level.attributes });
      level.nodes.set(number, node);
    }
    return node;
  }

  private levelOf(element: Element, side = ''): Level {
    let holder = element.parent;
    while (holder && holder.tag !== 'voltageLevel') holder = holder.parent;
    const id = holder?.id ?? element.text(`voltageLevelId${side}`);
    const level = this.levels.get(id);
    if (level === undefined)
      throw element.fault(`its voltage level ${quote(id)} is not in the file`);
    return level;
  }
}

function root({ merged }: Level, number: number): number {
  while (merged.has(number)) number = merged.get(number)!;
  return number;
}
