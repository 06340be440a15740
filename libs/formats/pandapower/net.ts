import { InputError } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import type { Remarks } from '../remarks.js';
import type { FrameRow } from './frames.js';
import type { SavedOptions } from './options.js';

interface NetSettings {
  baseMva: number;
  hertz: number;
  options: SavedOptions;
  /** Whether switches become switches, with nodes between them and their branches. */
  substations: boolean;
}

/** The grid that a pandapower network is becoming, and what its tables need to know. */
export class Net {
  readonly grid = new Grid();
  readonly baseMva: number;
  readonly hertz: number;
  readonly options: SavedOptions;
  readonly substations: boolean;
  /** The switches at the ends of branches, by `et`, element and bus. Each is taken by its branch. */
  readonly endSwitches = new Map<string, FrameRow[]>();
  private readonly steps = new Map<string, FrameRow>();

  constructor(
    settings: NetSettings,
    readonly remarks: Remarks,
  ) {
    this.baseMva = settings.baseMva;
    this.hertz = settings.hertz;
    this.options = settings.options;
    this.substations = settings.substations;
  }

  /** The id of a bus that must exist. */
  bus(row: FrameRow, column = 'bus'): string {
    return row.busIn(this.grid, column);
  }

  kv(bus: string): number {
    return this.grid.buses.number('kv', this.grid.buses.find(bus));
  }

  /** The base impedance at a bus. */
  ohms(bus: string): number {
    return this.kv(bus) ** 2 / this.baseMva;
  }

  /** Adds a bus or node that the file only implies, at the voltage and place of one of its own. */
  addBeside(id: string, bus: string, nodeType?: 'node'): void {
    const { buses } = this.grid;
    const { kv, vm, vaDeg, x, y } = buses.attributes(buses.find(bus));
    this.grid.addBus(id, { kv, vm, vaDeg, x, y, nodeType });
  }

  addStep(table: string, row: FrameRow): void {
    const [id, step] = [row.optional('id_characteristic'), row.optional('step')];
    this.steps.set(`${table} ${id} ${step}`, row);
  }

  /** The row of a characteristic table for the step at which an element stands. */
  step(table: string, element: FrameRow, stepColumn: string): FrameRow {
    const [id, step] = [element.number('id_characteristic_table'), element.number(stepColumn)];
    const row = this.steps.get(`${table} ${id} ${step}`);
    if (row) return row;
    throw new InputError(`${table} has no step ${step} for the characteristic ${id}`);
  }
}
