// Lays out one voltage level: a band of busbars, with bays above and below it.
import { cellsOfLevel, type Cell, type Path, type Vertex } from './cells.js';
import { addWire, DOWN, fitted, SIZES, UP, type Drawing, type Side } from './drawing.js';
import { chooseSides, itemsOf } from './items.js';
import { Pen, type Pin, type Room } from './pen.js';
import { arrange, type Row } from './rows.js';
import type { Substation } from './schemas.js';

const { pitch, line } = SIZES;
/** Between the outer busbars and the first switches: room for the busbars' labels. */
const CLEARANCE = 16;
const BUSBAR_CHARS = 18;

export interface Level {
  drawing: Drawing;
  pins: Pin[];
  top: number;
  bottom: number;
  width: number;
}

const isRing = ({ bars, links }: Row) => links.length === bars.length;

/** Rows share a track where they do not overlap. A ring takes a second one, for its way back. */
function tracksOf(rows: Row[], cells: Cell[]): Map<Row, number[]> {
  const spanOf = ({ bars }: Row) => {
    const isOn = ({ roots }: Cell) => roots.some((bar) => bars.includes(bar));
    return [cells.findIndex(isOn), cells.findLastIndex(isOn)];
  };
  const taken: number[][][] = [];
  const take = ([first, last]: number[]) => {
    let track = taken.findIndex((spans) => spans.every(([a, b]) => b < first || last < a));
    if (track < 0) track = taken.push([]) - 1;
    taken[track].push([first, last]);
    return track;
  };
  const tracks = new Map(rows.map((row) => [row, [take(spanOf(row))]]));
  for (const row of rows.filter(isRing)) tracks.get(row)!.push(take(spanOf(row)));
  return tracks;
}

/** `inward` is the side on which the level's transformers leave it. */
export function layOutLevel(station: Substation, level: number, inward: Side): Level {
  const graph = cellsOfLevel(station, level);
  const sides = chooseSides(station, graph.cells, inward);
  const { rows, cells } = arrange(graph.bars, [...sides.keys()]);
  const tracks = tracksOf(rows, cells);
  const rowOf = new Map(rows.flatMap((row) => row.bars.map((bar) => [bar, row])));
  const trackOf = (bar: Vertex) => tracks.get(rowOf.get(bar)!)![0];
  const items = itemsOf(station, cells, { inward, sides, trackOf });

  const ys = [0];
  for (let track = 0; track < Math.max(...[...tracks.values()].flat()); track++) {
    const below = items.map(({ diameter, roots }) =>
      diameter && trackOf(roots[0]) === track ? diameter.edges.length * pitch : 0,
    );
    ys.push(ys[track] + Math.max(SIZES.track, ...below));
  }
  const [above, below] = [UP, DOWN].map((side) => {
    const edge = side === UP ? -CLEARANCE : ys.at(-1)! + CLEARANCE;
    const bays = items.flatMap((item) => item.bays.filter((one) => one.side === side));
    const heights = bays.flatMap(({ bay }) => [...bay.stretches.values()].map((s) => s.height));
    const end = edge + side * (Math.max(0, ...heights) * pitch + line / 2);
    const hasEquipment = bays.some(({ bay }) => bay.feeders.length > 0);
    return {
      side,
      edge,
      end,
      limit: end + (hasEquipment ? side * SIZES.end : 0),
      taken: [] as Room[],
    };
  });

  const pen = new Pen(station);
  const { drawing } = pen;
  const { kv, name } = station.levels[level];
  const heading = fitted(kv ? `${Number(kv.toPrecision(4))} kV` : (name ?? ''), BUSBAR_CHARS);
  if (heading.text) drawing.labels.push({ kind: 'level', ...heading, x: 0, y: 0 });
  /** The first free column of the band. */
  let x: number = heading.width;
  /** Of each bar, and of each vertex of a diameter. */
  const spans = new Map<Vertex, { y: number; left: number; right: number }>();
  const reach = (vertex: Vertex, to: number) => {
    const span = spans.get(vertex)!;
    span.right = Math.max(span.right, to);
  };
  const busbars = new Map(station.nodes.filter((n) => n.busbar).map((node) => [node.id, node]));

  /** New bars start in a stretch of the band that no bay crosses: links first, then labels. */
  function begin(bars: Vertex[]): void {
    const start = x;
    const opensRing = (bar: Vertex) => isRing(rowOf.get(bar)!) && rowOf.get(bar)!.bars[0] === bar;
    for (const bar of bars.toSorted((a, b) => +opensRing(a) - +opensRing(b))) {
      const row = rowOf.get(bar)!;
      const link = row.links[row.bars.indexOf(bar) - 1] as Path | undefined;
      const y = ys[trackOf(bar)];
      if (link) reach(link.vertices[0], start);
      const left = link ? pen.along(link, { x: start, y }) : (opensRing(bar) ? x : start) + line;
      spans.set(bar, { y, left, right: left });
      x = Math.max(x, left + (opensRing(bar) ? line : 0));
    }
    const left = x + 4;
    x += line;
    for (const bar of bars) {
      const busbar = busbars.get(bar.node);
      if (!busbar) continue;
      const [{ node }, { y }] = [bar, spans.get(bar)!];
      const title = fitted(busbar.name ?? node, BUSBAR_CHARS);
      const width = Math.ceil(SIZES.voltageChars * SIZES.char);
      drawing.labels.push({ kind: 'busbar', node, ...title, x: left, y: y - 10 });
      drawing.labels.push({ kind: 'voltage', node, width, x: left, y: y + 10 });
      x = Math.max(x, left + Math.max(title.width, width) + line);
    }
  }

  function closeRing(row: Row): void {
    const [first, last] = [row.bars[0], row.bars.at(-1)!];
    const [y, back] = tracks.get(row)!.map((track) => ys[track]);
    reach(last, x);
    x = pen.along(row.links.at(-1)!, { x, y });
    const { left } = spans.get(first)!;
    const corners = [
      { x, y },
      { x, y: back },
      { x: left, y: back },
      { x: left, y },
    ];
    for (let i = 1; i < corners.length; i++)
      addWire(drawing, first.node, corners[i - 1], corners[i]);
    x += pitch;
  }

  items.forEach(({ roots, diameter, bays }, place) => {
    const fresh = roots.filter((bar) => !spans.has(bar));
    if (fresh.length > 0) begin(fresh);
    if (diameter) {
      const [{ y }, { y: endY }] = roots.map((bar) => spans.get(bar)!);
      for (const bar of roots) reach(bar, x + line);
      diameter.vertices.slice(1, -1).forEach((vertex, i) => {
        spans.set(vertex, { y: y + (i + 1) * pitch, left: x, right: x });
      });
      x = pen.down(diameter, { x, y }, endY);
    }
    for (const { bay, side } of bays) {
      const site = side === UP ? above : below;
      const heightOf = (root: Vertex) => spans.get(root)!.y;
      const xs = pen.bay(bay, { ...site, x, heightOf });
      for (const { from, column } of bay.runs)
        if (spans.has(from)) reach(from, xs[column] + (diameter ? 0 : line));
      x = xs.at(-1)! + pitch;
    }
    if (bays.length === 0) for (const bar of roots) reach(bar, x - line / 2);
    for (const row of new Set(roots.map((bar) => rowOf.get(bar)!))) {
      const isLast = !items.slice(place + 1).some((i) => i.roots.some((b) => row.bars.includes(b)));
      if (isRing(row) && isLast) closeRing(row);
    }
  });

  for (const [vertex, { y, left, right }] of spans) {
    if (right === left) continue;
    const [from, to] = [left, right].map((end) => ({ x: end, y }));
    const busbar = rowOf.has(vertex) && (busbars.has(vertex.node) || vertex.edges.length > 3);
    drawing.wires.push({ node: vertex.node, from, to, busbar });
  }
  const width = Math.max(x, ...[...above.taken, ...below.taken].map(({ right }) => right));
  return { drawing, pins: pen.pins, top: above.limit, bottom: below.limit, width };
}
