// Plain versions of what the twin and the sparsifier compute, on graphology graphs.
import { Grid } from '../../../libs/grid/grid.js';

export function gridFrom(count, edges, attributesOf = () => ({})) {
  const grid = new Grid();
  for (let v = 0; v < count; v++) grid.addBus(`${v}`, attributesOf(v));
  edges.forEach(([u, v, weight], i) => grid.addLine(`${i + 1}`, `${u}`, `${v}`, { weight }));
  return grid;
}

const neighboursOf = (graph) =>
  new Map(graph.mapNodes((v) => [v, new Set(graph.neighbors(v).filter((w) => w !== v))]));

/** How many buses have each label and degree, and how many links each pair of those. */
export function plainCounts(graph, labelOf) {
  const around = neighboursOf(graph);
  const kind = (v) => JSON.stringify([labelOf(v), around.get(v).size]);
  const counts = {};
  const add = (key) => (counts[key] = (counts[key] ?? 0) + 1);
  for (const [v, others] of around) {
    add(kind(v));
    for (const w of others) if (v < w) add([kind(v), kind(w)].sort().join());
  }
  return counts;
}

export function isSimple(graph) {
  const ends = [...neighboursOf(graph).values()].reduce((sum, { size }) => sum + size, 0);
  return ends === 2 * graph.size;
}

/** The path length is from every `stride`th bus. */
export function plainShape(graph, stride = 1) {
  const index = new Map(graph.mapNodes((v) => v).map((v, i) => [v, i]));
  const sets = [...neighboursOf(graph).values()].map(
    (s) => new Set([...s].map((w) => index.get(w))),
  );
  const lists = sets.map((set) => [...set]);
  let [hops, pairs, closed, open] = [0, 0, 0, 0];
  lists.forEach((list, source) => {
    for (const a of list) for (const b of list) if (a < b && ++open && sets[a].has(b)) closed++;
    if (source % stride !== 0) return;
    const distance = new Int32Array(lists.length).fill(-1);
    distance[source] = 0;
    const queue = [source];
    for (const v of queue) {
      for (const w of lists[v]) {
        if (distance[w] >= 0) continue;
        hops += distance[w] = distance[v] + 1;
        pairs++;
        queue.push(w);
      }
    }
  });
  return { pathLength: hops / (pairs || 1), transitivity: closed / (open || 1) };
}

/** The Laplacian on `kept`; the other nodes are grounded. */
export function denseLaplacian(graph, kept = graph.nodes()) {
  const place = new Map(kept.map((v, i) => [v, i]));
  const matrix = kept.map(() => new Float64Array(kept.length));
  graph.forEachEdge((_, { weight = 1 }, u, v) => {
    if (u === v) return;
    for (const [a, b] of [
      [u, v],
      [v, u],
    ]) {
      if (!place.has(a)) continue;
      matrix[place.get(a)][place.get(a)] += weight;
      if (place.has(b)) matrix[place.get(a)][place.get(b)] -= weight;
    }
  });
  return matrix;
}

/** The least and greatest λ with H x = λ G x: those of C⁻¹ H C⁻ᵀ, where G = C Cᵀ. */
export function extremeEigenvalues(h, g) {
  const n = g.length;
  const c = g.map(() => new Float64Array(n));
  const remainder = (value, row, other, end) => {
    for (let k = 0; k < end; k++) value -= row[k] * other[k];
    return value;
  };
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) c[i][j] = remainder(g[i][j], c[i], c[j], j) / c[j][j];
    c[i][i] = Math.sqrt(remainder(g[i][i], c[i], c[i], i));
  }
  const forward = (column) => {
    const x = new Float64Array(n);
    for (let i = 0; i < n; i++) x[i] = remainder(column[i], c[i], x, i) / c[i][i];
    return x;
  };
  const half = h.map(forward);
  const values = jacobiEigenvalues(half.map((_, i) => forward(half.map((row) => row[i]))));
  return [Math.min(...values), Math.max(...values)];
}

function jacobiEigenvalues(a) {
  const n = a.length;
  for (let rotated = true; rotated;) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (!(Math.abs(a[p][q]) > 1e-8)) continue;
        rotated = true;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const row of a) {
          const first = row[p];
          row[p] = cos * first - sin * row[q];
          row[q] = sin * first + cos * row[q];
        }
        for (let k = 0; k < n; k++) {
          const first = a[p][k];
          a[p][k] = cos * first - sin * a[q][k];
          a[q][k] = sin * first + cos * a[q][k];
        }
        a[p][q] = a[q][p] = 0;
      }
    }
  }
  return a.map((row, i) => row[i]);
}
