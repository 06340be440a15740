import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import { Remarks } from '../input/remarks.js';
import type { FrameRow } from './frames.js';

/** The grid that a pandapower network is becoming, and what its tables need to know. */
export class Net {
  readonly grid = new Grid();
  readonly remarks = new Remarks();
  private readonly openEnds = new Set<string>();

  constructor(
    readonly baseMva: number,
    readonly hertz: number,
  ) {}

  /** The id of a bus that must exist. */
  bus(row: FrameRow, column = 'bus'): string {
    const id = row.text(column);
    if (id === undefined) throw new InputError(`${column} is missing`);
    if (this.grid.buses.find(id) === NONE) throw new InputError(`unknown bus ${quote(id)}`);
    return id;
  }

  kv(bus: string): number {
    return this.grid.buses.number('kv', this.grid.buses.find(bus));
  }

  /** Notes an open switch at an element. `type` is the switch table's `et`. */
  open(type: string, element: string): void {
    this.openEnds.add(`${type} ${element}`);
  }

  isOpen(type: string, element: string): boolean {
    return this.openEnds.has(`${type} ${element}`);
  }
}
