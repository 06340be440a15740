// DC links, which carry power only while both their ends are energised.
import { NONE } from '../graph/arrays/lists.js';
import type { DcLink, Grid } from '../grid/grid.js';

export interface Injection {
  mw: number;
  mvar: number;
}

const linksByBus = new WeakMap<DcLink[], Map<string, DcLink[]>>();

function linksAt(grid: Grid, bus: number): DcLink[] | undefined {
  const links = grid.attributes.dcLinks;
  if (links === undefined) return undefined;
  let byBus = linksByBus.get(links);
  if (byBus === undefined) {
    linksByBus.set(links, (byBus = new Map<string, DcLink[]>()));
    for (const link of links) {
      for (const id of new Set([link.from, link.to])) {
        byBus.set(id, [...(byBus.get(id) ?? []), link]);
      }
    }
  }
  return byBus.get(grid.buses.id(bus));
}

/** It stops at the first source. Nothing is remembered, so it holds under a temporary change. */
function isEnergised(grid: Grid, seed: number): boolean {
  if (seed === NONE || !grid.buses.inService(seed)) return false;
  const { generators } = grid;
  const [units, ends] = [generators.terminals, grid.lines.terminals];
  const reached = new Set([seed]);
  for (const bus of reached) {
    for (let unit = units.first(bus); unit !== NONE; unit = units.next(unit)) {
      if (generators.inService(unit) && grid.isSource(unit)) return true;
    }
    for (let t = ends.first(bus); t !== NONE; t = ends.next(t)) {
      if (grid.conducts(ends.line(t))) reached.add(ends.farBus(t));
    }
  }
  return false;
}

/** The slots of a link's two buses; NONE for one that has been removed. */
export const endsOf = ({ buses }: Grid, { from, to }: DcLink): number[] => [
  buses.find(from),
  buses.find(to),
];

export function carries(grid: Grid, link: DcLink): boolean {
  return link.inService && endsOf(grid, link).every((bus) => isEnergised(grid, bus));
}

export function carryingLinks(grid: Grid): DcLink[] {
  return (grid.attributes.dcLinks ?? []).filter((link) => carries(grid, link));
}

/** What DC links feed into a bus, if any end there. */
export function linkInjection(grid: Grid, bus: number): Injection | undefined {
  const links = linksAt(grid, bus);
  if (links === undefined) return undefined;
  const id = grid.buses.id(bus);
  const sum = { mw: 0, mvar: 0 };
  for (const link of links.filter((one) => carries(grid, one))) {
    if (link.from === id) {
      sum.mw -= link.fromMw;
      sum.mvar += link.fromMvar ?? 0;
    }
    if (link.to === id) {
      sum.mw += link.toMw;
      sum.mvar += link.toMvar ?? 0;
    }
  }
  return sum;
}
