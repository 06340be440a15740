import { Grid, type GridAttributes } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';

/** A new edition whose chunks are still coming in. Events go on meanwhile. */
export class PendingLoad {
  readonly grid = new Grid();

  constructor(
    readonly load: string,
    attributes: GridAttributes,
    private readonly begunMs: number,
  ) {
    this.grid.attributes = attributes;
  }

  /** No checkpoint can be taken while one is open, so one whose sender has died must lapse. */
  hasLapsed(nowMs: number): boolean {
    return nowMs - this.begunMs > limits.jobMs;
  }
}
