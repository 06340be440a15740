// Exact betweenness by one walk over an elimination tree. Each vertex is the target of all that
// come before it in preorder. On the way down, sources that a subtree cannot tell apart are merged,
// so that most vertices meet a few dozen rows instead of thousands.
import type { WeightedAdjacency } from '../arrays/adjacency.js';
import type { EliminationTree } from './elimination-tree.js';
import { Shortcuts } from './shortcuts.js';
import { SourceClasses } from './source-classes.js';
import type { WalkState } from './source-table.js';

/** Merging costs as much as a few columns, which a smaller subtree does not repay. */
const SMALLEST_MERGED_SUBTREE = 6;
/** Sources are merged again once the subtree is this share of the one they were merged for. */
const MERGE_AGAIN_AT = 0.6;
/** Two counts are multiplied to compare ratios, and that must not overflow. */
const MOST_PATHS = 2 ** 500;
/** Larger tables are not kept for the next graph. A cell is 24 bytes. */
const MOST_KEPT_CELLS = 2 ** 21;

/** A vertex on the way from the root to the current one. */
interface Step {
  vertex: number;
  /** The end of its subtree, and the first vertex in it that has no row in its table. */
  end: number;
  unlisted: number;
}

export class SeparatorWalk {
  /** One for each subtree on the way down for which the sources were merged. */
  private readonly tables = [new SourceClasses()];
  private peakCells = 0;

  /**
   * Returns the number of shortcuts that it followed. Undefined, with `scores` untouched, if it
   * would hold over `mostCells` at once or path counts grow too large.
   */
  score(
    graph: WeightedAdjacency,
    tree: EliminationTree,
    scores: Float64Array,
    mostCells: number,
  ): number | undefined {
    const { count, vertices } = tree;
    const shortcuts = new Shortcuts(tree, graph);
    const walk: WalkState = {
      tree,
      arcs: shortcuts.arcs,
      weights: new Float64Array(count),
      scores: new Float64Array(count),
      mostPaths: 1,
      followed: 0,
    };
    for (let v = 0; v < count; v++) walk.weights[v] = graph.weights[vertices[v]];
    const finished = this.walk(walk, mostCells);
    if (this.peakCells > MOST_KEPT_CELLS) this.release();
    if (!finished) return undefined;
    shortcuts.unpack(walk.scores);
    for (let v = 0; v < count; v++) scores[vertices[v]] = walk.scores[v];
    return walk.followed;
  }

  private walk(walk: WalkState, mostCells: number): boolean {
    const { tables } = this;
    const { count, sizes } = walk.tree;
    const path: Step[] = [];
    let level = 0;
    let table = tables[0];
    let outerCells = 0;
    table.open(walk, 0, 0);

    for (let v = 0; v < count; v++) {
      const parent = path.at(-1);
      if (parent && parent.unlisted < v) {
        table.addSources(parent.vertex, parent.unlisted, v);
        parent.unlisted = v;
      }
      if (sizes[v] >= SMALLEST_MERGED_SUBTREE && sizes[v] <= MERGE_AGAIN_AT * sizes[table.root]) {
        outerCells += table.cells;
        table = tables[++level] ??= new SourceClasses();
        table.gather(walk, tables[level - 1], v);
      }
      table.addTarget(v);
      this.peakCells = Math.max(this.peakCells, outerCells + table.cells);
      if (outerCells + table.cells > mostCells || walk.mostPaths > MOST_PATHS) return false;
      if (sizes[v] > 1) {
        table.addSources(v, v, v + 1);
        path.push({ vertex: v, end: v + sizes[v], unlisted: v + 1 });
      } else table.retraceTarget(v);

      while (path.at(-1)?.end === v + 1) {
        const { vertex, unlisted } = path.pop()!;
        table.retraceSources(vertex, unlisted);
        table.retraceTarget(vertex);
        if (level === 0 || vertex !== table.root) continue;
        table.scatter(tables[--level]);
        table = tables[level];
        outerCells -= table.cells;
      }
    }
    return true;
  }

  private release(): void {
    this.tables.splice(0, Infinity, new SourceClasses());
    this.peakCells = 0;
  }
}
