// Puts the bars of a voltage level in rows, and its cells in order from left to right.
import { feedersOf, pathThrough, reversed, type Cell, type Path, type Vertex } from './cells.js';

/** Sections end to end. `links[i]` leads from `bars[i]` to the next, or in a ring back to the first. */
export interface Row {
  bars: Vertex[];
  links: Path[];
}

export interface Arrangement {
  rows: Row[];
  /** All but those that became links. A bar that has none gets an empty one. */
  cells: Cell[];
}

type Links = Map<Cell, Path>;

/** Bare strings of switches between two bars that nothing else joins: at most one at each end of a bar. */
function sectionLinks(cells: Cell[]): Links {
  const links: Links = new Map();
  const taken = new Map<Vertex, number>();
  for (const cell of cells) {
    const path = feedersOf(cell).length === 0 && pathThrough(cell);
    if (!path || path.vertices.length !== cell.vertices.length + 2) continue;
    const areParallel = cells.some(
      (other) => other !== cell && cell.roots.every((bar) => other.roots.includes(bar)),
    );
    if (areParallel || cell.roots.some((bar) => taken.get(bar) === 2)) continue;
    for (const bar of cell.roots) taken.set(bar, (taken.get(bar) ?? 0) + 1);
    links.set(cell, path);
  }
  return links;
}

function rowFrom(first: Vertex, unused: Set<Path>): Row {
  const row: Row = { bars: [first], links: [] };
  for (;;) {
    const bar = row.bars.at(-1)!;
    const link = [...unused].find(({ vertices }) => vertices.includes(bar));
    if (!link) return row;
    unused.delete(link);
    row.links.push(link.vertices[0] === bar ? link : reversed(link));
    const next = row.links.at(-1)!.vertices.at(-1)!;
    if (next === first) return row;
    row.bars.push(next);
  }
}

function rowsOf(bars: Vertex[], links: Links): Row[] {
  const unused = new Set(links.values());
  const isInner = (bar: Vertex) =>
    [...links.keys()].filter((l) => l.roots.includes(bar)).length > 1;
  const rows: Row[] = [];
  for (const bar of [...bars.filter((one) => !isInner(one)), ...bars.filter(isInner)]) {
    if (!rows.some((row) => row.bars.includes(bar))) rows.push(rowFrom(bar, unused));
  }
  return rows;
}

const mean = (values: number[]) => values.reduce((a, b) => a + b, 0) / values.length;

/** Turns each row so that it runs as those beside it do, and gives every bar a place along the level. */
function alignRows(rows: Row[], cells: Cell[]): Map<Vertex, number> {
  const places = new Map<Vertex, number>();
  const besideOf = (bar: Vertex) =>
    mean(
      cells
        .filter(({ roots }) => roots.includes(bar))
        .flatMap(({ roots }) => roots.flatMap((other) => places.get(other) ?? [])),
    );
  const waiting = new Set(rows);
  while (waiting.size > 0) {
    const row =
      [...waiting].find(({ bars }) => bars.some((bar) => !Number.isNaN(besideOf(bar)))) ??
      [...waiting][0];
    waiting.delete(row);
    const beside = row.bars.map(besideOf);
    const known = beside.filter((place) => !Number.isNaN(place));
    if (known[0] > known.at(-1)!) {
      const closing = row.links.splice(row.bars.length - 1);
      for (const list of [row.bars, row.links, beside]) list.reverse();
      row.links = [...row.links, ...closing].map(reversed);
    }
    const anchor = beside.findIndex((place) => !Number.isNaN(place));
    let place = anchor < 0 ? Math.max(0, ...places.values()) : beside[anchor] - anchor - 1;
    row.bars.forEach((bar, index) => {
      place = beside[index] > place ? beside[index] : place + 1;
      places.set(bar, place);
    });
  }
  return places;
}

/** The first link whose sections would have to overlap to reach their cells. */
function crossedLink(rows: Row[], cells: Cell[]): Path | undefined {
  const on = (bar: Vertex) => (cell: Cell) => cell.roots.includes(bar);
  for (const { bars, links } of rows) {
    const at = bars.findIndex(
      (bar, i) =>
        i + 1 < bars.length && cells.findLastIndex(on(bar)) >= cells.findIndex(on(bars[i + 1])),
    );
    if (at >= 0) return links[at];
  }
  return undefined;
}

export function arrange(bars: Vertex[], all: Cell[]): Arrangement {
  const links = sectionLinks(all);
  for (;;) {
    const rows = rowsOf(bars, links);
    const cells = all.filter((cell) => !links.has(cell));
    for (const bar of bars) {
      if (!cells.some(({ roots }) => roots.includes(bar)))
        cells.push({ roots: [bar], vertices: [] });
    }
    const places = alignRows(rows, cells);
    const placeOf = ({ roots }: Cell) => mean(roots.map((bar) => places.get(bar)!));
    cells.sort((a, b) => placeOf(a) - placeOf(b));
    const crossed = crossedLink(rows, cells);
    if (!crossed) return { rows, cells };
    // It is drawn as a coupler bay instead, and its sections go one above the other.
    links.delete([...links.keys()].find((cell) => cell.vertices.includes(crossed.vertices[1]))!);
  }
}
