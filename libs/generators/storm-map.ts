import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from '../grid/grid.js';

/** What a storm needs to know of a grid, worked out once. Elements are slots. */
export interface StormMap {
  /** The conducting lines from west to east and from south to north, or else in file order. */
  tracks: Int32Array[];
  /** For each line that alone feeds a tree of buses, how many; 0 for any other line. */
  busesBehind: Int32Array;
  /** The lines of the bus that has fewest: a way to split a grid that has no spurs. */
  weakestBusLines: number[];
}

export function mapForStorm(grid: Grid): StormMap {
  const { buses, lines } = grid;
  const joins = (line: number) => grid.conducts(line) && lines.bus(line, 0) !== lines.bus(line, 1);
  const linesAt = (bus: number) => {
    const found: number[] = [];
    for (let t = lines.terminals.first(bus); t !== NONE; t = lines.terminals.next(t)) {
      if (joins(lines.terminals.line(t))) found.push(lines.terminals.line(t));
    }
    return found;
  };
  const conducting = Int32Array.from(lines.inOrder().filter(joins));
  const degrees = new Int32Array(buses.ids.length);
  for (const line of conducting) {
    degrees[lines.bus(line, 0)]++;
    degrees[lines.bus(line, 1)]++;
  }

  let weakest = NONE;
  const leaves: number[] = [];
  degrees.forEach((degree, bus) => {
    if (degree === 1) leaves.push(bus);
    if (degree > 0 && (weakest === NONE || degree < degrees[weakest])) weakest = bus;
  });

  // Peeling leaves off finds every spur without a search.
  const busesBehind = new Int32Array(lines.ids.length);
  const peeled = new Int32Array(buses.ids.length);
  for (const leaf of leaves) {
    const line = linesAt(leaf).find((candidate) => busesBehind[candidate] === 0);
    if (line === undefined) continue;
    const parent = lines.bus(line, 0) + lines.bus(line, 1) - leaf;
    busesBehind[line] = peeled[leaf] + 1;
    peeled[parent] += busesBehind[line];
    if (--degrees[parent] === 1) leaves.push(parent);
  }

  const axes = [
    ['lon', 'lat'],
    ['x', 'y'],
  ].find((pair) => pair.every((axis) => buses.columns.has(axis)));
  const tracks = axes?.map((axis) => {
    const place = (line: number) => buses.number(axis, lines.bus(line, 0), 0);
    const places = new Float64Array(lines.ids.length);
    for (const line of conducting) places[line] = place(line);
    return conducting.toSorted((a, b) => places[a] - places[b]);
  });
  return {
    tracks: tracks ?? [conducting],
    busesBehind,
    weakestBusLines: weakest === NONE ? [] : linesAt(weakest),
  };
}
