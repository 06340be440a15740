// Places one connected graph so that distances on the page follow distances in hops.
// It starts from pivot MDS (Brandes and Pich, 2006) and refines a sparse stress model by
// stochastic gradient descent (Zheng, Pawar and Goodman, 2019). The same graph gives the same picture.
import { Random } from '../../../libs/graph/random/random.js';
import { dot } from '../../../libs/research/sparsifier/vectors.js';

const PIVOTS = 60;
const ROUNDS = 30;
const POWER_ROUNDS = 60;
/** Each vertex keeps its distance from this many of its nearest. */
const NEAREST = 24;
const LAST_STEP = 0.05;

export interface Points {
  x: Float64Array;
  y: Float64Array;
}

/** Visits the vertices nearest to `start`, and leaves their hops in `hops`, which holds -1. */
function nearest(neighbours: number[][], start: number, hops: Int32Array, most: number): number[] {
  const queue = [start];
  hops[start] = 0;
  for (const v of queue) {
    for (const w of neighbours[v]) {
      if (queue.length > most) return queue;
      if (hops[w] >= 0) continue;
      hops[w] = hops[v] + 1;
      queue.push(w);
    }
  }
  return queue;
}

/** Each pivot is the vertex furthest from those before it. */
function choosePivots(neighbours: number[][]) {
  const count = neighbours.length;
  const gap = new Float64Array(count).fill(Infinity);
  const owner = new Int32Array(count);
  const pivots: { vertex: number; hops: Int32Array; share: number }[] = [];
  for (let vertex = 0; pivots.length < Math.min(PIVOTS, count);) {
    const hops = new Int32Array(count).fill(-1);
    nearest(neighbours, vertex, hops, count);
    pivots.push({ vertex, hops, share: 0 });
    for (let v = 0; v < count; v++) {
      if (hops[v] < gap[v]) [gap[v], owner[v]] = [hops[v], pivots.length - 1];
    }
    for (let v = 0; v < count; v++) if (gap[v] > gap[vertex]) vertex = v;
  }
  for (const pivot of owner) pivots[pivot].share++;
  return pivots;
}

function pivotMds(distances: Int32Array[], random: Random): Points {
  const columns = distances.map((hops) => {
    const squares = Float64Array.from(hops, (h) => h * h);
    const mean = squares.reduce((a, b) => a + b) / squares.length;
    return squares.map((square) => square - mean);
  });
  const count = columns[0].length;
  for (let v = 0; v < count; v++) {
    const mean = columns.reduce((sum, column) => sum + column[v], 0) / columns.length;
    for (const column of columns) column[v] -= mean;
  }
  const gram = columns.map((a) => Float64Array.from(columns, (b) => dot(a, b)));
  const axes: Float64Array[] = [];
  const [x, y] = [0, 1].map(() => {
    let axis = Float64Array.from(columns, () => random.between(-1, 1));
    for (let round = 0; round < POWER_ROUNDS; round++) {
      const next = Float64Array.from(gram, (row) => dot(row, axis));
      for (const other of axes) {
        const along = dot(other, next);
        other.forEach((value, i) => (next[i] -= along * value));
      }
      const length = Math.sqrt(dot(next, next)) || 1;
      axis = next.map((value) => value / length);
    }
    axes.push(axis);
    return new Float64Array(count).map((_, v) =>
      columns.reduce((sum, column, p) => sum + column[v] * axis[p], 0),
    );
  });
  return { x, y };
}

/** A link comes out about 1 long. */
export function stressLayout(neighbours: number[][]): Points {
  const count = neighbours.length;
  const random = new Random(1);
  const pivots = choosePivots(neighbours);
  const { x, y } = pivotMds(
    pivots.map((pivot) => pivot.hops),
    random,
  );
  const diameter = pivots.at(1)?.hops.reduce((a, b) => Math.max(a, b)) ?? 1;
  const scale = diameter / (2 * x.reduce((a, b) => Math.max(a, Math.abs(b)), 1e-9));
  for (let v = 0; v < count; v++) {
    x[v] = x[v] * scale + random.between(-0.3, 0.3);
    y[v] = y[v] * scale + random.between(-0.3, 0.3);
  }

  const hops = new Int32Array(count).fill(-1);
  const near = neighbours.map((own, v) => {
    const found = nearest(neighbours, v, hops, Math.max(NEAREST, own.length));
    const terms = found.slice(1).flatMap((w) => [w, hops[w]]);
    for (const w of found) hops[w] = -1;
    return terms;
  });

  /** Moves `v` towards its right distance from `w`, and `w` too if `mutual` is 1. */
  const relax = (v: number, w: number, distance: number, pull: number, mutual: number) => {
    const dx = x[v] - x[w];
    const dy = y[v] - y[w];
    const length = Math.sqrt(dx * dx + dy * dy) || 1;
    const move = (Math.min(1, pull / (distance * distance)) * (length - distance)) / (2 * length);
    x[v] -= move * dx;
    y[v] -= move * dy;
    x[w] += mutual * move * dx;
    y[w] += mutual * move * dy;
  };
  for (let round = 0; round < ROUNDS; round++) {
    const step = diameter * (LAST_STEP / diameter) ** (round / (ROUNDS - 1));
    for (let v = 0; v < count; v++) {
      for (const { vertex, hops, share } of pivots) {
        if (vertex !== v) relax(v, vertex, hops[v], step * share, 0);
      }
      const terms = near[v];
      for (let i = terms.length - 2; i >= 0; i -= 2) relax(v, terms[i], terms[i + 1], step, 1);
    }
  }
  return { x, y };
}
