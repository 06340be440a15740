import { NONE } from '../../graph/arrays/lists.js';
import type { Attributes } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import { addToBus } from '../electrical.js';
import { Remarks } from '../remarks.js';
import type { RawRecord, RawRecords } from './records.js';

/** The grid that a RAW file is becoming, and what its sections need to know. */
export class RawCase {
  readonly grid = new Grid();
  readonly remarks = new Remarks();
  /** Star points are numbered from here, which is known once the buses are read. */
  private nextStar: number | undefined;

  constructor(
    readonly records: RawRecords,
    readonly version: number,
    readonly baseMva: number,
  ) {
    this.grid.attributes.baseMva = baseMva;
  }

  /** The id of a bus that must exist. */
  bus(record: RawRecord, place: number): string {
    const id = record.bus(place);
    if (this.grid.buses.find(id) !== NONE) return id;
    throw record.fault(place, `names the unknown bus ${quote(id)}`);
  }

  kv(bus: string, purpose: string): number {
    const kv = this.grid.buses.number('kv', this.grid.buses.find(bus));
    if (kv > 0) return kv;
    throw new InputError(`bus ${quote(bus)} needs a base voltage, for ${purpose}`);
  }

  addLine(from: string, to: string, attributes: Attributes): void {
    this.grid.addLine(String(this.grid.lines.count + 1), from, to, attributes);
  }

  /** An admittance in p.u. that belongs to a line or transformer. */
  addEndShunt(bus: string, g: number, b: number, what: string): void {
    if (g === 0 && b === 0) return;
    addToBus(this.grid, bus, { shuntMw: g * this.baseMva, shuntMvar: b * this.baseMva });
    this.remarks.simplify(`${what}, as bus shunts`);
  }

  /** Numbered upward from the first power of ten above every bus number, plus one. */
  addStarPoint(attributes: Attributes): string {
    const { buses } = this.grid;
    this.nextStar ??= 10 ** buses.ids.reduce((most, id) => Math.max(most, id!.length), 1) + 1;
    const id = String(this.nextStar++);
    this.grid.addBus(id, attributes);
    return id;
  }
}

/** The first three ratings of a line or winding. */
export function ratings(record: RawRecord, first: number): Attributes {
  return {
    ratingMva: record.number(first, 0),
    shortTermMva: record.number(first + 1, 0),
    emergencyMva: record.number(first + 2, 0),
  };
}
