// What buses draw and generate, and the rule that picks an island's reference.
import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from '../grid/grid.js';
import { linkInjection, type Injection } from './dc-links.js';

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

const NO_UNITS: readonly number[] = [];

/** A bus's in-service generators, in file order. */
export function unitsAt({ generators }: Grid, bus: number): readonly number[] {
  const { terminals } = generators;
  const first = terminals.first(bus);
  if (first === NONE) return NO_UNITS;
  if (terminals.next(first) === NONE) return generators.inService(first) ? [first] : NO_UNITS;
  const units: number[] = [];
  for (let unit = terminals.first(bus); unit !== NONE; unit = terminals.next(unit)) {
    if (generators.inService(unit)) units.push(unit);
  }
  return units.length > 1 ? generators.sort(units) : units;
}

export const isExternal = ({ generators }: Grid, unit: number): boolean =>
  generators.notes.get(unit)?.externalGrid === true;

/** Only such a generator can be a reference, or take a share of the imbalance. */
export function isForming(grid: Grid, unit: number): boolean {
  const notes = grid.generators.notes.get(unit);
  return (notes?.gridForming !== false && !notes?.injectionType) || isExternal(grid, unit);
}

/** An external grid that states no capacity has no limit. */
export function mostMwOf(grid: Grid, unit: number): number {
  const unstated = isExternal(grid, unit) && !(grid.generators.number('maxMw', unit) > 0);
  return unstated ? Infinity : Math.max(0, grid.capacityMw(unit));
}

/** DC links less load: all that a bus feeds in but its generators and shunts. */
export function fixedAt(grid: Grid, bus: number): Injection {
  const link = linkInjection(grid, bus);
  return { mw: (link?.mw ?? 0) - grid.loadMw(bus), mvar: (link?.mvar ?? 0) - grid.loadMvar(bus) };
}

export const busTypeOf = (grid: Grid, bus: number): unknown =>
  grid.buses.notes.get(bus)?.busType ?? 'pq';

/** Claims to be the reference that come before any capacity, the weakest first. */
const REFERENCE_BUS = 1;
const EXTERNAL_GRID = 2;
const CHOSEN = 4;

/** `slack` is the slot of a generator that the user has chosen for the reference. */
export function supplyOf(
  grid: Grid,
  buses: Iterable<number>,
  slack = NONE,
): Supply & { reserveMw: number } {
  const { order } = grid.buses;
  let loadMw = 0;
  let netMw = 0;
  let capacityMw = 0;
  let energised = false;
  let unlimited = false;
  let best = { bus: NONE, claim: -1, mw: 0 };
  for (const bus of buses) {
    loadMw += grid.demandMw(bus);
    netMw += grid.loadMw(bus) - (linkInjection(grid, bus)?.mw ?? 0);
    if (grid.generators.terminals.first(bus) === NONE) continue;
    let claim = -1;
    let mw = 0;
    for (const unit of unitsAt(grid, bus)) {
      if (unit === slack) claim = CHOSEN;
      if (!isForming(grid, unit)) {
        netMw -= grid.generators.number('mw', unit, 0);
        continue;
      }
      energised ||= grid.isSource(unit);
      unlimited ||= mostMwOf(grid, unit) === Infinity;
      claim = Math.max(claim, isExternal(grid, unit) ? EXTERNAL_GRID : 0);
      mw += grid.capacityMw(unit);
      capacityMw += Math.max(0, grid.capacityMw(unit));
    }
    if (claim < 0) continue;
    if (busTypeOf(grid, bus) === 'reference') claim += REFERENCE_BUS;
    if (claim > 0) mw = 0;
    const lead = claim - best.claim || mw - best.mw || order[best.bus] - order[bus];
    if (lead > 0) best = { bus, claim, mw };
  }
  const reserveMw = unlimited ? Infinity : capacityMw - netMw;
  if (!energised)
    return { reference: NONE, loadMw, capacityMw, shortfallMw: 0, starved: false, reserveMw };
  // Rounded to watts, so that sums that are equal on paper leave no shortfall.
  const shortfallMw = toWatt(-reserveMw);
  const starved = shortfallMw > 0 && best.claim === 0;
  return { reference: best.bus, loadMw, capacityMw, shortfallMw, starved, reserveMw };
}

/** Differences of large sums leave dust, which would read as power that is lacking. */
export const toWatt = (mw: number): number => Math.max(0, Math.round(1e6 * mw) / 1e6);

/** Positive load that is out of service and normally is not, or whose bus is out. */
export function loadOutMw(grid: Grid): number {
  const { buses, loads } = grid;
  let mw = 0;
  for (let bus = 0; buses.out > 0 && bus < buses.ids.length; bus++) {
    if (buses.ids[bus] !== undefined && !buses.inService(bus)) mw += grid.demandMw(bus);
  }
  for (let load = 0; loads.outages > 0 && load < loads.ids.length; load++) {
    if (loads.isOutage(load)) mw += Math.max(0, loads.number('mw', load, 0));
  }
  return mw;
}
