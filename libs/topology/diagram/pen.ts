// Draws the parts of one voltage level: strings of switches, bays, and the equipment at their ends.
import type { Bay } from './bay.js';
import type { Edge, Path, Vertex } from './cells.js';
import {
  addWire,
  emptyDrawing,
  fitted,
  SIZES,
  type Drawing,
  type Feeder,
  type Point,
  type Side,
} from './drawing.js';
import type { Substation } from './schemas.js';

const { pitch, line } = SIZES;
const FAR_END = Number.MAX_VALUE;
const SWITCH_CHARS = 16;
const NAME_CHARS = 20;
const BESIDE_SWITCH = SIZES.switch + 8;
const BESIDE_END = SIZES.endHalfWidth + 3;

/** Where the wire to a transformer's further winding begins or ends. */
export interface Pin extends Point {
  feeder: Feeder;
}

/** No column that reaches beyond `height` may stand left of `right`. */
export interface Room {
  height: number;
  right: number;
}

/** Where a bay goes. Its switches start at `edge`, and its equipment stands at `end`. */
export interface BaySite {
  x: number;
  side: Side;
  edge: number;
  end: number;
  heightOf: (root: Vertex) => number;
  /** By the bays before it on this side. It adds its own. */
  taken: Room[];
}

/** A name that is too long drops its substation's before it loses its middle. */
function withinStation(name: string, station: string): string {
  if (name.length <= NAME_CHARS || !name.startsWith(station)) return name;
  return /^[\s_–-]+(.{4,})$/.exec(name.slice(station.length))?.[1] ?? name;
}

export class Pen {
  readonly drawing: Drawing = emptyDrawing();
  readonly pins: Pin[] = [];

  constructor(private readonly station: Substation) {}

  /** A path from left to right. Returns where it ends. */
  along({ vertices, edges }: Path, start: Point): number {
    let { x } = start;
    const { y } = start;
    edges.forEach((edge, i) => {
      if (edge.switch === undefined) return;
      const name = this.switchName(edge);
      const half = Math.max(pitch / 2 + 2, Math.ceil((name?.width ?? 0) / 2) + 2);
      this.run(edge, vertices[i], vertices[i + 1], { x, y }, { x: x + 2 * half, y }, half);
      const above = { x: x + 2, y: y - SIZES.switch - 2 - line / 2 };
      if (name) this.drawing.labels.push({ kind: 'switch', ...name, ...above });
      x += 2 * half;
    });
    return x;
  }

  /** A path down the page, a pitch for each edge but the last. Returns how far right its names reach. */
  down({ vertices, edges }: Path, { x, y }: Point, endY: number): number {
    edges.forEach((edge, i) => {
      const to = { x, y: i + 1 < edges.length ? y + (i + 1) * pitch : endY };
      this.run(edge, vertices[i], vertices[i + 1], { x, y: y + i * pitch }, to, pitch / 2);
    });
    return x + Math.max(...edges.map((edge) => this.switchRoom(edge)));
  }

  /** Returns the x of each column. */
  bay(bay: Bay, site: BaySite): number[] {
    const { side, edge: edgeY, end, heightOf } = site;
    const xs = this.columnsOf(bay, site);
    const yAt = (height: number) => edgeY + side * height * pitch;
    const yOf = (vertex: Vertex) => yAt(bay.stretches.get(vertex)!.height);
    for (const { edge, from, to, column } of bay.runs) {
      const x = xs[column];
      const isLeg = !bay.stretches.has(from);
      const y = isLeg ? heightOf(from) : yOf(from);
      const offset = pitch / 2 + (isLeg ? Math.abs(edgeY - y) : 0);
      this.run(edge, from, to, { x, y }, { x, y: yOf(to) }, offset);
    }
    for (const [vertex, { first, last }] of bay.stretches) {
      const y = yOf(vertex);
      addWire(this.drawing, vertex.node, { x: xs[first], y }, { x: xs[last], y });
    }
    for (const { feeder, vertex, column } of bay.feeders) {
      const point = { x: xs[column], y: end };
      addWire(this.drawing, vertex.node, { x: point.x, y: yOf(vertex) }, point);
      this.equipment(feeder, point, side);
    }
    return xs;
  }

  /** A column makes way for a label on its left only if it reaches as far out as that. */
  private columnsOf({ columns, runs, stretches, feeders }: Bay, { x: start, taken }: BaySite) {
    const xs: number[] = [];
    const labels = [...taken];
    const heightOf = (vertex: Vertex) => stretches.get(vertex)?.height ?? 0;
    for (let column = 0; column < columns; column++) {
      const own = runs.filter((run) => run.column === column);
      const feeder = feeders.find((one) => one.column === column)?.feeder;
      const reach = feeder ? Infinity : Math.max(...own.map(({ to }) => heightOf(to)));
      const inTheWay = labels.filter(({ height }) => height < reach).map(({ right }) => right);
      const x = Math.max(column > 0 ? xs[column - 1] + pitch : start, ...inTheWay);
      xs.push(x);
      for (const { edge, from } of own)
        labels.push({ height: heightOf(from), right: x + this.switchRoom(edge) });
      if (feeder) labels.push({ height: FAR_END, right: x + this.equipmentRoom(feeder) });
    }
    // The next bay keeps clear of all but the labels at the far end, which a short column passes under.
    const far = labels.filter(({ height }) => height === FAR_END);
    const near = labels.filter(({ height }) => height !== FAR_END);
    const rightOf = (rooms: Room[]) => Math.max(0, ...rooms.map(({ right }) => right));
    taken.splice(
      0,
      Infinity,
      { height: -1, right: rightOf(near) + line },
      { height: FAR_END, right: rightOf(far) },
    );
    return xs;
  }

  /** An edge in a straight line, with its switch at `offset` from the start. */
  private run(edge: Edge, a: Vertex, b: Vertex, from: Point, to: Point, offset: number): void {
    const { drawing } = this;
    if (edge.switch === undefined) return addWire(drawing, a.node, from, to);
    const [dx, dy] = [Math.sign(to.x - from.x), Math.sign(to.y - from.y)];
    const at = (length: number) => ({ x: from.x + dx * length, y: from.y + dy * length });
    const centre = at(offset);
    addWire(drawing, a.node, from, at(offset - SIZES.switch));
    addWire(drawing, b.node, at(offset + SIZES.switch), to);
    drawing.switches.push({ ...centre, index: edge.switch, horizontal: dx !== 0 });
    const name = dx === 0 && this.switchName(edge);
    if (name)
      drawing.labels.push({ kind: 'switch', ...name, ...centre, x: centre.x + BESIDE_SWITCH });
  }

  /** Disconnectors go by their bay, so only the switches that break a current are named. */
  private switchName(edge: Edge) {
    const found = edge.switch === undefined ? undefined : this.station.switches[edge.switch];
    if (!found || found.type === 'disconnector') return undefined;
    return fitted(found.name ?? found.id, SWITCH_CHARS);
  }

  private switchRoom(edge: Edge): number {
    const name = this.switchName(edge);
    return name ? BESIDE_SWITCH + name.width + SIZES.endHalfWidth : pitch + SIZES.switch;
  }

  private captions({ index }: Feeder) {
    const { id, name, to, type } = this.station.equipment[index];
    const noun =
      {
        line: 'Line ',
        series: 'Line ',
        generator: 'Unit ',
        transformer: 'Transformer ',
        load: 'Load ',
      }[type as string] ?? '';
    const title = withinStation(name ?? (/^\d/.test(id) ? noun + id : id), this.station.name);
    const captions = [{ kind: 'name' as 'name' | 'destination', ...fitted(title, NAME_CHARS) }];
    if (to) captions.push({ kind: 'destination', ...fitted(`to ${to.name}`, NAME_CHARS) });
    return captions;
  }

  private equipmentRoom(feeder: Feeder): number {
    const widths = this.captions(feeder).map(({ width }) => width);
    return BESIDE_END + Math.max(FLOW_WIDTH, ...widths) + SIZES.endHalfWidth + 2;
  }

  private equipment(feeder: Feeder, { x, y }: Point, side: Side): void {
    const { drawing, pins } = this;
    const { index, terminal } = feeder;
    const captions = this.captions(feeder);
    const top = y + (side * SIZES.end) / 2 - (captions.length * line) / 2;
    const place = (row: number) => ({ x: x + BESIDE_END, y: top + row * line, feeder });
    captions.forEach((caption, row) => drawing.labels.push({ ...caption, ...place(row) }));
    drawing.labels.push({ kind: 'flow', side, width: FLOW_WIDTH, ...place(captions.length) });
    if (terminal > 0) return void pins.push({ feeder, x, y });
    drawing.equipment.push({ index, side, x, y });
    const windings = this.station.equipment[index].terminals.length;
    exitsOf(windings).forEach((offset, other) =>
      pins.push({ feeder: { index, terminal: other + 1 }, x: x + offset, y: y + side * SIZES.end }),
    );
  }
}

const FLOW_WIDTH = Math.ceil(SIZES.flowChars * SIZES.char);

/** How far to the side of the first terminal each further one leaves a symbol. */
const exitsOf = (terminals: number): number[] =>
  [[], [0], [-SIZES.winding, SIZES.winding]][terminals - 1];
