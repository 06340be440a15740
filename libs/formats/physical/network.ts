// The exchange formats speak in kV, ohms and siemens. Their readers build a grid through this.
import { NONE } from '../../graph/arrays/lists.js';
import type { Attributes, SwitchType } from '../../grid/attributes.js';
import { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { addToBus, DEFAULT_BASE_MVA } from '../electrical.js';
import type { FileCounts } from '../reading.js';
import { Remarks } from '../remarks.js';
import { note } from './simplifications.js';

export interface Node {
  id: string;
  /** Nominal. */
  kv: number;
}

/** Where a piece of equipment attaches. */
export interface Terminal {
  node: Node;
  connected: boolean;
}

export interface Named {
  id: string;
  name?: string;
}

export interface VoltageTarget {
  kv: number;
  /** Where it is held. */
  node: Node;
  enabled: boolean;
}

const COUNTS: (keyof FileCounts)[] = [
  ...(['substations', 'voltageLevels', 'busbarSections', 'switches', 'breakers'] as const),
  ...(['openSwitches', 'lines', 'transformers2', 'transformers3', 'generators'] as const),
  ...(['loads', 'loadMw', 'boundaryInjections', 'hvdcConverters'] as const),
];

const PLACE = [
  ...['substationId', 'substationName', 'voltageLevelId', 'voltageLevelName'],
  ...['lat', 'lon', 'x', 'y'],
];

/** Files write "no limit" as a huge number. */
export const boundedMw = (mw: number | undefined): number | undefined =>
  mw === undefined ? mw : Math.max(-limits.megawatts, Math.min(limits.megawatts, mw));

/** From the load's sign to the generator's, without a negative zero. */
export const negated = (value: number): number => 0 - value;

export class Network {
  readonly grid = new Grid();
  readonly remarks = new Remarks();

  constructor(format: string) {
    this.grid.attributes.baseMva = DEFAULT_BASE_MVA;
    this.remarks.format = format;
    for (const name of COUNTS) this.remarks.count(name, 0);
  }

  addNode(id: string, kv: number, attributes: Attributes): Node {
    this.grid.addBus(id, { ...attributes, kv });
    return { id, kv };
  }

  /** A node that the file does not have, in the same place as one that it has. */
  addNodeBeside(node: Node, id: string, attributes: Attributes): Node {
    const { buses } = this.grid;
    const own = buses.ownAttributes(buses.find(node.id));
    const place = Object.fromEntries(PLACE.map((name) => [name, own[name]]));
    return this.addNode(this.freeNodeId(id), node.kv, { ...place, ...attributes });
  }

  /** For an id that the reader makes up, which must not clash with the file's. */
  freeNodeId(id: string): string {
    while (this.grid.buses.find(id) !== NONE) id += "'";
    return id;
  }

  /** A row holds one busbar section, so another on the same node gets its own, tied to the first. */
  addFurtherBusbar({ id, name }: Named, first: Node): void {
    const busbar = this.addNodeBeside(first, id, { name, nodeType: 'busbar' });
    this.grid.addSwitch(`${id}:link`, first.id, busbar.id, { switchType: 'disconnector' });
    const effect = 'the grid has that many more switches';
    this.remarks.simplify('busbar sections on one node, tied by a closed disconnector', 1, effect);
  }

  addSwitch({ id, name }: Named, ends: Terminal[], switchType: SwitchType, open: boolean): void {
    const { remarks } = this;
    remarks.count('switches');
    if (switchType === 'breaker') remarks.count('breakers');
    if (open) remarks.count('openSwitches');
    const attached = ends.every((end) => end.connected);
    if (!open && !attached) {
      const what = 'closed switches that are out of service or detached, read as open';
      remarks.simplify(what, 1, 'switch.close makes them conduct');
    }
    const inService = attached && !open;
    this.grid.addSwitch(id, ends[0].node.id, ends[1].node.id, { name, switchType, inService });
  }

  /** A detached load that would draw power is unsupplied, so it gets a node of its own. */
  addLoad({ id, name }: Named, { node, connected }: Terminal, mw: number, mvar: number): void {
    this.remarks.count('loads');
    this.remarks.count('loadMw', mw);
    const unsupplied = !connected && mw > 0;
    if (unsupplied) node = this.addNodeBeside(node, `${id}:detached`, { name, nodeType: 'node' });
    this.grid.addLoad(id, node.id, { name, mw, mvar, inService: connected || unsupplied });
  }

  /** In siemens; positive susceptance is capacitive. */
  addShunt({ node, connected }: Terminal, g: number, b: number): void {
    if (!connected) return note(this.remarks, 'detachedShunt');
    addToBus(this.grid, node.id, { shuntMw: g * node.kv ** 2, shuntMvar: b * node.kv ** 2 });
  }

  /** A target that is not enabled is kept, for when the generator is made the slack. */
  addGenerator(unit: Named, at: Terminal, attributes: Attributes, target?: VoltageTarget): void {
    if (attributes.injectionType === undefined) this.remarks.count('generators');
    const usable = target !== undefined && target.kv > 0;
    if (target?.enabled && !usable) {
      const what = 'voltage controls without a positive target';
      this.remarks.passOver(what, 1, 'they inject their fixed reactive power');
    }
    const holds = usable && target.enabled;
    this.grid.addGenerator(unit.id, at.node.id, {
      name: unit.name,
      ...attributes,
      inService: at.connected,
      voltageControl: holds ? 'voltage' : 'fixed-q',
      vm: usable ? target.kv / target.node.kv : undefined,
      regulatedBus: holds && target.node !== at.node ? target.node.id : undefined,
    });
  }

  /** What is neither a source nor a load. Its powers have the generator's sign. */
  addInjection(
    injectionType: 'boundary' | 'converter' | 'compensator',
    unit: Named,
    at: Terminal,
    attributes: Attributes,
    target?: VoltageTarget,
  ): void {
    if (injectionType === 'boundary') this.remarks.count('boundaryInjections');
    if (injectionType === 'converter') this.remarks.count('hvdcConverters');
    this.addGenerator(unit, at, { ...attributes, injectionType, gridForming: false }, target);
  }

  setReference(node: Node): void {
    const { buses } = this.grid;
    buses.assign(buses.find(node.id), { busType: 'reference' });
  }
}
