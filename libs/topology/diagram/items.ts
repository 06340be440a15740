// Decides what each cell becomes, and on which side of the busbars it goes.
import { layOutBay, type Bay } from './bay.js';
import {
  cellsOn,
  detachFeeders,
  feedersOf,
  pathThrough,
  reversed,
  type Cell,
  type Path,
  type Vertex,
} from './cells.js';
import { DOWN, UP, type Side } from './drawing.js';
import type { Substation } from './schemas.js';

/** A diameter runs from bar to bar, and its bays start from it. */
export interface Item {
  roots: Vertex[];
  diameter?: Path;
  bays: { bay: Bay; side: Side }[];
}

const equipmentOf = (station: Substation, cell: Cell) =>
  feedersOf(cell).map(({ index }) => station.equipment[index]);

const hasWinding = (station: Substation, cell: Cell) =>
  equipmentOf(station, cell).some(({ terminals }) => terminals.length > 1);

/**
 * Transformers go `inward`, generators and loads down, and the top level's lines up. The rest fill the
 * emptier side. The cells come back with the two sides interleaved, which halves the width.
 */
export function chooseSides(station: Substation, cells: Cell[], inward: Side): Map<Cell, Side> {
  const sides = { [UP]: [] as Cell[], [DOWN]: [] as Cell[] };
  const free: Cell[] = [];
  for (const cell of cells) {
    const equipment = equipmentOf(station, cell);
    if (hasWinding(station, cell)) sides[inward].push(cell);
    else if (equipment.some(({ to }) => !to)) sides[DOWN].push(cell);
    else (equipment.length > 0 && inward === DOWN ? sides[UP] : free).push(cell);
  }
  for (const cell of free) sides[sides[UP].length < sides[DOWN].length ? UP : DOWN].push(cell);
  const ranked = [UP, DOWN].flatMap((side) =>
    sides[side].map((cell, rank) => ({ cell, side, rank })),
  );
  return new Map(ranked.sort((a, b) => a.rank - b.rank).map(({ cell, side }) => [cell, side]));
}

/** Breaker and a half, and beside it any other string of breakers between the same two bars. */
function diametersOf(station: Substation, cells: Cell[]): Map<Cell, Path> {
  const strings = cells.flatMap((cell) => {
    const path = pathThrough(cell);
    if (!path) return [];
    const taps = path.vertices.slice(1, -1).filter((v) => v.edges.length + v.feeders.length > 2);
    const breakers = path.edges.filter((e) => station.switches[e.switch ?? -1]?.type === 'breaker');
    return breakers.length > taps.length ? [{ cell, path, taps: taps.length }] : [];
  });
  const full = strings.filter(({ taps }) => taps > 1);
  const isBeside = ({ roots }: Cell) =>
    full.some(({ cell }) => cell.roots.every((bar) => roots.includes(bar)));
  return new Map(
    strings.filter(({ cell }) => isBeside(cell)).map(({ cell, path }) => [cell, path]),
  );
}

export function itemsOf(
  station: Substation,
  cells: Cell[],
  place: { inward: Side; sides: Map<Cell, Side>; trackOf: (bar: Vertex) => number },
): Item[] {
  const { inward, sides, trackOf } = place;
  const diameters = diametersOf(station, cells);
  return cells.map((cell): Item => {
    const roots = cell.roots.toSorted((a, b) => trackOf(a) - trackOf(b));
    const path = diameters.get(cell);
    if (cell.vertices.length === 0) return { roots, bays: [] };
    if (!path)
      return { roots, bays: [{ bay: layOutBay({ ...cell, roots }), side: sides.get(cell)! }] };
    const diameter = path.vertices[0] === roots[0] ? path : reversed(path);
    const inner = diameter.vertices.slice(1, -1);
    inner.forEach(detachFeeders);
    const bays = cellsOn(inner, new Set(diameter.vertices)).map((branch) => {
      const depth = inner.indexOf(branch.roots[0]);
      const side = hasWinding(station, branch) ? inward : 2 * depth < inner.length ? UP : DOWN;
      return { bay: layOutBay(branch), side, depth };
    });
    // The bay that starts nearest to its own side comes first, so that the others do not cross it.
    return { roots, diameter, bays: bays.sort((a, b) => b.side * b.depth - a.side * a.depth) };
  });
}
