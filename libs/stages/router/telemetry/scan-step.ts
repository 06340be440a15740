import { causeOf } from '../../../alerts/cause.js';
import type { Cause } from '../../../alerts/schemas.js';
import type { Point } from '../../../events/telemetry/schemas.js';
import type { Change } from '../../../grid/change.js';
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import { measure, type Measurements } from '../../../grid/measurements.js';
import type { Dispatch } from '../dispatch.js';
import type { ScanTarget } from './scan.js';

/** With every id as long as allowed and escaped, this many fit a record. */
const COMMAND_ROWS = Math.floor(limits.recordBytes / (6 * limits.idChars + 100));

interface Routing {
  /** Applies a change to the grid, and sends it on. */
  apply(change: Change): void;
  ownerOf(bus: number): number;
  sourceChanged(): void;
}

/** The commands of one scan or override. Measurements travel in columns. */
export class ScanStep implements ScanTarget {
  readonly changes: Change[] = [];
  readonly causes: Cause[] = [];
  /** For each partition, the columns that are being filled. */
  private readonly columns: Measurements[][] = [];

  constructor(
    private readonly grid: Grid,
    private readonly dispatch: Dispatch,
    private readonly routing: Routing,
  ) {}

  change(change: Change): void {
    if (this.causes.length < limits.alertListedCauses) this.causes.push(causeOf(this.grid, change));
    this.routing.apply(change);
    this.changes.push(change);
  }

  measure({ kind, quantity }: Point, slot: number, value: number): void {
    const { grid, routing } = this;
    const table = grid.table(kind);
    const wasSource = kind === 'generator' && grid.isSource(slot);
    measure(grid, kind, slot, quantity, value);
    if (kind === 'generator' && wasSource !== grid.isSource(slot)) routing.sourceChanged();

    const partition = routing.ownerOf(kind === 'bus' ? slot : table.bus(slot));
    // A bus's load and its parts change each other, so the shard must get them in this order.
    const other = kind === 'bus' ? 'load' : kind === 'load' && 'bus';
    const sharesLoad = kind === 'load' ? table.flag('inBusLoad', slot) : grid.loads.count > 0;
    if (sharesLoad && this.columns[partition]?.some((column) => column.kind === other))
      this.flush(partition);
    const columns = (this.columns[partition] ??= []);
    let column = columns.find((each) => each.kind === kind && each.quantity === quantity);
    if (column === undefined) columns.push((column = { kind, quantity, ids: [], values: [] }));
    column.values.push(value);
    if (column.ids.push(table.id(slot)) === COMMAND_ROWS) this.flush(partition);
  }

  finish(): void {
    const { dispatch } = this;
    this.columns.forEach((_, partition) => this.flush(partition));
    if (this.changes.length === 0) return;
    const changes = this.changes
      .slice(0, COMMAND_ROWS)
      .map(({ kind, action, id }) => ({ kind, action, id }));
    for (const to of dispatch.partitions) dispatch.send(to, { type: 'batch', changes });
  }

  private flush(partition: number): void {
    for (const column of this.columns[partition].splice(0))
      this.dispatch.send(partition, { type: 'measurements', ...column });
  }
}
