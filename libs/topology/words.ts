// A condition's buses, loads and ties in the operator's terms.
import type { Restoration, SwitchRestoration, Words } from '../alerts/condition.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { describeElement, isInSubstation, nameElement, namePlace } from '../grid/names.js';
import { grouped, series } from '../grid/prose.js';
import type { Tie } from './ties.js';

const NAMED = 3;

/** "busbar A (Ashby 400 kV)" or "3 buses in Ashby 400 kV and Corley 132 kV"; undefined outside substations. */
export function nameBuses(grid: Grid, first: number[], count: number): string | undefined {
  if (!first.some((bus) => isInSubstation(grid, bus))) return undefined;
  const places = [...new Set(first.map((bus) => namePlace(grid, bus)))];
  if (count === 1) {
    const isBare =
      grid.buses.text('nodeType', first[0]) === 'node' && !grid.buses.text('name', first[0]);
    return isBare && places[0] ? `a node of ${places[0]}` : nameElement(grid, 'bus', first[0]);
  }
  const named = places.filter((place) => place !== undefined).slice(0, NAMED);
  if (named.length === 0) return `${grouped(count)} buses (${nameSome(grid, 'bus', first, count)})`;
  const isAll = named.length === places.length && first.length === count;
  return `${grouped(count)} buses in ${series(named, isAll ? undefined : 'elsewhere')}`;
}

/** "load Mill, load Town and 4 more". */
export function nameSome(grid: Grid, kind: 'bus' | 'load', first: number[], count: number): string {
  const titles = first.slice(0, NAMED).map((slot) => describeElement(grid, kind, slot).title);
  return series(
    titles,
    count > titles.length ? `${grouped(count - titles.length)} more` : undefined,
  );
}

/** Loads that are cut off without a bus, and where they are. */
export function nameLoads(grid: Grid, first: number[], count: number): string {
  if (count === 1) return nameElement(grid, 'load', first[0]);
  return `${nameSome(grid, 'load', first, count)} (${describeElement(grid, 'load', first[0]).place})`;
}

export function listTies(
  grid: Grid,
  ties: Tie[],
): { restoration: Restoration[]; switchRestoration?: SwitchRestoration[]; tie: Words['tie'] } {
  const listed = (kind: 'line' | 'switch') =>
    ties
      .filter(({ table }) => table.kind === kind)
      .slice(0, limits.alertListedTies)
      .map(({ table, slot, mw }) => {
        const [from, to] = grid.busIds(table, slot);
        return { id: table.id(slot), from, to, mw };
      });
  const switches = listed('switch').map(({ id, ...rest }) => ({ switch: id, ...rest }));
  const best = ties.at(0);
  const isNamed = best && (switches.length > 0 || isInSubstation(grid, best.table.bus(best.slot)));
  return {
    restoration: listed('line').map(({ id, ...rest }) => ({ line: id, ...rest })),
    switchRestoration: switches.length > 0 ? switches : undefined,
    tie: isNamed ? { name: nameElement(grid, best.table.kind, best.slot), mw: best.mw } : undefined,
  };
}
