// Gives a place to every bus that has none.
import { stressLayout, type Points } from './stress.js';

export interface LayoutTask extends Points {
  /** The two ends of each line, as indexes into x and y. Those hold NaN where a place is wanted. */
  ends: Int32Array;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const GAP = 2.5;
const ASPECT = 1.8;
/** Screens are wider than they are high. */
const STRETCH = 1.35;

function bounds({ x, y }: Points) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  x.forEach((_, v) => {
    if (Number.isNaN(x[v])) return;
    box.left = Math.min(box.left, x[v]);
    box.right = Math.max(box.right, x[v]);
    box.bottom = Math.min(box.bottom, y[v]);
    box.top = Math.max(box.top, y[v]);
  });
  return { ...box, width: box.right - box.left, height: box.top - box.bottom };
}

/** The median length of the lines that have a place already. */
function usualLength({ x, y, ends }: LayoutTask): number {
  const lengths: number[] = [];
  for (let i = 0; i < ends.length; i += 2) {
    const length = Math.hypot(x[ends[i]] - x[ends[i + 1]], y[ends[i]] - y[ends[i + 1]]);
    if (length > 0) lengths.push(length);
  }
  return lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? 1;
}

/** Grows outwards from the buses that have a place. */
function attach({ x, y }: Points, neighbours: number[][], unit: number): void {
  const queue = [...x.keys()].filter((v) => !Number.isNaN(x[v]));
  for (const v of queue) {
    for (const w of neighbours[v]) {
      if (!Number.isNaN(x[w])) continue;
      const anchors = neighbours[w].filter((other) => !Number.isNaN(x[other]));
      const mean = (axis: Float64Array) =>
        anchors.reduce((s, a) => s + axis[a], 0) / anchors.length;
      const reach = unit / anchors.length;
      x[w] = mean(x) + reach * Math.cos(w * GOLDEN_ANGLE);
      y[w] = mean(y) + reach * Math.sin(w * GOLDEN_ANGLE);
      queue.push(w);
    }
  }
}

function looseRegions({ x }: Points, neighbours: number[][]) {
  const local = new Int32Array(x.length).fill(-1);
  const regions = [];
  for (let start = 0; start < x.length; start++) {
    if (!Number.isNaN(x[start]) || local[start] >= 0) continue;
    const members = [start];
    local[start] = 0;
    for (const v of members) {
      for (const w of neighbours[v]) if (local[w] < 0) local[w] = members.push(w) - 1;
    }
    const points = stressLayout(members.map((v) => neighbours[v].map((w) => local[w])));
    points.x = points.x.map((x) => x * STRETCH);
    regions.push({ members, points, box: bounds(points) });
  }
  return regions.sort((a, b) => b.box.height - a.box.height);
}

/** Fills in `x` and `y`. What has a place keeps it; regions without any go on shelves below. */
export function layOut(task: LayoutTask): Points {
  const { x, y, ends } = task;
  const linked = Array.from(x, () => new Set<number>());
  ends.forEach((v, i) => v !== ends[i ^ 1] && linked[v].add(ends[i ^ 1]));
  const neighbours = linked.map((set) => [...set]);
  const unit = usualLength(task);
  attach(task, neighbours, unit);

  const regions = looseRegions(task, neighbours);
  const placed = bounds(task);
  const [left, top] = placed.width >= 0 ? [placed.left, placed.bottom - GAP * unit] : [0, 0];
  const area = regions.reduce((sum, { box }) => sum + (box.width + GAP) * (box.height + GAP), 0);
  const shelfWidth = Math.max(Math.sqrt(area * ASPECT), placed.width / unit);
  let [across, down, shelfHeight] = [0, 0, 0];
  for (const { members, points, box } of regions) {
    if (across > 0 && across + box.width / 2 > shelfWidth) {
      [across, down, shelfHeight] = [0, down + shelfHeight, 0];
    }
    members.forEach((v, i) => {
      x[v] = left + unit * (across + points.x[i] - box.left);
      y[v] = top - unit * (down + box.top - points.y[i]);
    });
    across += box.width + GAP;
    shelfHeight = Math.max(shelfHeight, box.height + GAP);
  }
  return { x, y };
}
