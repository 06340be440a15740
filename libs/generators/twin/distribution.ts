// The labelled joint degree distribution (dK-2): links counted by the label and degree of both ends.
import { degree } from '../../graph/arrays/adjacency.js';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { checkWhole } from '../../grid/options.js';
import type { LabelledGraph, LabelValue } from './labelled-graph.js';
import type { Shape } from './shape.js';

/** The buses that share a label and a degree. */
export interface BusClass {
  value: LabelValue;
  degree: number;
  buses: number;
}

/** Two places in the list of classes, and the number of links between those classes. */
export type LinkCount = [first: number, second: number, links: number];

/** Plain JSON, and all that a twin is built from. */
export interface Distribution {
  label: string;
  classes: BusClass[];
  links: LinkCount[];
  /** What the swaps aim for. Without it a twin is joined into as few islands as can be found. */
  shape?: Shape;
}

export function distributionOf(graph: LabelledGraph): Distribution {
  const { count, offsets, targets, label, values, labels } = graph;
  const keys = new Float64Array(count);
  const sizes = new Map<number, number>();
  for (let v = 0; v < count; v++) {
    const key = (keys[v] = degree(graph, v) * values.length + labels[v]);
    sizes.set(key, (sizes.get(key) ?? 0) + 1);
  }
  const sorted = [...sizes.keys()].sort((a, b) => a - b);
  const places = new Map(sorted.map((key, place) => [key, place]));
  const classOf = new Int32Array(count);
  for (let v = 0; v < count; v++) classOf[v] = places.get(keys[v])!;

  const width = sorted.length;
  const counts = new Map<number, number>();
  for (let v = 0; v < count; v++) {
    for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      if (targets[arc] < v) continue;
      const other = classOf[targets[arc]];
      const pair = Math.min(classOf[v], other) * width + Math.max(classOf[v], other);
      counts.set(pair, (counts.get(pair) ?? 0) + 1);
    }
  }
  return {
    label,
    classes: sorted.map((key) => ({
      value: values[key % values.length],
      degree: Math.floor(key / values.length),
      buses: sizes.get(key)!,
    })),
    links: [...counts]
      .sort(([a], [b]) => a - b)
      .map(([pair, links]) => [Math.floor(pair / width), pair % width, links]),
  };
}

export function sizeOf({ classes, links }: Distribution): { buses: number; links: number } {
  return {
    buses: classes.reduce((sum, { buses }) => sum + buses, 0),
    links: links.reduce((sum, pair) => sum + pair[2], 0),
  };
}

/** Every count times a whole number, the only scaling that keeps each share exact. */
export function scaled(distribution: Distribution, scale: number): Distribution {
  checkWhole('scale', scale, 1);
  const size = sizeOf(distribution);
  if (scale * Math.max(size.buses, size.links) > limits.elements) {
    throw new InputError(
      `the twin would have ${scale * size.buses} buses and ${scale * size.links} lines, ` +
        `over the limit of ${limits.elements}`,
    );
  }
  if (scale === 1) return distribution;
  const { label, classes, links, shape } = distribution;
  return {
    label,
    classes: classes.map((each) => ({ ...each, buses: scale * each.buses })),
    links: links.map(([first, second, count]) => [first, second, scale * count]),
    shape: shape && scaledShape(shape, size.buses, scale),
  };
}

/** A main island grows, and its paths with the logarithm of its size; other islands multiply. */
function scaledShape(shape: Shape, buses: number, scale: number): Shape {
  const { islands, largestIsland, pathLength } = shape;
  if (2 * largestIsland <= buses || largestIsland < 3)
    return { ...shape, islands: scale * islands };
  return {
    ...shape,
    islands: 1 + scale * (islands - 1),
    largestIsland: scale * largestIsland,
    pathLength: (pathLength * Math.log(scale * largestIsland)) / Math.log(largestIsland),
  };
}

/** Total variation between the shares of each kind of link: 0 if equal, 1 if they have none in common. */
export function distanceBetween(a: Distribution, b: Distribution): number {
  const gaps = new Map<string, number>();
  [a, b].forEach((distribution, side) => {
    const names = distribution.classes.map(({ value, degree }) => JSON.stringify([value, degree]));
    const total = sizeOf(distribution).links;
    for (const [first, second, links] of distribution.links) {
      const kind = [names[first], names[second]].sort().join();
      gaps.set(kind, (gaps.get(kind) ?? 0) + (side === 0 ? links : -links) / total);
    }
  });
  return [...gaps.values()].reduce((sum, gap) => sum + Math.abs(gap), 0) / 2;
}
