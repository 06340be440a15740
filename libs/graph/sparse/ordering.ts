// Minimum-degree ordering (Tinney's second scheme). Eliminating on the graph itself costs about as
// much as one numeric factorisation, and leaves the pattern of the factors behind.
import { fit, NONE } from '../arrays/lists.js';
import { integers } from '../arrays/slab.js';
import { oppositeOf } from '../arrays/ends.js';

/** Where L and U have entries. Rows and columns are ranks, and each row's columns ascend. */
export interface Pattern {
  size: number;
  /** By vertex: its place in the order of elimination. */
  rank: Int32Array;
  start: Int32Array;
  column: Int32Array;
  /** By row: where in `column` its diagonal is. The next column is its parent in the elimination tree. */
  diagonal: Int32Array;
}

/** So many rows' numbers stay in the processor's cache. */
const BATCH_ROWS = 512;

/** Above every stamp, so that one comparison finds both a repeat and an eliminated vertex. */
const ELIMINATED = 2 ** 31 - 1;

/** 1 or 0, without a branch, which the processor could not predict here. */
const isBelow = (a: number, b: number) => (a - b) >>> 31;

/** `ends` holds the two vertices of each edge in turn. Repeats and loops do no harm. */
export function factorPattern(size: number, ends: Int32Array): Pattern {
  const graph = new EliminationGraph(size, ends);
  const order = integers(size);
  for (let step = 0; step < size; step++) order[step] = graph.eliminateNext(step);
  if (size > 2 * BATCH_ROWS) batchBySubtree(graph, order);

  const { rank, first, length, pool } = graph;
  const start = integers(size + 1);
  const diagonal = integers(size);
  for (let v = 0; v < size; v++) {
    for (let p = first[v]; p < first[v] + length[v]; p++) diagonal[rank[pool[p]]]++;
  }
  for (let row = 0; row < size; row++) {
    diagonal[row] += start[row];
    start[row + 1] = diagonal[row] + 1 + length[order[row]];
  }
  // Filling L by columns, and then U as its transpose, leaves every row sorted.
  const column = integers(start[size]);
  const next = integers(size);
  for (let row = 0; row < size; row++) next[row] = start[row];
  for (let row = 0; row < size; row++) {
    const v = order[row];
    column[next[row]++] = row;
    for (let p = first[v]; p < first[v] + length[v]; p++) column[next[rank[pool[p]]]++] = row;
  }
  for (let row = 0; row < size; row++) {
    for (let p = start[row]; p < diagonal[row]; p++) column[next[column[p]]++] = row;
  }
  return { size, rank, start, column, diagonal };
}

/**
 * Cuts a postorder of the elimination tree into batches, each in the order of elimination. The fill
 * is the same; a batch keeps neighbours close in memory, and rows of equal length in runs.
 */
function batchBySubtree({ rank, first, length, pool }: EliminationGraph, order: Int32Array): void {
  const size = order.length;
  const parent = integers(size).fill(size);
  const descendants = integers(size + 1);
  for (let row = 0; row < size; row++) {
    const v = order[row];
    for (let p = first[v]; p < first[v] + length[v]; p++) {
      parent[row] = Math.min(parent[row], rank[pool[p]]);
    }
    descendants[parent[row]] += descendants[row] + 1;
  }
  const place = integers(size);
  // By row: where the places that are left for its children's subtrees end.
  const end = integers(size + 1);
  end[size] = size;
  for (let row = size - 1; row >= 0; row--) {
    end[row] = place[row] = end[parent[row]] - 1;
    end[parent[row]] -= descendants[row] + 1;
  }
  const filled = integers(Math.ceil(size / BATCH_ROWS));
  for (let row = 0; row < size; row++) {
    const batch = Math.floor(place[row] / BATCH_ROWS);
    rank[order[row]] = batch * BATCH_ROWS + filled[batch]++;
  }
  for (let v = 0; v < size; v++) order[rank[v]] = v;
}

/**
 * A vertex's list may hold eliminated vertices; once it is eliminated, it holds its row of U. Among
 * equal degrees the longest untouched goes first, which halves a chain instead of eating along it.
 */
export class EliminationGraph {
  readonly rank: Int32Array;
  readonly first: Int32Array;
  readonly length: Int32Array;
  pool: Int32Array;
  private readonly room: Int32Array;
  private readonly degree: Int32Array;
  private readonly seen: Int32Array;
  /** Vertices of equal degree, as doubly linked lists. */
  private readonly head: Int32Array;
  private readonly tail: Int32Array;
  private readonly after: Int32Array;
  private readonly before: Int32Array;
  private stamp = 0;
  private used = 0;
  private lowest = 0;

  constructor(size: number, ends: Int32Array) {
    this.rank = integers(size).fill(NONE);
    this.first = integers(size);
    this.length = integers(size);
    this.room = integers(size);
    this.degree = integers(size);
    this.seen = integers(size);
    this.head = integers(size).fill(NONE);
    this.tail = integers(size).fill(NONE);
    this.after = integers(size);
    this.before = integers(size);
    this.pool = integers(2 * ends.length);
    const { first, length, room, pool } = this;
    for (let t = 0; t < ends.length; t++) room[ends[t]]++;
    for (let v = 0; v < size; v++) {
      first[v] = this.used;
      this.used += room[v];
    }
    for (let t = 0; t < ends.length; t++)
      pool[first[ends[t]] + length[ends[t]]++] = ends[oppositeOf(t)];
    for (let v = 0; v < size; v++) this.enlist(v, this.tidy(v));
  }

  eliminateNext(step: number): number {
    const { head, first, length, degree } = this;
    while (head[this.lowest] === NONE) this.lowest++;
    const v = head[this.lowest];
    this.delist(v);
    const count = this.tidy(v);
    this.rank[v] = step;
    this.seen[v] = ELIMINATED;
    for (let k = 0; k < count; k++) {
      const u = this.pool[first[v] + k];
      this.delist(u);
      // A leaf makes no fill, so a hub's long list is not read once for each of its leaves.
      if (count > 1) this.join(u, v);
      this.enlist(u, count > 1 ? length[u] : degree[u] - 1);
    }
    return v;
  }

  /** Gives `u` the neighbours of `v`. */
  private join(u: number, v: number): void {
    const { first, length, room, seen } = this;
    const most = this.tidy(u) + length[v];
    if (most > room[u]) {
      room[u] = 2 * most;
      this.pool = fit(this.pool, this.used + room[u]);
      this.pool.copyWithin(this.used, first[u], first[u] + length[u]);
      first[u] = this.used;
      this.used += room[u];
    }
    const { pool, stamp } = this;
    let end = first[u] + length[u];
    for (let p = first[v], last = p + length[v]; p < last; p++) {
      const w = (pool[end] = pool[p]);
      end += isBelow(seen[w], stamp);
    }
    length[u] = end - first[u];
  }

  /** Drops repeats and eliminated vertices from a list, and stamps the vertex and those that stay. */
  private tidy(v: number): number {
    const { pool, seen } = this;
    const stamp = ++this.stamp;
    const first = this.first[v];
    seen[v] = stamp;
    let end = first;
    for (let p = first, last = first + this.length[v]; p < last; p++) {
      const u = pool[p];
      const was = seen[u];
      const stays = isBelow(was, stamp);
      seen[u] = was + ((stamp - was) & (0 - stays));
      pool[end] = u;
      end += stays;
    }
    return (this.length[v] = end - first);
  }

  private enlist(v: number, degree: number): void {
    const previous = this.tail[degree];
    this.degree[v] = degree;
    this.before[v] = previous;
    this.after[v] = NONE;
    if (previous === NONE) this.head[degree] = v;
    else this.after[previous] = v;
    this.tail[degree] = v;
    if (degree < this.lowest) this.lowest = degree;
  }

  private delist(v: number): void {
    const next = this.after[v];
    const previous = this.before[v];
    if (next === NONE) this.tail[this.degree[v]] = previous;
    else this.before[next] = previous;
    if (previous === NONE) this.head[this.degree[v]] = next;
    else this.after[previous] = next;
  }
}
