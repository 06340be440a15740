// The generators of an island, each with the part that it plays.
import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from '../grid/grid.js';
import { DEAD, type Network } from './network.js';
import { busTypeOf, isExternal, isForming, mostMwOf, unitsAt } from './supply.js';

/** In MW and Mvar. */
export interface Unit {
  slot: number;
  /** The place of its bus. */
  place: number;
  node: number;
  /** The node whose voltage it holds, or NONE; and the set point. */
  target: number;
  vm: number;
  /** Whether it balances a reference. */
  isSlack: boolean;
  isExternal: boolean;
  mw: number;
  mvar: number;
  maxMw: number;
  /** Other than 0 at a fixed power factor. */
  mvarPerMw: number;
  minMvar: number;
  maxMvar: number;
  atLimit: boolean;
}

/** A copy, written out because spreading a unit is slow. */
export function producing(unit: Unit, mw: number, mvar: number, atLimit: boolean): Unit {
  const { slot, place, node, target, vm, isSlack, isExternal, maxMw, mvarPerMw, minMvar, maxMvar } =
    unit;
  return {
    slot,
    place,
    node,
    target,
    vm,
    isSlack,
    isExternal,
    mw,
    mvar,
    maxMw,
    mvarPerMw,
    minMvar,
    maxMvar,
    atLimit,
  };
}

export interface Roles {
  /** The slot of the reference bus. */
  reference: number;
  /** The slot of the generator that the user has chosen as the only slack, or NONE. */
  slack: number;
  remoteControl: boolean;
  /** Whether reactive limits bind a reference that is no external grid. */
  limitReference: boolean;
}

const controlOf = ({ generators }: Grid, slot: number) =>
  generators.notes.get(slot)?.voltageControl;

function slackAt(grid: Grid, slots: readonly number[]): number | undefined {
  const forming = slots.filter((slot) => isForming(grid, slot));
  return (
    forming.find((slot) => isExternal(grid, slot)) ??
    forming.find((slot) => (controlOf(grid, slot) ?? 'voltage') === 'voltage') ??
    forming[0]
  );
}

/** The in-service generators on nodes that are not dead. */
export function readUnits(network: Network, roles: Roles, places = network.unitPlaces): Unit[] {
  const { grid, buses, nodeOfBus, kind } = network;
  const { generators } = grid;
  const units: Unit[] = [];
  const balanced = new Set([network.nodeAt(roles.reference)]);
  const chosen =
    roles.slack !== NONE && unitsAt(grid, roles.reference).includes(roles.slack) && roles.slack;
  for (const place of places) {
    const [bus, node] = [buses[place], nodeOfBus[place]];
    if (kind[node] === DEAD) continue;
    const slots = unitsAt(grid, bus);
    let slack: number | undefined;
    if (bus === roles.reference) slack = chosen === false ? slackAt(grid, slots) : chosen;
    else if (chosen === false && !balanced.has(node)) {
      slack = slots.find((slot) => isExternal(grid, slot));
    }
    if (slack !== undefined) balanced.add(node);
    const byBusType = slack !== undefined || busTypeOf(grid, bus) !== 'pq';
    // As in MATPOWER, the last set point at a bus stands for those that its units do not state.
    let vm = grid.buses.number('vm', bus, 1) || 1;
    for (const slot of slots) {
      const control = controlOf(grid, slot);
      const external = isExternal(grid, slot);
      const regulates = slot === slack || (control ? control === 'voltage' : byBusType || external);
      if (regulates) vm = generators.number('vm', slot, vm) || vm;
      const remote = regulates && roles.remoteControl ? network.regulatedNode(slot) : NONE;
      const factor = control === 'power-factor' ? generators.number('powerFactor', slot) : NaN;
      const mvarPerMw = factor && !regulates ? Math.sqrt(1 - factor * factor) / factor : 0;
      const mw = generators.number('mw', slot, 0);
      units.push({
        slot,
        place,
        node,
        target: remote !== NONE && kind[remote] !== DEAD ? remote : regulates ? node : NONE,
        vm,
        isSlack: slot === slack,
        isExternal: external,
        mw,
        mvar: factor ? mw * mvarPerMw : generators.number('mvar', slot, 0),
        maxMw: mostMwOf(grid, slot),
        mvarPerMw,
        minMvar: generators.number('minMvar', slot, -Infinity),
        maxMvar: generators.number('maxMvar', slot, Infinity),
        atLimit: false,
      });
    }
  }
  return units;
}
