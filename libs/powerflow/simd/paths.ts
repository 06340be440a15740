// Solves with L, or with the transpose of U, for a right side with a few entries. The result is zero
// but on the paths from those entries to the root of the elimination tree.
import type { BlockLu } from '../block-lu.js';
import type { Kernel } from './kernel.js';

export const PATH_ENTRY_BYTES = 24;

/** Where a sparse vector lies in the kernel's memory. */
export interface Path {
  first: number;
  end: number;
}

export class Paths {
  /** Two numbers for each node: the right side before a solve, the result until `clear`. */
  readonly dense: Float64Array;
  private readonly denseAddress: number;
  private readonly seeds: Int32Array;
  private readonly marks: Uint8Array;
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly seeded: Uint8Array;
  private seedCount = 0;

  constructor(
    private readonly kernel: Kernel,
    lu: BlockLu,
  ) {
    const { size, column } = lu.pattern;
    const blocks = (column.length + size) / 2;
    this.dense = kernel.doubles(2 * size);
    this.denseAddress = this.dense.byteOffset;
    this.seeds = kernel.integers(size);
    this.seeded = new Uint8Array(size);
    this.marks = kernel.bytes(size);
    this.starts = kernel.integers(size + 1);
    this.rows = kernel.integers(blocks);
    this.lower = kernel.doubles(4 * blocks);
    this.upper = kernel.doubles(4 * blocks);
    this.pack(lu);
  }

  /** Adds to the right side at a node. */
  add(node: number, first: number, second: number): void {
    if (!this.seeded[node]) this.seeds[this.seedCount++] = node;
    this.seeded[node] = 1;
    this.dense[2 * node] += first;
    this.dense[2 * node + 1] += second;
  }

  /** The result is written just below the address `end`. */
  solve(factor: 'lower' | 'upper', end: number): Path {
    const { seeds, seedCount } = this;
    const first = this.kernel.loops.solvePath(
      seedCount,
      seeds.byteOffset,
      this.starts.byteOffset,
      this.rows.byteOffset,
      (factor === 'lower' ? this.lower : this.upper).byteOffset,
      this.denseAddress,
      this.marks.byteOffset,
      end,
    );
    for (let k = 0; k < seedCount; k++) this.seeded[seeds[k]] = 0;
    this.seedCount = 0;
    return { first, end };
  }

  /** Solves with L, for a result that is kept with all its zeros. */
  solveWhole(): Float64Array {
    const { kernel, dense } = this;
    const room = kernel.bytes((PATH_ENTRY_BYTES * dense.length) / 2);
    this.solve('lower', room.byteOffset + room.length);
    const result = kernel.doubles(dense.length);
    result.set(dense);
    dense.fill(0);
    return result;
  }

  /** The product of a path with the last result. */
  dot({ first, end }: Path): number {
    return this.kernel.loops.dotDense(first, end, this.denseAddress);
  }

  clear({ first, end }: Path): void {
    this.kernel.loops.clearPath(first, end, this.denseAddress);
  }

  /** Both factors by columns, and each block by columns, which for U's transpose is U as it stands. */
  private pack({ pattern: { size, start, diagonal, column }, values }: BlockLu): void {
    const { starts, rows, lower, upper } = this;
    const nextInLower = start.slice();
    let block = 0;
    for (let node = 0; node < size; node++) {
      starts[node] = block;
      lower[4 * block] = lower[4 * block + 3] = 1;
      for (let p = diagonal[node]; p < start[node + 1]; p++, block++) {
        const at = 4 * block;
        rows[block] = column[p];
        for (let k = 0; k < 4; k++) upper[at + k] = values[4 * p + k];
        if (p === diagonal[node]) continue;
        const mirror = 4 * nextInLower[column[p]]++;
        lower[at] = values[mirror];
        lower[at + 1] = values[mirror + 2];
        lower[at + 2] = values[mirror + 1];
        lower[at + 3] = values[mirror + 3];
      }
    }
    starts[size] = block;
  }
}
