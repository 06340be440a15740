// The shortest paths from some sources (rows) to some vertices (columns) of an elimination tree.
// Each cell is derived from earlier ones over one shortcut. Retracing those steps in reverse hands
// the weight of each pair back along its paths, as in Brandes's algorithm.
import type { EliminationTree } from './elimination-tree.js';
import { fit, NONE } from '../arrays/lists.js';
import { FAR, type Arcs } from './shortcuts.js';

/** What the tables of one run share. All is by the tree's numbers. */
export interface WalkState {
  readonly tree: EliminationTree;
  readonly arcs: Arcs;
  readonly weights: Float64Array;
  readonly scores: Float64Array;
  /** So far: the largest path count, and the shortcuts followed. */
  mostPaths: number;
  followed: number;
}

export class SourceTable {
  /** The subtree whose vertices are the targets. */
  root = 0;
  rows = 0;
  /** By row: the weight of the sources that it stands for. */
  weights = new Float64Array(0);
  /** By vertex: its row, and where its column starts. A cell is the sum of the two. */
  rowOf = new Int32Array(0);
  columnOf = new Int32Array(0);

  lengths = new Int32Array(0);
  paths = new Float64Array(0);
  /** The weight of the pairs whose paths take the cell's. */
  flows = new Float64Array(0);
  /** The one arc that the cell was derived over, or NONE if several tie. */
  private via = new Int32Array(0);
  /** Cells in use, and in each column. */
  cells = 0;
  private height = 0;
  private walk!: WalkState;

  /** Starts anew with no columns, and with `rows` for the sources outside the subtree. */
  open(walk: WalkState, root: number, rows: number): void {
    this.walk = walk;
    this.root = root;
    this.rows = rows;
    this.cells = 0;
    this.height = rows + walk.tree.sizes[root];
    this.weights = fit(this.weights, this.height).fill(0, 0, rows);
    this.rowOf = fit(this.rowOf, walk.tree.count);
    this.columnOf = fit(this.columnOf, walk.tree.count);
  }

  /** Makes room for the column of a vertex, and returns where it starts. */
  protected reserveColumn(v: number): number {
    const column = (this.columnOf[v] = this.cells);
    this.cells += this.height;
    if (this.cells >= this.via.length) {
      this.lengths = fit(this.lengths, this.cells);
      this.paths = fit(this.paths, this.cells);
      this.flows = fit(this.flows, this.cells);
      this.via = fit(this.via, this.cells);
    }
    return column;
  }

  /** Makes a vertex the target of every row. Its separator must have columns. */
  addTarget(v: number): void {
    const column = this.reserveColumn(v);
    const { rows, columnOf } = this;
    for (let row = 0; row < rows; row++) this.derive(column + row, v, row, columnOf);
    const { starts } = this.walk.arcs;
    this.walk.followed += rows * (starts[v + 1] - starts[v]);
  }

  /** Takes the last column away, and counts its pairs. */
  retraceTarget(v: number): void {
    const { rows, columnOf, weights, flows } = this;
    const column = columnOf[v];
    const weight = this.walk.weights[v];
    for (let row = 0; row < rows; row++) {
      this.retrace(column + row, v, row, columnOf, flows[column + row] + weight * weights[row]);
    }
    this.cells = column;
  }

  /**
   * Gives the vertices `from` up to `to` a row each, filled in for `top` and its separator. They
   * are `top` itself, or whole subtrees of its children.
   */
  addSources(top: number, from: number, to: number): void {
    const { rowOf, columnOf } = this;
    const { starts, above } = this.walk.tree;
    for (let v = from; v < to; v++) {
      rowOf[v] = this.rows;
      this.weights[this.rows++] = this.walk.weights[v];
    }
    for (let entry = starts[top]; entry <= starts[top + 1]; entry++) {
      const target = entry < starts[top + 1] ? above[entry] : top;
      const column = columnOf[target];
      for (let v = from; v < to; v++) {
        if (v === target) this.set(column + rowOf[v], 0, 1);
        else this.derive(column + rowOf[v], v, column, rowOf);
      }
    }
  }

  /** Takes away the rows of `top` and of all after it, up to `to`. */
  retraceSources(top: number, to: number): void {
    const { rowOf, columnOf, flows } = this;
    const { starts, above } = this.walk.tree;
    for (let entry = starts[top]; entry <= starts[top + 1]; entry++) {
      const target = entry < starts[top + 1] ? above[entry] : top;
      const column = columnOf[target];
      for (let v = to - 1; v >= top; v--) {
        const flow = flows[column + rowOf[v]];
        if (flow > 0 && v !== target) this.retrace(column + rowOf[v], v, column, rowOf, flow);
      }
    }
    this.rows = rowOf[top];
  }

  protected set(cell: number, length: number, paths: number): void {
    this.lengths[cell] = length;
    this.paths[cell] = paths;
    this.flows[cell] = 0;
  }

  /**
   * Fills a cell, one of whose ends is `v`, from the cells `base + placeOf[u]` of those above `v`.
   * Paths run both ways, so this serves along a row and along a column.
   */
  private derive(cell: number, v: number, base: number, placeOf: Int32Array): void {
    const { lengths, paths, walk } = this;
    const { arcs } = walk;
    let shortest = FAR;
    let count = 0;
    let via = NONE;
    for (let arc = arcs.starts[v], end = arcs.starts[v + 1]; arc < end; arc++) {
      const from = base + placeOf[arcs.above[arc]];
      const length = lengths[from] + arcs.lengths[arc];
      if (length > shortest) continue;
      if (length < shortest) {
        shortest = length;
        count = paths[from] * arcs.paths[arc];
        via = arc;
      } else {
        count += paths[from] * arcs.paths[arc];
        via = NONE;
      }
    }
    this.set(cell, shortest, count);
    this.via[cell] = via;
    if (count > walk.mostPaths) walk.mostPaths = count;
  }

  private retrace(cell: number, v: number, base: number, placeOf: Int32Array, flow: number): void {
    const { lengths, paths } = this;
    const { arcs } = this.walk;
    const via = this.via[cell];
    if (via !== NONE) return this.handBack(via, base + placeOf[arcs.above[via]], flow);
    const perPath = flow / paths[cell];
    for (let arc = arcs.starts[v], end = arcs.starts[v + 1]; arc < end; arc++) {
      const from = base + placeOf[arcs.above[arc]];
      if (lengths[from] + arcs.lengths[arc] !== lengths[cell]) continue;
      this.handBack(arc, from, perPath * paths[from] * arcs.paths[arc]);
    }
  }

  private handBack(arc: number, from: number, flow: number): void {
    const { arcs, scores } = this.walk;
    this.flows[from] += flow;
    arcs.flows[arc] += flow;
    // Where the cell's path is empty, the arc's upper end is an end of the pair.
    if (this.lengths[from] > 0) scores[arcs.above[arc]] += flow;
  }
}
