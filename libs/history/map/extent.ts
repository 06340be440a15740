// Which buses a map shows.
import { NONE } from '../../graph/arrays/lists.js';
import { elementKinds } from '../../grid/attributes.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { Nodes } from '../../topology/nodes.js';
import { readKey } from './element-keys.js';

export interface Extent {
  buses: number[];
  partial: boolean;
  omitted: number;
}

const FEWEST_AROUND = 12;

/** Adds the nearest buses of a region, which is all of a small one. */
function surround(grid: Grid, seeds: number[], most: number, drawn: Set<number>): void {
  const near = new Set(seeds);
  for (const bus of near) {
    drawn.add(bus);
    for (const { terminals } of [grid.switches, grid.lines]) {
      for (let t = terminals.first(bus); t !== NONE && near.size < most; t = terminals.next(t)) {
        near.add(terminals.farBus(t));
      }
    }
  }
}

function countedBuses(grid: Grid, known?: Nodes): number {
  if (!grid.hasSwitches) return grid.buses.count;
  const nodes = known ?? Nodes.of(grid);
  return grid.buses.inOrder().filter((bus) => nodes.counts(bus)).length;
}

/** The whole grid if it is small enough; otherwise what lies around `focus` and the abnormal. */
export function extentOf(grid: Grid, focus: string[] = [], nodes?: Nodes): Extent {
  if (grid.buses.count <= limits.mapBuses || countedBuses(grid, nodes) <= limits.mapBuses) {
    return { buses: grid.buses.inOrder(), partial: false, omitted: 0 };
  }
  const abnormal: number[][] = [];
  for (const table of elementKinds.map((kind) => grid.table(kind))) {
    for (let slot = 0; slot < table.ids.length; slot++) {
      if (table.isAbnormal(slot)) abnormal.push(table.places(slot));
    }
  }
  const drawn = new Set<number>();
  // The share halves in steps, so that one more outage seldom redraws the others' surroundings.
  let share: number = limits.mapSurroundingBuses;
  while (share > FEWEST_AROUND && share * abnormal.length > limits.mapAffectedBuses) share >>= 1;
  for (const ends of abnormal) {
    if (drawn.size < limits.mapAffectedBuses) surround(grid, ends, share, drawn);
  }
  for (const { kind, id } of focus.map(readKey)) {
    const table = grid.table(kind);
    const slot = table.find(id);
    if (slot !== NONE) surround(grid, table.places(slot), limits.mapSurroundingBuses, drawn);
  }
  const omitted = abnormal.filter((ends) => !ends.every((bus) => drawn.has(bus))).length;
  return { buses: grid.buses.sort([...drawn]), partial: true, omitted };
}
