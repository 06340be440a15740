// Betweenness in the components, or *pieces*, of a graph that is losing vertices. A tree is scored
// in closed form from its subtree sizes, and any other piece along its block-cut tree.
import { AdjacencyBuilder, type Adjacency, type WeightedAdjacency } from '../arrays/adjacency.js';
import { Betweenness } from '../betweenness/betweenness.js';
import { BlockGraph } from '../connectivity/block-graph.js';
import { Blocks } from '../connectivity/blocks.js';
import { TIE } from './score-order.js';

/**
 * A computation that hands out each large block and is handed back its betweenness, so that one
 * piece of code serves both a caller with threads and a caller without.
 */
export type Scoring<Result> = Generator<WeightedAdjacency, Result, Float64Array>;

/** A smaller block is scored sooner than it is shared out among threads. */
const LARGE_BLOCK_VERTICES = 800;
/** In a smaller block every vertex is next to every other. */
const SMALLEST_SCORING_BLOCK = 4;
const REMOVED = 2 ** 31 - 1;

/** Runs a scoring on this thread. */
export function scoreHere<Result>(scoring: Scoring<Result>): Result {
  const kernel = new Betweenness();
  let step = scoring.next();
  while (!step.done) {
    const scores = new Float64Array(step.value.count);
    kernel.score(step.value, scores);
    step = scoring.next(scores);
  }
  return step.value;
}

/** Holds one piece at a time: `load` it, then score it as a tree or as a mesh. */
export class Pieces {
  size = 0;
  isTree = true;
  /** By place in the piece: its vertices in breadth-first order, and their betweenness. */
  readonly members: Int32Array;
  readonly scores: Float64Array;

  /** By vertex: the last round in which it was loaded, or REMOVED. */
  private readonly rounds: Int32Array;
  private round = 1;
  private readonly parents: Int32Array;
  private readonly subtrees: Int32Array;
  private readonly places: Int32Array;
  private readonly mesh = new AdjacencyBuilder();
  private readonly blocks = new Blocks();
  private readonly block = new BlockGraph();
  private readonly kernel = new Betweenness();
  private readonly smallScores = new Float64Array(LARGE_BLOCK_VERTICES);

  constructor(private readonly graph: Adjacency) {
    this.members = new Int32Array(graph.count);
    this.scores = new Float64Array(graph.count);
    this.rounds = new Int32Array(graph.count);
    this.parents = new Int32Array(graph.count);
    this.subtrees = new Int32Array(graph.count);
    this.places = new Int32Array(graph.count);
  }

  /** Starts a new round, in which every piece can be loaded once more. */
  remove(vertex: number): void {
    this.rounds[vertex] = REMOVED;
    this.round++;
  }

  /**
   * False if the vertex is removed, or its piece has been loaded in this round. On case9241pegase this
   * takes 0.30 ms. `breadthFirst` takes 0.22 ms, and would need a second pass for the parents and the
   * count of arcs, and a third to clear its marks.
   */
  load(seed: number): boolean {
    const { rounds, round, members, parents } = this;
    if (rounds[seed] >= round) return false;
    const { offsets, targets } = this.graph;
    rounds[seed] = round;
    members[0] = seed;
    let size = 1;
    let arcs = 0;
    for (let place = 0; place < size; place++) {
      const v = members[place];
      for (let arc = offsets[v], end = offsets[v + 1]; arc < end; arc++) {
        const w = targets[arc];
        if (rounds[w] !== REMOVED) arcs++;
        if (rounds[w] >= round) continue;
        rounds[w] = round;
        parents[size] = place;
        members[size++] = w;
      }
    }
    this.size = size;
    this.isTree = arcs === 2 * (size - 1);
    return true;
  }

  scoreTree(): void {
    const { size, parents, subtrees, scores } = this;
    for (let place = 0; place < size; place++) {
      subtrees[place] = 1;
      scores[place] = 0;
    }
    // Each branch pairs with the branches merged before it, and all of them with what lies above.
    for (let place = size - 1; place > 0; place--) {
      const parent = parents[place];
      const below = subtrees[place];
      scores[place] += (below - 1) * (size - below);
      scores[parent] += below * (subtrees[parent] - 1);
      subtrees[parent] += below;
    }
  }

  *scoreMesh(): Scoring<void> {
    const { mesh, blocks, block, scores, smallScores } = this;
    this.copyMesh();
    blocks.find(mesh);
    for (let place = 0; place < this.size; place++) scores[place] = blocks.separatedPairs(place);
    for (let b = 0; b < blocks.count; b++) {
      if (blocks.size(b) < SMALLEST_SCORING_BLOCK) continue;
      block.load(mesh, blocks, b);
      let inside: Float64Array = smallScores;
      if (block.count < LARGE_BLOCK_VERTICES) this.kernel.score(block, inside);
      else inside = yield block;
      for (let v = 0; v < block.count; v++) scores[block.vertices[v]] += inside[v];
    }
  }

  /** The place of the lowest vertex among those that tie for the highest score. */
  best(): number {
    const { size, scores, members } = this;
    let best = 0;
    for (let place = 1; place < size; place++) if (scores[place] > scores[best]) best = place;
    const tied = scores[best] * TIE;
    for (let place = 0; place < size; place++) {
      if (scores[place] >= tied && members[place] < members[best]) best = place;
    }
    return best;
  }

  private copyMesh(): void {
    const { size, members, places, rounds, mesh } = this;
    const { offsets, targets } = this.graph;
    for (let place = 0; place < size; place++) places[members[place]] = place;
    mesh.clear();
    for (let place = 0; place < size; place++) {
      for (let arc = offsets[members[place]]; arc < offsets[members[place] + 1]; arc++) {
        if (rounds[targets[arc]] !== REMOVED) mesh.addArc(places[targets[arc]]);
      }
      mesh.endVertex();
    }
  }
}

/** The betweenness of every vertex. */
export function* scoreAll(graph: Adjacency): Scoring<Float64Array> {
  const pieces = new Pieces(graph);
  const { members, scores } = pieces;
  const byVertex = new Float64Array(graph.count);
  for (let v = 0; v < graph.count; v++) {
    if (!pieces.load(v)) continue;
    if (pieces.isTree) pieces.scoreTree();
    else yield* pieces.scoreMesh();
    for (let place = 0; place < pieces.size; place++) byVertex[members[place]] = scores[place];
  }
  return byVertex;
}
