import { copyGraph } from '../../graph/arrays/adjacency.js';
import {
  scoreGraph,
  updateScores,
  type ScoredGraph,
} from '../../graph/betweenness/betweenness-update.js';
import { Betweenness } from '../../graph/betweenness/betweenness.js';
import { BlockGraph } from '../../graph/connectivity/block-graph.js';
import { Blocks } from '../../graph/connectivity/blocks.js';
import { fit, NONE } from '../../graph/arrays/lists.js';
import type { IslandGraph } from './island-graph.js';

/** `auto` takes the path that is estimated to be cheaper. */
export type StudyMethod = 'auto' | 'incremental' | 'full';

export interface PathCounts {
  incremental: number;
  full: number;
}

/** Below this many buses, redoing a block is as cheap as comparing it with a kept one. */
const LARGE_BLOCK_BUSES = 32;
/** In a smaller block every bus is next to every other. */
const SMALLEST_SCORING_BLOCK_BUSES = 4;

interface KeptBlock extends ScoredGraph {
  /** Each vertex's bus slot. */
  buses: Int32Array;
}

/** Betweenness along the block-cut tree, keeping large blocks from one run to the next. */
export class BetweennessStudy {
  /**
   * The large block of which a bus was a member. A block is freed with its last entry. An update
   * is exact however vertices are matched, so a reused slot can cost time but not correctness.
   */
  private readonly kept = new Array<KeptBlock | undefined>();
  private readonly blocks = new Blocks();
  private readonly block = new BlockGraph();
  private readonly kernel = new Betweenness();
  /** By bus: its vertex in a kept block. Never cleared, so an entry counts only if both agree. */
  private places = new Int32Array(0);
  private smallScores = new Float64Array(0);

  constructor(private readonly method: StudyMethod) {}

  forget(bus: number): void {
    if (this.kept[bus] !== undefined) this.kept[bus] = undefined;
  }

  /** Writes the betweenness of the island's buses into `byBus`. */
  run(island: IslandGraph, byBus: Float64Array, counts: PathCounts): void {
    const { blocks, block } = this;
    const { buses } = island;
    blocks.find(island);
    for (let v = 0; v < island.count; v++) byBus[buses[v]] = blocks.separatedPairs(v);
    let hasLargeBlock = false;
    for (let b = 0; b < blocks.count; b++) {
      const size = blocks.size(b);
      const large = size >= LARGE_BLOCK_BUSES;
      if (large) hasLargeBlock = true;
      else {
        for (let i = blocks.starts[b]; i < blocks.starts[b + 1]; i++) {
          this.forget(buses[blocks.members[i]]);
        }
      }
      if (size < SMALLEST_SCORING_BLOCK_BUSES) continue;
      block.load(island, blocks, b);
      const scores = large ? this.scoreLarge(island, counts) : this.scoreSmall();
      for (let v = 0; v < size; v++) byBus[buses[block.vertices[v]]] += scores[v];
    }
    // The first vertex is a member of no block.
    this.forget(buses[0]);
    if (!hasLargeBlock) counts.full++;
  }

  private scoreSmall(): Float64Array {
    this.smallScores = fit(this.smallScores, this.block.count);
    this.kernel.score(this.block, this.smallScores);
    return this.smallScores;
  }

  private scoreLarge(island: IslandGraph, counts: PathCounts): Float64Array {
    const graph = copyGraph(this.block);
    const buses = this.block.vertices.slice(0, graph.count).map((v) => island.buses[v]);
    const members = buses.subarray(0, -1);
    const former = this.mostOverlapping(members);
    const updated =
      former &&
      updateScores(this.kernel, former, graph, {
        formerly: this.match(buses, former.buses),
        budget: this.method === 'auto' ? former.cost : Infinity,
      });
    const block = { ...(updated ?? scoreGraph(this.kernel, graph)), buses };
    counts[updated ? 'incremental' : 'full']++;
    if (this.method !== 'full') for (const bus of members) this.kept[bus] = block;
    return block.scores;
  }

  private mostOverlapping(buses: Int32Array): KeptBlock | undefined {
    const overlaps = new Map<KeptBlock, number>();
    let best: KeptBlock | undefined;
    let most = 0;
    for (let from = 0, to = 0; from < buses.length; from = to) {
      const block = this.kept[buses[from]];
      while (to < buses.length && this.kept[buses[to]] === block) to++;
      if (block === undefined) continue;
      const overlap = (overlaps.get(block) ?? 0) + to - from;
      overlaps.set(block, overlap);
      if (overlap <= most) continue;
      most = overlap;
      best = block;
    }
    // A fragment of a far larger block is cheaper to score than its former whole is to search.
    return this.method === 'auto' && best && 2 * most < best.buses.length ? undefined : best;
  }

  /** The place of each of `buses` in `formerBuses`, or NONE. */
  private match(buses: Int32Array, formerBuses: Int32Array): Int32Array {
    for (let v = 0; v < formerBuses.length; v++) {
      this.places = fit(this.places, formerBuses[v]);
      this.places[formerBuses[v]] = v;
    }
    const { places } = this;
    return buses.map((bus) => (formerBuses[places[bus]] === bus ? places[bus] : NONE));
  }
}
