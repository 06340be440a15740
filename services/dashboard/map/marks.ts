// The layer above the network: states, highlights and tags. An event repaints only this.
import type { MapBus, MapLine } from '../../../libs/history/map/schemas.js';
import { readKey } from '../../../libs/history/map/element-keys.js';
import type { Colour } from './palette.js';
import type { Picture, Place } from './picture.js';
import { busLooks, lineLooks, type Look } from './symbols.js';

const MOST_TAGS = 40;

export interface Marks {
  picture: Picture;
  buses: [MapBus, Look][];
  lines: [Pick<MapLine, 'from' | 'to'>, Look][];
  halos: { keys: string[]; colour: Colour; radius: number }[];
  /** By the key of an element. A line's goes at its middle. */
  tags: Map<string, string>;
}

export interface Easel {
  context: CanvasRenderingContext2D;
  colours: Record<Colour, string>;
  pixel: number;
  /** Symbols shrink by this where buses crowd. */
  shrink: number;
  toScreen: (place: Place) => Place;
}

export function abnormal({ buses, lines }: Picture): Pick<Marks, 'buses' | 'lines'> {
  const found: Pick<Marks, 'buses' | 'lines'> = { buses: [], lines: [] };
  for (const bus of buses.values()) {
    if (bus.switched) found.buses.push([bus, busLooks.switched]);
    if (bus.linesOut) found.buses.push([bus, busLooks['inner-out']]);
    if (bus.source === 'out') found.buses.push([bus, busLooks['source-out']]);
    if (bus.loadOut && !bus.state) found.buses.push([bus, busLooks['load-out']]);
    if (bus.state && bus.state !== 'closed') found.buses.push([bus, busLooks[bus.state]]);
  }
  for (const line of lines.values()) {
    if (line.state) found.lines.push([line, lineLooks[line.state as keyof typeof lineLooks]]);
  }
  return found;
}

/** The buses at which the elements lie, one or two for each. */
export function busesOf({ buses, lines, within }: Picture, key: string): string[] {
  if (within.has(key)) return [within.get(key)!];
  const { kind, id } = readKey(key);
  const line = kind === 'line' && lines.get(id);
  return line ? [line.from, line.to] : kind === 'bus' && buses.has(id) ? [id] : [];
}

/** Those of some lines that are on the map, with a look. One inside a substation has no length. */
export function linesLike(picture: Picture, ids: Iterable<string>, look: Look): Marks['lines'] {
  return [...ids]
    .map((id) => busesOf(picture, `line:${id}`))
    .filter((ends) => ends.length > 0)
    .map((ends) => [{ from: ends[0], to: ends.at(-1)! }, look]);
}

const middle = (a: Place, b: Place): Place => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });

const paths = new Map<string, Path2D>();

function stamp({ context, colours, pixel, shrink }: Easel, { x, y }: Place, look: Look): void {
  if (look.path === undefined) return;
  if (!paths.has(look.path)) paths.set(look.path, new Path2D(look.path));
  const path = paths.get(look.path)!;
  context.save();
  context.translate(x, y);
  context.scale(pixel * shrink, pixel * shrink);
  context.strokeStyle = colours.map;
  context.lineWidth = 4;
  context.stroke(path);
  context.fillStyle = colours[look.solid ? look.colour : 'map'];
  if (!look.clear) context.fill(path);
  context.strokeStyle = colours[look.colour];
  context.lineWidth = 1.8;
  context.stroke(path);
  context.restore();
}

function paintTags({ context, colours, pixel }: Easel, tags: [Place, string][]): void {
  const taken: (Place & { width: number })[] = [];
  const height = 16 * pixel;
  context.font = `600 ${11 * pixel}px system-ui, sans-serif`;
  context.textBaseline = 'middle';
  for (const [place, text] of tags) {
    if (taken.length >= MOST_TAGS) return;
    const width = context.measureText(text).width + 8 * pixel;
    const [x, y] = [place.x - width / 2, place.y - height - 9 * pixel];
    const overlaps = taken.some(
      (t) => Math.abs(t.y - y) < height && x < t.x + t.width && t.x < x + width,
    );
    if (overlaps) continue;
    taken.push({ x, y, width });
    context.fillStyle = colours.text;
    context.beginPath();
    context.roundRect(x, y, width, height, 3 * pixel);
    context.fill();
    context.fillStyle = colours.map;
    context.fillText(text, x + 4 * pixel, y + height / 2 + 0.5);
  }
}

export function paintMarks(easel: Easel, { picture, buses, lines, halos, tags }: Marks): void {
  const { context, colours, pixel, toScreen } = easel;
  const { clientWidth, clientHeight } = context.canvas;
  const at = (bus: string) => toScreen(picture.places.get(bus)!);
  const inView = ({ x, y }: Place) =>
    x > -10 && y > -10 && x < clientWidth + 10 && y < clientHeight + 10;
  const trace = (a: Place, b: Place) => {
    context.moveTo(a.x, a.y);
    // A stroke without length would have no round cap.
    context.lineTo(b.x + 0.01, b.y);
  };
  const stroke = (colour: Colour, width: number, dash: number[] = []) => {
    context.strokeStyle = colours[colour];
    context.lineWidth = width * pixel;
    context.setLineDash(dash.map((length) => length * pixel));
    context.stroke();
    context.setLineDash([]);
  };
  context.clearRect(0, 0, clientWidth, clientHeight);
  context.lineJoin = 'round';

  const symbols: [Place, Look][] = [];
  context.lineCap = 'butt';
  for (const look of Object.values<Look>(lineLooks).reverse()) {
    context.beginPath();
    for (const [line] of lines.filter((entry) => entry[1] === look)) {
      const [a, b] = [at(line.from), at(line.to)];
      trace(a, b);
      symbols.push([middle(a, b), look]);
    }
    stroke(look.colour, look.width!, look.dash);
  }

  context.lineCap = 'round';
  context.globalAlpha = 0.3;
  for (const { keys, colour, radius } of halos) {
    context.beginPath();
    for (const ends of keys.map((key) => busesOf(picture, key))) {
      if (ends.length > 0) trace(at(ends[0]), at(ends.at(-1)!));
    }
    stroke(colour, 2 * radius);
  }
  context.globalAlpha = 1;

  for (const [bus, look] of buses) symbols.push([at(bus.id), look]);
  for (const [place, look] of symbols) if (inView(place)) stamp(easel, place, look);
  const placed = [...tags].flatMap(([key, text]): [Place, string][] => {
    const ends = busesOf(picture, key).map(at);
    return ends.length > 0 ? [[middle(ends[0], ends.at(-1)!), text]] : [];
  });
  paintTags(
    easel,
    placed.filter(([place]) => inView(place)),
  );
}
