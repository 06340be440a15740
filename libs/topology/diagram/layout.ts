// The one-line diagram of a substation. The highest voltage is on top and the other levels are side by
// side below it. Every transformer is wired through the channel between the two.
import {
  addPart,
  addWire,
  DOWN,
  emptyDrawing,
  UP,
  type Drawing,
  type Feeder,
  type Point,
} from './drawing.js';
import { layOutLevel, type Level } from './level.js';
import type { Pin } from './pen.js';
import type { Substation } from './schemas.js';

const MARGIN = 16;
const LEVEL_GAP = 24;
/** How far a level may stick out so as to lie under its transformer. */
const MOST_SHIFT = 120;
/** Between two wires of the channel. */
const SPACING = 10;

export interface Diagram extends Drawing {
  width: number;
  height: number;
}

/** The two pins of a winding's wire. `upper` counts those that are in the top level. */
interface Net {
  pins: Pin[];
  upper: number;
  track: number;
}

const keyOf = ({ index, terminal }: Feeder) => `${index} ${terminal}`;

function sideBySide(levels: Level[]): Level {
  const all: Level = { drawing: emptyDrawing(), pins: [], top: 0, bottom: 0, width: -LEVEL_GAP };
  for (const { drawing, pins, top, bottom, width } of levels) {
    const x = all.width + LEVEL_GAP;
    addPart(all.drawing, drawing, { x, y: 0 });
    all.pins.push(...pins.map((pin) => ({ ...pin, x: pin.x + x })));
    [all.top, all.bottom] = [Math.min(all.top, top), Math.max(all.bottom, bottom)];
    all.width = x + width;
  }
  return all;
}

/** The x of each lower level: under its transformers if there is room, and clear of other pins. */
function placeBelow(top: Level, lower: Level[]): Map<Level, number> {
  const above = new Map(top.pins.map((pin) => [keyOf(pin.feeder), pin.x]));
  const partnerOf = (level: Level) => level.pins.find((pin) => above.has(keyOf(pin.feeder)));
  const under = (level: Level) => partnerOf(level) && above.get(keyOf(partnerOf(level)!.feeder));
  const order = lower.toSorted((a, b) => (under(a) ?? top.width) - (under(b) ?? top.width));
  const places = new Map<Level, number>();
  let free = -Infinity;
  // Alignment gives way where it would make the whole diagram wider than it need be.
  let rest = lower.reduce((sum, { width }) => sum + width + LEVEL_GAP, -LEVEL_GAP);
  const right = Math.max(top.width, rest);
  for (const level of order) {
    const partner = partnerOf(level);
    const aligned = partner ? under(level)! - partner.x : 0;

    let x = Math.max(free, Math.min(aligned, right - rest + MOST_SHIFT), -MOST_SHIFT);
    rest -= level.width + LEVEL_GAP;
    const clashes = (pin: Pin) =>
      [...above].some(
        ([key, at]) => key !== keyOf(pin.feeder) && Math.abs(at - x - pin.x) < SPACING,
      );
    while (level.pins.some(clashes)) x += SPACING;
    places.set(level, x);
    free = x + level.width + LEVEL_GAP;
  }
  return places;
}

/** Each net runs below those before it that it overlaps; this order avoids most crossings. */
function assignTracks(nets: Net[]): number {
  const span = ({ pins }: Net) => pins.map(({ x }) => x).sort((a, b) => a - b);
  const rank = ({ pins: [a, b], upper }: Net) =>
    upper === 1 ? (a.x < b.x ? -a.x : a.x) : (upper - 1) * Math.abs(a.x - b.x);
  nets.sort((a, b) => b.upper - a.upper || rank(a) - rank(b));
  const laid: Net[] = [];
  for (const net of nets) {
    const [left, right] = span(net);
    const overlapped = laid.filter(
      (one) => span(one)[0] <= right + SPACING && left - SPACING <= span(one)[1],
    );
    net.track = 1 + Math.max(0, ...overlapped.map(({ track }) => track));
    laid.push(net);
  }
  return Math.max(0, ...nets.map(({ track }) => track));
}

/** A pure function of the substation's structure and names. */
export function layOutSubstation(station: Substation): Diagram {
  const isTop = ({ kv }: Substation['levels'][number]) => kv === station.levels[0].kv;
  const levels = station.levels.map((level, i) =>
    layOutLevel(station, i, isTop(level) ? DOWN : UP),
  );
  const count = station.levels.filter(isTop).length;
  const [top, lower] = [sideBySide(levels.slice(0, count)), levels.slice(count)];
  const xs = new Map([[top, 0], ...placeBelow(top, lower)]);
  const shift = MARGIN - Math.min(...xs.values());

  const nets = new Map<string, Net>();
  const pinsOf = new Map<Level, Pin[]>();
  for (const [level, x] of xs) {
    pinsOf.set(
      level,
      level.pins.map((pin) => ({ ...pin, x: pin.x + x + shift })),
    );
    for (const pin of pinsOf.get(level)!) {
      const net = nets.get(keyOf(pin.feeder)) ?? { pins: [], upper: 0, track: 0 };
      nets.set(keyOf(pin.feeder), net);
      net.pins.push(pin);
      if (level === top) net.upper++;
    }
  }
  const channelY = MARGIN + top.bottom - top.top;
  const lowerY = channelY + (assignTracks([...nets.values()]) + 1) * SPACING;

  const drawing = emptyDrawing();
  let [width, height] = [0, lowerY];
  for (const [level, x] of xs) {
    const by: Point = { x: x + shift, y: (level === top ? MARGIN : lowerY) - level.top };
    addPart(drawing, level.drawing, by);
    for (const pin of pinsOf.get(level)!) pin.y += by.y;
    [width, height] = [Math.max(width, by.x + level.width), Math.max(height, by.y + level.bottom)];
  }
  for (const { pins, track } of nets.values()) {
    const { index, terminal } = pins[0].feeder;
    const { node } = station.equipment[index].terminals[terminal];
    const bends = pins.map(({ x }) => ({ x, y: channelY + track * SPACING }));
    pins.forEach(({ x, y }, end) => addWire(drawing, node, { x, y }, bends[end]));
    addWire(drawing, node, bends[0], bends[1]);
  }
  return { ...drawing, width: width + MARGIN, height: height + MARGIN };
}
