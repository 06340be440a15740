// The network as sigma draws it: grey, unless an overlay grades it.
import { MultiGraph } from 'graphology';
import type { NodeLabelDrawingFunction } from 'sigma/rendering';
import type { Overlay } from './overlays.js';
import { palette, type Colour } from './palette.js';
import type { Picture, Place } from './picture.js';

const LABEL_CHARS = 32;

/** Graphology keeps neighbours in plain objects, where a bus named __proto__ would be lost. */
const busNode = (id: string): string => `bus:${id}`;

export interface Style {
  colours: Record<Colour, string>;
  pixel: number;
  overlay: Overlay | undefined;
}

export function buildNetwork(
  { buses, lines, places }: Picture,
  { colours, pixel, overlay }: Style,
): MultiGraph {
  const graph = new MultiGraph();
  const radius = pixel * Math.min(5, Math.max(1.2, 56 / Math.sqrt(buses.size)));
  const gradedRadius = Math.min(3.4 * pixel, Math.max(1.6 * pixel, radius));
  const width = pixel * Math.min(2, Math.max(0.9, 44 / Math.sqrt(buses.size)));
  const topKv = [...buses.values()].reduce((top, { kv = 0 }) => Math.max(top, kv), 0);
  const weight = (kv = topKv) => (topKv > 0 ? 0.7 + 0.5 * (kv / topKv) : 1);

  for (const { id, name, kv, source } of buses.values()) {
    const grade = overlay?.bus?.(id);
    graph.addNode(busNode(id), {
      ...places.get(id),
      label: name?.replace(/\s+/g, ' ') ?? id,
      size:
        grade && grade.size > 1
          ? gradedRadius * grade.size
          : radius * weight(kv) * (source && !overlay ? 1.25 : 1),
      color: colours[grade?.colour ?? (overlay ? 'line' : source ? 'muted' : 'bus')],
      zIndex: grade?.size ?? 0,
    });
  }
  for (const { id, from, to, state } of lines.values()) {
    const grade = overlay?.line?.(id);
    const kv = Math.min(buses.get(from)!.kv ?? topKv, buses.get(to)!.kv ?? topKv);
    graph.addEdgeWithKey(`line:${id}`, busNode(from), busNode(to), {
      size: grade ? 1.4 * pixel * grade.size : width * weight(kv) * 1.2,
      color: colours[grade?.colour ?? (overlay ? 'faint' : 'line')],
      zIndex: grade?.size ?? 0,
      hidden: isBroken(state),
    });
  }
  return graph;
}

/** Draws names with an outline, to be read across lines, and leaves out one that would cover another. */
export class Labels {
  private taken: (Place & { width: number })[] = [];

  clear(): void {
    this.taken = [];
  }

  readonly draw: NodeLabelDrawingFunction = (context, node, { labelSize, labelFont }) => {
    const label = node.label!;
    const text = label.length > LABEL_CHARS ? `${label.slice(0, LABEL_CHARS)}…` : label;
    const [x, y] = [node.x + node.size + 3, node.y + labelSize / 3];
    context.font = `${labelSize}px ${labelFont}`;
    const width = context.measureText(text).width + labelSize;
    const covers = (t: Labels['taken'][number]) =>
      Math.abs(t.y - y) < 1.2 * labelSize && x < t.x + t.width && t.x < x + width;
    if (this.taken.some(covers)) return;
    this.taken.push({ x, y, width });
    context.lineJoin = 'round';
    context.lineWidth = labelSize / 3;
    context.strokeStyle = palette.peek().map;
    context.fillStyle = palette.peek().muted;
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  };
}

/** Such a line is drawn among the marks instead. */
export const isBroken = (state: string | undefined): boolean => state === 'out' || state === 'open';

function distanceToSegment(p: Place, a: Place, b: Place): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(p.x - a.x - share * dx, p.y - a.y - share * dy);
}

/** The element within reach of a point. A thin or broken line would be too hard to hit exactly. */
export function elementNear(
  { lines, places }: Picture,
  point: Place,
  reach: number,
): string | undefined {
  let best: { key?: string; distance: number } = { distance: reach };
  for (const [id, { x, y }] of places) {
    const distance = Math.hypot(x - point.x, y - point.y);
    if (distance < best.distance) best = { key: busNode(id), distance };
  }
  if (best.key) return best.key;
  for (const { id, from, to, state } of lines.values()) {
    // Of parallel lines, the abnormal one is the one that is seen.
    const distance =
      distanceToSegment(point, places.get(from)!, places.get(to)!) * (state ? 0.99 : 1);
    if (distance < best.distance) best = { key: `line:${id}`, distance };
  }
  return best.key;
}
