// One lane's changes to rows of the base Jacobian J = LU, applied between the two sweeps
// (mid-compensation, after Alsac, Stott and Tinney, 1983). A change adds e·bᵀ, where e picks the row.
// With w = L⁻¹e and t = U⁻ᵀb for each, the forward sweep's y becomes y − W(I + TᵀW)⁻¹Tᵀy.
// A shared slack borders J with one more unknown and equation, and comes first in that small system.
import { DenseLu } from './dense-lu.js';
import type { Kernel } from './kernel.js';
import { PATH_ENTRY_BYTES, type Path, type Paths } from './paths.js';

/** Beyond this, the small system costs about as much as new factors. */
export const MOST_CHANGES = 160;
/** Entries that a path is given room for, on average. */
const PATH_ENTRIES = 400;

export interface Border {
  /** L⁻¹ times each node's part in one more unit of shared power. */
  column: Float64Array;
  /** The references' own part in it. */
  atReferences: number;
}

export class Compensation {
  private readonly capacity = MOST_CHANGES;
  private readonly columns: Path[] = [];
  private readonly rows: Path[] = [];
  private readonly matrix = new Float64Array(this.capacity ** 2);
  private readonly amounts = new Float64Array(this.capacity);
  private readonly lu = new DenseLu(this.capacity);
  /** Paths are stacked downward from `top`, and a new one starts only above `floor`. */
  private readonly top: number;
  private readonly floor: number;
  private isFactored = false;

  static bytesFor(size: number): number {
    const paths = 2 * MOST_CHANGES;
    return PATH_ENTRY_BYTES * (2 * size + paths * Math.min(size, PATH_ENTRIES));
  }

  /** `steps` is the address of the lane's first step. */
  constructor(
    private readonly kernel: Kernel,
    private readonly paths: Paths,
    private readonly steps: number,
    private readonly border?: Border,
  ) {
    const size = paths.dense.length / 2;
    const room = kernel.bytes(Compensation.bytesFor(size));
    this.top = room.byteOffset + room.length;
    this.floor = room.byteOffset + 2 * size * PATH_ENTRY_BYTES;
  }

  get count(): number {
    return this.rows.length;
  }

  get isFull(): boolean {
    return this.count === this.capacity || this.free < this.floor;
  }

  /** Forgets all but the first changes. */
  keep(count: number): void {
    this.rows.length = this.columns.length = count;
    this.isFactored = false;
  }

  /** Takes the border's equation from the right side of `paths`. It comes before any change. */
  addBorder(): void {
    const row = this.addRow();
    this.columns.push({ first: row.first, end: row.first });
    this.matrix[0] -= this.border!.atReferences;
  }

  /** Adds the right side of `paths` to one of a node's two rows. */
  change(node: number, part: number): void {
    const { paths, matrix, capacity, rows, count } = this;
    const { first } = this.addRow();
    paths.add(node, 1 - part, part);
    const column = paths.solve('lower', first);
    for (let k = 0; k <= count; k++) matrix[k * capacity + count] = paths.dot(rows[k]);
    matrix[count * capacity + count] += 1;
    paths.clear(column);
    this.columns.push(column);
  }

  /** Adds the right side of `paths` to the border's equation. */
  changeBorder(): void {
    const { matrix, capacity, count } = this;
    const { first } = this.addRow();
    this.columns.push({ first, end: first });
    for (let k = 0; k <= count; k++) matrix[k * capacity + count] = 0;
    // Its own unknown is the change's product with the step, which the border's equation gains.
    matrix[count] = -1;
    matrix[count * capacity + count] = 1;
  }

  /** Corrects the lane's forward sweep. Returns the step in shared power that closes `slackGap`. */
  apply(slackGap: number): number {
    const { rows, columns, amounts, steps, count } = this;
    const { loops } = this.kernel;
    if (!this.isFactored) this.lu.factor(this.matrix, count);
    this.isFactored = true;
    for (let k = 0; k < count; k++) amounts[k] = loops.dotLane(rows[k].first, rows[k].end, steps);
    if (this.border) amounts[0] += slackGap;
    this.lu.solve(amounts);
    for (let k = 0; k < count; k++) {
      loops.addToLane(columns[k].first, columns[k].end, steps, -amounts[k]);
    }
    return this.border ? -amounts[0] : 0;
  }

  private get free(): number {
    return this.columns.at(-1)?.first ?? this.top;
  }

  private addRow(): Path {
    const { paths, matrix, columns, border, count } = this;
    const row = paths.solve('upper', this.free);
    const at = count * this.capacity;
    for (let k = 0; k < count; k++) matrix[at + k] = paths.dot(columns[k]);
    if (border)
      matrix[at] = this.kernel.loops.dotDense(row.first, row.end, border.column.byteOffset);
    paths.clear(row);
    this.rows.push(row);
    this.isFactored = false;
    return row;
  }
}
