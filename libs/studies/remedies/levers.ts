// What can be changed by degrees: a unit's output, a voltage set point, a load.
import { ownLoad } from '../../grid/bus-load.js';
import type { Change } from '../../grid/change.js';
import type { Table } from '../../grid/table.js';
import { placeOf, PV, REFERENCE } from '../../powerflow/network.js';
import { isForming } from '../../powerflow/supply.js';
import type { Watch } from './sensitivity/linearisation.js';
import type { Survey } from './switching/candidate.js';

/** A set point moves by at most this, in p.u., and stays this far inside its bus's band. */
const MOST_SET_POINT_CHANGE = 0.05;
const BAND_MARGIN = 0.001;

export interface Lever {
  /** How far it can go up and down, in MW or p.u. Shedding is a load's way up. */
  up: number;
  down: number;
  /** The change of a watch's excess as it goes up by one. */
  effect(watch: Watch): number;
  changes(amount: number): Change[];
}

const tidy = (value: number) => Number(value.toFixed(6));

function update(table: Table, slot: number, attributes: Record<string, number>): Change {
  for (const name in attributes) attributes[name] = tidy(attributes[name]);
  return { kind: table.kind, action: 'update', id: table.id(slot), attributes };
}

/** Leaves the balance to the slack, and needs no event. */
export const SLACK: Lever = { up: 0, down: Infinity, effect: () => 0, changes: () => [] };

/** A unit that cannot form a grid can only be curtailed. */
export function outputLevers(survey: Survey, sharedSlack: boolean): Lever[] {
  const { linear, view } = survey;
  const { generators } = view.source;
  const { baseMva } = linear.network;
  return linear.solution.units.flatMap(({ slot, node, mw, maxMw, isExternal, mvarPerMw }) => {
    if (generators.text('injectionType', slot) || !survey.mayOperate(generators, slot)) return [];
    const planned = sharedSlack ? generators.number('mw', slot, 0) : mw;
    const minMw = generators.number('minMw', slot, isExternal ? -Infinity : 0);
    const injections: [number, number][] = [
      [2 * node, 1 / baseMva],
      [2 * node + 1, mvarPerMw / baseMva],
    ];
    return {
      up: isForming(view.source, slot) ? Math.max(0, maxMw - Math.max(mw, planned)) : 0,
      down: Math.max(0, Math.min(mw, planned) - minMw),
      effect: (watch) => linear.effect(watch, injections),
      changes: (amount) => [update(generators, slot, { mw: planned + amount })],
    };
  });
}

/** One for each bus whose own units hold it. They move together. */
export function setPointLevers(survey: Survey, band: Float64Array): Lever[] {
  const { generators } = survey.view.source;
  const { network, solution } = survey.linear;
  return solution.dispatch.voltage.controllers.flatMap(({ node, units, group }) => {
    const holds = !group && (network.kind[node] === PV || network.kind[node] === REFERENCE);
    const isFree = units.every(
      (unit) => !unit.isExternal && survey.mayOperate(generators, unit.slot),
    );
    if (!holds || !isFree) return [];
    const vm = solution.vm[node];
    const room = (gap: number) => Math.max(0, Math.min(MOST_SET_POINT_CHANGE, gap - BAND_MARGIN));
    return {
      up: room(band[2 * units[0].place + 1] - vm),
      down: room(vm - band[2 * units[0].place]),
      effect: ({ byInjection }) => byInjection[2 * node + 1] / vm,
      changes: (amount) => units.map(({ slot }) => update(generators, slot, { vm: vm + amount })),
    };
  });
}

/** Load is shed at its own power factor. */
export function loadLevers(survey: Survey): Lever[] {
  const { linear, view } = survey;
  const { source } = view;
  const { buses, loads } = source;
  const { network } = linear;
  const levers: Lever[] = [];
  const add = (node: number, table: Table, slot: number, [active, reactive]: string[]) => {
    const [mw, mvar] = [table.number(active, slot, 0), table.number(reactive, slot, 0)];
    if (mw <= 0) return;
    const injections: [number, number][] = [
      [2 * node, 1 / network.baseMva],
      [2 * node + 1, mvar / mw / network.baseMva],
    ];
    levers.push({
      up: mw,
      down: 0,
      effect: (watch) => linear.effect(watch, injections),
      changes: (shed) => [
        update(table, slot, { [active]: mw - shed, [reactive]: mvar * (1 - shed / mw) }),
      ],
    });
  };
  for (const bus of buses.inOrder()) {
    const place = placeOf(network.buses, view.busOf(bus));
    if (place < 0 || !survey.mayOperate(buses, bus)) continue;
    const node = network.nodeOfBus[place];
    const served = loads.at(bus).filter((load) => loads.inService(load));
    // An update of a bus's whole load is shared among the loads that are part of it.
    const parts = served.filter((load) => loads.flag('inBusLoad', load));
    const isWhole =
      ownLoad(source, bus) > 0 && parts.every((load) => survey.mayOperate(loads, load));
    if (isWhole) add(node, buses, bus, ['loadMw', 'loadMvar']);
    for (const load of served) {
      if (survey.mayOperate(loads, load) && !(isWhole && parts.includes(load)))
        add(node, loads, load, ['mw', 'mvar']);
    }
  }
  return levers;
}
