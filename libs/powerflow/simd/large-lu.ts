// The arrays of a large BlockLu in the kernel's memory, where its loops run several times faster.
import type { Pattern } from '../../graph/sparse/ordering.js';
import { Kernel, type Loops } from './kernel.js';

/** With fewer rows, making the memory costs more than it saves. */
const LEAST_ROWS = 1500;

export class LargeLu {
  readonly values: Float64Array;
  readonly work: Float64Array;
  readonly x: Float64Array;
  private readonly loops: Loops;
  /** Addresses. */
  readonly at: Record<'start' | 'diagonal' | 'column' | 'values' | 'work', number>;

  static bytesFor({ size, column }: Pattern): number {
    return 1024 + 56 * size + 36 * column.length;
  }

  static create(pattern: Pattern): LargeLu | undefined {
    if (pattern.size < LEAST_ROWS) return undefined;
    const kernel = Kernel.create(LargeLu.bytesFor(pattern));
    return kernel && new LargeLu(kernel, pattern);
  }

  constructor(kernel: Kernel, { size, start, diagonal, column }: Pattern) {
    this.loops = kernel.loops;
    this.values = kernel.doubles(4 * column.length);
    this.work = kernel.doubles(4 * size);
    this.x = kernel.doubles(2 * size);
    this.at = {
      start: kernel.copy(start),
      diagonal: kernel.copy(diagonal),
      column: kernel.copy(column),
      values: this.values.byteOffset,
      work: this.work.byteOffset,
    };
  }

  eliminate(row: number): void {
    const { start, diagonal, column, values, work } = this.at;
    this.loops.eliminateRow(row, start, diagonal, column, values, work);
  }

  solve(given: Float64Array): void {
    const { x } = this;
    const { start, diagonal, column, values } = this.at;
    x.set(given);
    this.loops.solveBlocks(x.length / 2, start, diagonal, column, values, x.byteOffset);
    given.set(x);
  }
}
