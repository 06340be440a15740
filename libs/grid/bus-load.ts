// A bus's `loadMw` and `loadMvar` include those of its in-service loads that are marked `inBusLoad`.
import { NONE } from '../graph/arrays/lists.js';
import type { Attributes } from './attributes.js';
import type { Grid } from './grid.js';

export const LOAD_POWERS = [
  ['loadMw', 'mw'],
  ['loadMvar', 'mvar'],
] as const;

/** A column of electrical buses: the load that negative load on their other nodes hides in `loadMw`. */
export const NETTED_MW = 'nettedMw';

/** Less than this is left over from rounding. */
const NEGLIGIBLE = 1e-9;

function partsOf({ loads }: Grid, bus: number): number[] {
  return loads.at(bus).filter((load) => loads.inService(load) && loads.flag('inBusLoad', load));
}

function sumOfParts(grid: Grid, bus: number, name: string): number {
  return partsOf(grid, bus).reduce((sum, load) => sum + grid.loads.number(name, load, 0), 0);
}

/** What a bus draws besides its load elements. */
export function ownLoad(
  grid: Grid,
  bus: number,
  [whole, part]: readonly string[] = LOAD_POWERS[0],
): number {
  const stated = grid.buses.number(whole, bus, 0);
  if (grid.loads.terminals.first(bus) === NONE) return stated;
  const own = stated - sumOfParts(grid, bus, part);
  return Math.abs(own) < NEGLIGIBLE ? 0 : own;
}

/** Changes the loads at a bus, and has the bus's whole load follow. */
export function changeLoads<T>(grid: Grid, bus: number, change: () => T): T {
  const parts = LOAD_POWERS.map(([, part]) => sumOfParts(grid, bus, part));
  const own = LOAD_POWERS.map((names) => ownLoad(grid, bus, names));
  const result = change();
  LOAD_POWERS.forEach(([whole, part], index) => {
    const sum = sumOfParts(grid, bus, part);
    if (sum !== parts[index]) grid.buses.assign(bus, { [whole]: own[index] + sum });
  });
  return result;
}

/** Shares a bus's new whole load among its parts, by their size. */
export function shareLoad(grid: Grid, bus: number, given: Attributes): void {
  const { loads } = grid;
  if (loads.terminals.first(bus) === NONE) return;
  const parts = partsOf(grid, bus);
  for (const [whole, part] of LOAD_POWERS) {
    const power = given[whole];
    if (typeof power !== 'number') continue;
    const sizes = parts.map((load) => Math.abs(loads.number(part, load, 0)));
    const total = sizes.reduce((sum, size) => sum + size, 0);
    parts.forEach((load, index) => {
      loads.assign(load, { [part]: power * (total > 0 ? sizes[index] / total : 1 / parts.length) });
    });
  }
}
