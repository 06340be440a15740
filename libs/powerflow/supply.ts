// What buses draw and generate, and the rule that picks an island's reference.
import { NONE } from '../graph/arrays/lists.js';
import type { DcLink, Grid } from '../grid/grid.js';

export interface Supply {
  /** The slot of the reference bus, or NONE if the island is unenergised. */
  reference: number;
  /** The sum of the positive loads. */
  loadMw: number;
  capacityMw: number;
  /** By how much the net load, with DC links and before losses, exceeds the capacity. */
  shortfallMw: number;
  /** It has a shortfall, and no reference bus of the grid's, which may stand for a supply from outside. */
  starved: boolean;
}

export interface Injection {
  mw: number;
  mvar: number;
}

const linkInjections = new WeakMap<DcLink[], Map<string, Injection>>();

/** What DC links feed into a bus, if any end there. */
function linkInjection(grid: Grid, bus: number): Injection | undefined {
  const links = grid.attributes.dcLinks;
  if (links === undefined) return undefined;
  let byBus = linkInjections.get(links);
  if (byBus === undefined) linkInjections.set(links, (byBus = sumByBus(links)));
  return byBus.get(grid.buses.id(bus));
}

function sumByBus(links: DcLink[]): Map<string, Injection> {
  const byBus = new Map<string, Injection>();
  const add = (id: string, mw: number, mvar = 0) => {
    const sum = byBus.get(id) ?? { mw: 0, mvar: 0 };
    byBus.set(id, { mw: sum.mw + mw, mvar: sum.mvar + mvar });
  };
  for (const link of links.filter(({ inService }) => inService)) {
    add(link.from, -link.fromMw, link.fromMvar);
    add(link.to, link.toMw, link.toMvar);
  }
  return byBus;
}

const NO_UNITS: readonly number[] = [];

/** A bus's in-service generators, in file order. */
export function unitsAt({ generators }: Grid, bus: number): readonly number[] {
  const { terminals } = generators;
  if (terminals.first(bus) === NONE) return NO_UNITS;
  const units: number[] = [];
  for (let unit = terminals.first(bus); unit !== NONE; unit = terminals.next(unit)) {
    if (generators.inService(unit)) units.push(unit);
  }
  return units.length > 1 ? generators.sort(units) : units;
}

/** Generation as scheduled, and DC links, less load. */
export function scheduledAt(grid: Grid, bus: number): Injection {
  const link = linkInjection(grid, bus);
  let mw = (link?.mw ?? 0) - grid.buses.number('loadMw', bus, 0);
  let mvar = (link?.mvar ?? 0) - grid.buses.number('loadMvar', bus, 0);
  for (const unit of unitsAt(grid, bus)) {
    mw += grid.generators.number('mw', unit, 0);
    mvar += grid.generators.number('mvar', unit, 0);
  }
  return { mw, mvar };
}

const typeOf = (grid: Grid, bus: number) => grid.buses.notes.get(bus)?.busType;

/** The voltage that a bus holds, or NaN if it holds none. As in MATPOWER, its last generator decides. */
export function setPointAt(grid: Grid, bus: number, isReference: boolean): number {
  const units = unitsAt(grid, bus);
  if (!isReference && (units.length === 0 || (typeOf(grid, bus) ?? 'pq') === 'pq')) return NaN;
  let vm = grid.buses.number('vm', bus, 1) || 1;
  for (const unit of units) vm = grid.generators.number('vm', unit, vm) || vm;
  return vm;
}

export function supplyOf(grid: Grid, buses: Iterable<number>): Supply {
  const { order } = grid.buses;
  let loadMw = 0;
  let netMw = 0;
  let capacityMw = 0;
  let reference = NONE;
  let bestClaim = -Infinity;
  for (const bus of buses) {
    const load = grid.buses.number('loadMw', bus, 0);
    loadMw += Math.max(0, load);
    netMw += load - (linkInjection(grid, bus)?.mw ?? 0);
    const units = unitsAt(grid, bus);
    if (units.length === 0) continue;
    let claim = 0;
    for (const unit of units) {
      claim += grid.capacityMw(unit);
      capacityMw += Math.max(0, grid.capacityMw(unit));
    }
    if (typeOf(grid, bus) === 'reference') claim = Infinity;
    if (claim > bestClaim || (claim === bestClaim && order[bus] < order[reference])) {
      bestClaim = claim;
      reference = bus;
    }
  }
  if (capacityMw === 0)
    return { reference: NONE, loadMw, capacityMw, shortfallMw: 0, starved: false };
  // Rounded to watts, so that sums that are equal on paper leave no shortfall.
  const shortfallMw = Math.max(0, Math.round(1e6 * (netMw - capacityMw)) / 1e6);
  const starved = shortfallMw > 0 && bestClaim < Infinity;
  return { reference, loadMw, capacityMw, shortfallMw, starved };
}
