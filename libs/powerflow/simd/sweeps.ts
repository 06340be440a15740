// The base case's factors, packed in the order in which the two sweeps read them.
import type { BlockLu } from '../block-lu.js';
import { LANES, NODE_STRIDE, type Kernel } from './kernel.js';

const SERIES = [1, 1 / 2, 1 / 6, 1 / 24];

interface Sweep {
  rows: Int32Array;
  columns: Int32Array;
  blocks: Float32Array;
}

export class Sweeps {
  /** By lane: how much of the slack's column the next backward sweep adds. */
  readonly slackSteps: Float32Array;
  private readonly lower: Sweep;
  private readonly upper: Sweep;
  private readonly terms: Float32Array;
  private readonly slack: Float32Array | undefined;
  private lowerRows = 0;

  /** `slackColumn` has been through the forward sweep. */
  constructor(
    private readonly kernel: Kernel,
    lu: BlockLu,
    private readonly steps: Float32Array,
    private readonly voltages: Float64Array,
    slackColumn?: Float64Array,
  ) {
    const { size, column } = lu.pattern;
    const offDiagonal = (column.length - size) / 2;
    const sweep = (rows: number, blocks: number) => ({
      rows: kernel.integers(rows),
      columns: kernel.integers(offDiagonal),
      blocks: kernel.singles(4 * blocks),
    });
    this.lower = sweep(2 * size, offDiagonal);
    this.upper = sweep(size, offDiagonal + size);
    this.packLower(lu);
    this.packUpper(lu);
    this.terms = kernel.singles(4 * SERIES.length);
    SERIES.forEach((term, k) => this.terms.fill(term, 4 * k));
    this.slackSteps = kernel.singles(LANES);
    if (slackColumn) (this.slack = kernel.singles(2 * size)).set(slackColumn);
  }

  forward(): void {
    const { rows, columns, blocks } = this.lower;
    const { loops } = this.kernel;
    loops.sweepForward(this.lowerRows, rows.byteOffset, columns.byteOffset, blocks.byteOffset);
  }

  /** Also moves the voltages. */
  backward(): void {
    const { rows, columns, blocks } = this.upper;
    this.kernel.loops.sweepBackward(
      rows.length,
      rows.byteOffset,
      columns.byteOffset,
      blocks.byteOffset,
      this.steps.byteOffset,
      this.voltages.byteOffset,
      this.slack?.byteOffset ?? 0,
      this.slackSteps.byteOffset,
      this.terms.byteOffset,
    );
  }

  private packLower({ pattern: { size, start, diagonal, column }, values }: BlockLu): void {
    const { rows, columns, blocks } = this.lower;
    const steps = this.steps.byteOffset;
    for (let row = 0, entry = 0; row < size; row++) {
      if (start[row] === diagonal[row]) continue;
      rows[2 * this.lowerRows] = steps + 4 * NODE_STRIDE * row;
      rows[2 * this.lowerRows++ + 1] = diagonal[row] - start[row];
      for (let p = start[row]; p < diagonal[row]; p++, entry++) {
        columns[entry] = steps + 4 * NODE_STRIDE * column[p];
        for (let k = 0; k < 4; k++) blocks[4 * entry + k] = values[4 * p + k];
      }
    }
  }

  private packUpper({ pattern: { size, start, diagonal, column }, values }: BlockLu): void {
    const { rows, columns, blocks } = this.upper;
    const steps = this.steps.byteOffset;
    for (let row = size - 1, entry = 0, at = 0; row >= 0; row--) {
      rows[size - 1 - row] = start[row + 1] - diagonal[row] - 1;
      for (let p = start[row + 1] - 1; p >= diagonal[row]; p--) {
        if (p > diagonal[row]) columns[entry++] = steps + 4 * NODE_STRIDE * column[p];
        for (let k = 0; k < 4; k++) blocks[at++] = values[4 * p + k];
      }
    }
  }
}
