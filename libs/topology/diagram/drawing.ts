// A laid-out diagram. It holds no state, so nothing moves when a switch does. Units are pixels.

/** Up or down the page. */
export type Side = -1 | 1;
export const UP: Side = -1;
export const DOWN: Side = 1;

export interface Point {
  x: number;
  y: number;
}

/** Horizontal or vertical. Wires join where one ends on another, and not where they cross. */
export interface Wire {
  node: string;
  from: Point;
  to: Point;
  busbar?: boolean;
}

/** At its centre. `index` is its place in the substation's `switches`. */
export interface SwitchSymbol extends Point {
  index: number;
  horizontal: boolean;
}

/** One terminal of a row of the substation's `equipment`. */
export interface Feeder {
  index: number;
  terminal: number;
}

/** At its first terminal, from which it reaches towards `side`. */
export interface EquipmentSymbol extends Point {
  index: number;
  side: Side;
}

/** At the middle of its left edge. A reading has no text: its width is kept for what it may say. */
export type Label = Point & { width: number } & (
    | { kind: 'level' | 'switch'; text: string }
    | { kind: 'busbar'; text: string; node: string }
    | { kind: 'name' | 'destination'; text: string; feeder: Feeder }
    | { kind: 'voltage'; node: string }
    | { kind: 'flow'; feeder: Feeder; side: Side }
  );

export interface Drawing {
  wires: Wire[];
  switches: SwitchSymbol[];
  equipment: EquipmentSymbol[];
  labels: Label[];
}

export const emptyDrawing = (): Drawing => ({ wires: [], switches: [], equipment: [], labels: [] });

export const SIZES = {
  /** Half the side of a switch. */
  switch: 7,
  /** From one switch to the next, and from one column to the next. */
  pitch: 24,
  /** From one busbar to the next. */
  track: 32,
  /** The room for an equipment's symbol and labels, along its bay and to each side of it. */
  end: 40,
  endHalfWidth: 15,
  /** The second and third windings leave this far to each side of the first. */
  winding: 7,
  /** A line of monospaced text. */
  line: 12,
  char: 6.1,
  flowChars: 14,
  voltageChars: 10,
} as const;

const WIDE_CHAR =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{3ffff}]/u;

/** A text on one line, with its width. A long one loses its middle, since names differ at their ends. */
export function fitted(whole: string, most: number): { text: string; width: number } {
  let chars = [...whole.replace(/\s+/g, ' ').trim()];
  const head = Math.floor((most - 1) / 2);
  if (chars.length > most) chars = [...chars.slice(0, head), '…', ...chars.slice(head + 1 - most)];
  const cells = chars.reduce((sum, char) => sum + (WIDE_CHAR.test(char) ? 2 : 1), 0);
  return { text: chars.join(''), width: Math.ceil(cells * SIZES.char) };
}

export function addWire(drawing: Drawing, node: string, from: Point, to: Point): void {
  if (from.x !== to.x || from.y !== to.y) drawing.wires.push({ node, from, to });
}

/** Copies a part into a drawing, moved by `by`. */
export function addPart(drawing: Drawing, part: Drawing, by: Point): void {
  const moved = <T extends Point>(point: T): T => ({
    ...point,
    x: point.x + by.x,
    y: point.y + by.y,
  });
  for (const wire of part.wires)
    drawing.wires.push({ ...wire, from: moved(wire.from), to: moved(wire.to) });
  for (const symbol of part.switches) drawing.switches.push(moved(symbol));
  for (const symbol of part.equipment) drawing.equipment.push(moved(symbol));
  for (const label of part.labels) drawing.labels.push(moved(label));
}

/** The points that get a dot: where three arms meet, or a wire meets a busbar. */
export function junctions(wires: Wire[]): (Point & { node: string })[] {
  const byNode = new Map<string, Wire[]>();
  for (const wire of wires) {
    if (!byNode.has(wire.node)) byNode.set(wire.node, []);
    byNode.get(wire.node)!.push(wire);
  }
  const armsAt = ({ x, y }: Point, { from, to }: Wire) => {
    if ((x - from.x) * (x - to.x) > 0 || (y - from.y) * (y - to.y) > 0) return 0;
    return [from, to].filter((end) => end.x !== x || end.y !== y).length;
  };
  return [...byNode].flatMap(([node, own]) => {
    const ends = new Map(
      own.flatMap(({ from, to }) => [from, to]).map((p) => [`${p.x} ${p.y}`, p]),
    );
    return [...ends.values()]
      .filter((point) => own.reduce((arms, wire) => arms + armsAt(point, wire), 0) > 2)
      .map((point) => ({ ...point, node }));
  });
}
