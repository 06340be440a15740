// Sources outside a subtree reach it only through its separator. If their distances to the
// separator differ by a constant, and their path counts by a factor, they share every path inside
// in the same proportions, and one row stands for them all.
import { fit, NONE } from '../arrays/lists.js';
import { SourceTable, type WalkState } from './source-table.js';

/** Spreads ratios over integers. No simple ratio lands on a whole number, where rounding would tell. */
const RATIO_SCALE = 4093 * Math.SQRT2;
const GOLDEN = 0x9e3779b1;

/** A table for one subtree, whose first rows are the classes of the rows of an outer table. */
export class SourceClasses extends SourceTable {
  private separator: Int32Array = new Int32Array(0);
  /** By outer row: its class. By class: its first outer row. */
  private classOf = new Int32Array(0);
  private firstRows = new Int32Array(0);
  private hashes = new Int32Array(0);
  private scales = new Float64Array(0);
  private slots = new Int32Array(0);

  gather(walk: WalkState, outer: SourceTable, root: number): void {
    const { starts, above } = walk.tree;
    const separator = (this.separator = above.subarray(starts[root], starts[root + 1]));
    this.hashRows(outer);
    const classes = this.classify(outer);
    this.open(walk, root, classes);
    const { classOf, firstRows, weights } = this;
    for (let row = 0; row < outer.rows; row++) weights[classOf[row]] += outer.weights[row];
    for (let j = 0; j < separator.length; j++) {
      const from = outer.columnOf[separator[j]];
      const to = this.reserveColumn(separator[j]);
      this.rowOf[separator[j]] = j;
      for (let row = 0; row < classes; row++) {
        const cell = from + firstRows[row];
        this.set(to + row, outer.lengths[cell], outer.paths[cell]);
      }
    }
  }

  /** Shares the flows of each class among its outer rows, by weight. */
  scatter(outer: SourceTable): void {
    const { separator, classOf, scales, flows } = this;
    const { rows, flows: outerFlows } = outer;
    for (let row = 0; row < rows; row++) {
      scales[row] = outer.weights[row] / this.weights[classOf[row]];
    }
    for (let j = 0; j < separator.length; j++) {
      const from = this.columnOf[separator[j]];
      const to = outer.columnOf[separator[j]];
      for (let row = 0; row < rows; row++) {
        outerFlows[to + row] += scales[row] * flows[from + classOf[row]];
      }
    }
  }

  private hashRows({ rows, columnOf, lengths, paths }: SourceTable): void {
    const { separator } = this;
    const hashes = (this.hashes = fit(this.hashes, rows));
    const scales = (this.scales = fit(this.scales, rows));
    const first = columnOf[separator[0]];
    for (let row = 0; row < rows; row++) {
      hashes[row] = 0;
      scales[row] = RATIO_SCALE / paths[first + row];
    }
    for (let j = 1; j < separator.length; j++) {
      const column = columnOf[separator[j]];
      for (let row = 0; row < rows; row++) {
        const further = lengths[column + row] - lengths[first + row];
        const ratio = (paths[column + row] * scales[row]) | 0;
        hashes[row] = Math.imul((hashes[row] + further) ^ (ratio << 6), GOLDEN);
      }
    }
  }

  /** Returns the number of classes. */
  private classify(outer: SourceTable): number {
    const { separator, hashes } = this;
    const { rows } = outer;
    const classOf = (this.classOf = fit(this.classOf, rows).fill(NONE, 0, rows));
    const firstRows = (this.firstRows = fit(this.firstRows, rows));
    const shift = Math.clz32(2 * rows);
    const mask = -1 >>> shift;
    const slots = (this.slots = fit(this.slots, mask).fill(NONE, 0, mask + 1));
    let classes = 0;
    // The separator's own rows stay apart, since those of the subtree are derived from them.
    for (; classes < separator.length; classes++) {
      firstRows[classes] = outer.rowOf[separator[classes]];
      classOf[firstRows[classes]] = classes;
    }
    for (let row = 0; row < rows; row++) {
      if (classOf[row] !== NONE) continue;
      for (let slot = hashes[row] >>> shift; ; slot = (slot + 1) & mask) {
        const other = slots[slot];
        if (other === NONE) {
          slots[slot] = firstRows[classes] = row;
          classOf[row] = classes++;
          break;
        }
        if (hashes[other] === hashes[row] && this.alike(outer, row, other)) {
          classOf[row] = classOf[other];
          break;
        }
      }
    }
    return classes;
  }

  private alike({ columnOf, lengths, paths }: SourceTable, a: number, b: number): boolean {
    const { separator } = this;
    const first = columnOf[separator[0]];
    const gap = lengths[first + a] - lengths[first + b];
    for (let j = 1; j < separator.length; j++) {
      const column = columnOf[separator[j]];
      if (lengths[column + a] - lengths[column + b] !== gap) return false;
      if (paths[column + a] * paths[first + b] !== paths[column + b] * paths[first + a])
        return false;
    }
    return true;
  }
}
