// Volume, conductance and sum, of the same weighted graph that the sparsifier sees.
import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import { weightedGraph, type WeightOptions } from './weighted-graph.js';
import { busBranch, findBus } from '../../topology/bus-branch/bus-branch.js';

/** The weight of the edges with 0, 1 and 2 ends among these buses. */
function weightByEndsInside(source: Grid, buses: Iterable<string>, options?: WeightOptions) {
  if (typeof buses === 'string') throw new InputError('give the buses as a list, not as text');
  const view = busBranch(source);
  const { count, offsets, targets, weights } = weightedGraph(view.grid, options);
  const inside = new Uint8Array(count);
  for (const id of buses) {
    const bus = findBus(view, String(id));
    if (bus === NONE) throw new InputError(`unknown bus ${quote(id)}`);
    inside[bus] = 1;
  }
  const sums = [0, 0, 0];
  for (let v = 0; v < count; v++) {
    for (let e = offsets[v]; e < offsets[v + 1]; e++) {
      sums[inside[v] + inside[targets[e]]] += weights[e];
    }
  }
  return sums;
}

export function volumeOf(grid: Grid, buses: Iterable<string>, options?: WeightOptions): number {
  const [, leaving, within] = weightByEndsInside(grid, buses, options);
  return leaving + 2 * within;
}

export function conductanceOf(
  grid: Grid,
  buses: Iterable<string>,
  options?: WeightOptions,
): number {
  const [outside, leaving, within] = weightByEndsInside(grid, buses, options);
  const smaller = leaving + 2 * Math.min(outside, within);
  if (smaller === 0) throw new InputError('conductance needs some volume on each side of the cut');
  return leaving / smaller;
}

/** Buses are matched by id, and a later grid's attributes win. Lines are numbered from 1. */
export function sumOf(grids: Grid[], options?: WeightOptions): Grid {
  const sum = new Grid();
  const lineBetween = new Map<string, number>();
  for (const { grid } of grids.map((source) => busBranch(source))) {
    const busOf = new Int32Array(grid.buses.ids.length);
    for (const bus of grid.buses.inOrder()) {
      const known = sum.buses.find(grid.buses.id(bus));
      busOf[bus] = known === NONE ? sum.addBus(grid.buses.id(bus)) : known;
      sum.buses.assign(busOf[bus], grid.buses.attributes(bus));
    }
    const { count, offsets, targets, weights } = weightedGraph(grid, options);
    for (let v = 0; v < count; v++) {
      for (let e = offsets[v]; e < offsets[v + 1]; e++) {
        const ends = [busOf[v], busOf[targets[e]]].sort((a, b) => a - b);
        const [from, to] = ends.map((bus) => sum.buses.id(bus));
        const line =
          lineBetween.get(ends.join()) ?? sum.addLine(String(sum.lines.count + 1), from, to);
        lineBetween.set(ends.join(), line);
        sum.lines.setNumber('weight', line, sum.lines.number('weight', line, 0) + weights[e]);
      }
    }
  }
  return sum;
}
