// Exact betweenness by hops in a connected graph whose vertices carry weights: a pair s, t counts
// weight(s)·weight(t) times, each unordered pair once, ends excluded. This picks the faster method.
import type { WeightedAdjacency } from '../arrays/adjacency.js';
import { Brandes } from './brandes.js';
import { eliminationTree } from './elimination-tree.js';
import { SeparatorWalk } from './separator-walk.js';

/** A smaller graph is searched sooner than it is ordered. */
const SMALLEST_WALKED_GRAPH = 256;
/** The walk's memory, at 24 bytes a cell. A long, narrow graph can need a column for each vertex. */
const MOST_CELLS = { perVertex: 1024, inAll: 2 ** 25 };
/**
 * Costs are in searches from one source with every target, as an update makes them. Measured on
 * public grids: a full Brandes run, for each vertex; and the walk, for each shortcut per arc.
 */
const SEARCHES = { perVertex: 0.7, perShortcut: 2.5 };

export class Betweenness {
  readonly brandes = new Brandes();
  private readonly walk = new SeparatorWalk();

  /** Fills `scores`, and returns the cost in searches. Throws a RangeError if path counts overflow. */
  score(graph: WeightedAdjacency, scores: Float64Array): number {
    const searches = this.scoreBySeparators(graph, scores);
    if (searches !== undefined) return searches;
    this.brandes.score(graph, scores);
    return SEARCHES.perVertex * graph.count;
  }

  /** The same, or undefined if the graph is better left to Brandes's algorithm. */
  scoreBySeparators(graph: WeightedAdjacency, scores: Float64Array): number | undefined {
    const { count, offsets } = graph;
    if (count < SMALLEST_WALKED_GRAPH) return undefined;
    const links = offsets[count] / 2;
    // The two methods tie at about this much fill: real grids have less, and square meshes more.
    const sum = 0.75 * count ** 0.25 * links;
    const tree = eliminationTree(graph, { sum, squares: (count * links) / 4 });
    if (tree === undefined) return undefined;
    const mostCells = Math.min(MOST_CELLS.perVertex * count, MOST_CELLS.inAll);
    const followed = this.walk.score(graph, tree, scores, mostCells);
    return followed === undefined ? undefined : (SEARCHES.perShortcut * followed) / (2 * links);
  }
}
