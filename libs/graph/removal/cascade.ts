// The order in which vertices go when the one of highest betweenness is removed again and again.
// A removal changes no score outside its own piece, so only the pieces that it leaves are scored
// anew, and a heap holds the best vertex of each.
import type { Adjacency } from '../arrays/adjacency.js';
import { NONE } from '../arrays/lists.js';
import { Pieces, type Scoring } from './pieces.js';
import { ScoreHeap } from './score-order.js';

/** Removals in order, each with its vertex's betweenness then and the fall in the sum of n². */
export interface Removals {
  vertices: Int32Array;
  scores: Float64Array;
  drops: Float64Array;
}

/** Told the number removed and the sum of n² over the pieces, at first and after each removal. */
export type CascadeWatcher = (removed: number, squares: number) => 'stop' | undefined;

export class Cascade {
  private readonly pieces: Pieces;
  private readonly heap: ScoreHeap;
  /** By vertex in the heap: its betweenness, and the size of its piece. */
  private readonly scores: Float64Array;
  private readonly sizes: Int32Array;
  /** By vertex whose removal was worked out elsewhere: its drop, and the one to go after it. */
  private readonly knownDrops: Float64Array;
  private readonly followers: Int32Array;
  private readonly order: Int32Array;
  private removed = 0;
  private squares = 0;
  private readonly drops: number[] | undefined;

  constructor(
    private readonly graph: Adjacency,
    { recording = false } = {},
  ) {
    const { count } = graph;
    this.pieces = new Pieces(graph);
    this.heap = new ScoreHeap(count);
    this.scores = new Float64Array(count);
    this.sizes = new Int32Array(count);
    this.knownDrops = new Float64Array(count);
    this.followers = new Int32Array(count);
    this.order = new Int32Array(count);
    this.drops = recording ? [] : undefined;
  }

  /** Takes the removals of some whole components, which then need no scoring here. */
  adopt({ vertices, scores, drops }: Removals): void {
    if (vertices.length > 0) this.heap.push(vertices[0], scores[0]);
    vertices.forEach((v, k) => {
      this.scores[v] = scores[k];
      this.knownDrops[v] = drops[k];
      this.followers[v] = k + 1 < vertices.length ? vertices[k + 1] : NONE;
    });
  }

  /** The order of removal, up to where `watch` stops it. */
  *run(watch?: CascadeWatcher): Scoring<Int32Array> {
    const { graph, order } = this;
    yield* this.admitAll();
    while (watch?.(this.removed, this.squares) !== 'stop') {
      if (this.heap.size === 0) return this.withTheRest();
      const before = this.squares;
      const v = (order[this.removed++] = this.heap.pop());
      this.pieces.remove(v);
      if (this.knownDrops[v] > 0) {
        this.follow(v);
        continue;
      }
      this.squares -= this.sizes[v] * this.sizes[v];
      for (let arc = graph.offsets[v]; arc < graph.offsets[v + 1]; arc++) {
        if (this.pieces.load(graph.targets[arc]) && !this.admitTree()) yield* this.admitMesh();
      }
      this.drops?.push(before - this.squares);
    }
    return order.subarray(0, this.removed);
  }

  /** After a recording run: the removals of positive score, for another cascade to adopt. */
  removals(): Removals {
    const vertices = this.order.slice(0, this.removed);
    const scores = Float64Array.from(vertices, (v) => this.scores[v]);
    return { vertices, scores, drops: Float64Array.from(this.drops!) };
  }

  private *admitAll(): Scoring<void> {
    const { pieces, knownDrops } = this;
    for (let v = 0; v < this.graph.count; v++) {
      if (!pieces.load(v)) continue;
      let adopted = false;
      for (let place = 0; place < pieces.size; place++) {
        adopted ||= knownDrops[pieces.members[place]] > 0;
      }
      if (adopted) this.squares += pieces.size * pieces.size;
      else if (!this.admitTree()) yield* this.admitMesh();
    }
  }

  /** False if the loaded piece is no tree. */
  private admitTree(): boolean {
    const { pieces } = this;
    this.squares += pieces.size * pieces.size;
    if (pieces.size > 2 && pieces.isTree) {
      pieces.scoreTree();
      this.enqueue();
    }
    return pieces.isTree;
  }

  private *admitMesh(): Scoring<void> {
    yield* this.pieces.scoreMesh();
    this.enqueue();
  }

  private enqueue(): void {
    const { pieces } = this;
    const place = pieces.best();
    const v = pieces.members[place];
    this.scores[v] = pieces.scores[place];
    this.sizes[v] = pieces.size;
    if (this.scores[v] > 0) this.heap.push(v, this.scores[v]);
  }

  private follow(v: number): void {
    const next = this.followers[v];
    this.squares -= this.knownDrops[v];
    if (next !== NONE) this.heap.push(next, this.scores[next]);
  }

  /** Only cliques are left, whose vertices all score 0 for good, and so go in their own order. */
  private withTheRest(): Int32Array {
    const { order, removed } = this;
    const gone = new Uint8Array(order.length);
    for (let k = 0; k < removed; k++) gone[order[k]] = 1;
    for (let v = 0, k = removed; v < order.length; v++) if (!gone[v]) order[k++] = v;
    return order;
  }
}
