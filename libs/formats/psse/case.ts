import { NONE } from '../../graph/arrays/lists.js';
import type { Attributes } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';
import { addToBus, type BusPowers } from '../electrical.js';
import { FormerBusPowers } from '../former-bus-powers.js';
import { Remarks } from '../remarks.js';
import type { RawRecord, RawRecords } from './records.js';
import type { Substations, TerminalType } from './substations.js';

export interface RawHeader {
  version: number;
  baseMva: number;
  /** Whether ratings are currents, written as MVA at the base voltage: XFRRAT and NXFRAT. */
  ratesCurrent: { transformer: boolean; line: boolean };
}

/** The grid that a RAW file is becoming, and what its sections need to know. */
export class RawCase {
  readonly grid = new Grid();
  readonly remarks = new Remarks();
  readonly former = new FormerBusPowers();
  /** The attributes of each bus record, by its number. */
  readonly buses = new Map<string, Attributes>();
  readonly version: number;
  readonly baseMva: number;
  /** Star points are numbered from here, which is known once the buses are read. */
  private nextStar: number | undefined;
  private lineCount = 0;

  /** With `substations`, a bus that has nodes gives way to them. */
  constructor(
    readonly records: RawRecords,
    readonly header: RawHeader,
    readonly substations?: Substations,
  ) {
    ({ version: this.version, baseMva: this.baseMva } = header);
    this.grid.attributes.baseMva = this.baseMva;
  }

  /** The number of a bus that must exist. */
  bus(record: RawRecord, place: number): string {
    const id = record.bus(place);
    if (this.buses.has(id)) return id;
    throw record.fault(place, `names the unknown bus ${quote(id)}`);
  }

  /** The id of the node at which some equipment meets a bus, or else of the bus. */
  terminal(type: TerminalType, bus: string, id: string, farBuses: string[] = []): string {
    const { substations } = this;
    const first = substations?.nodeOf(bus);
    if (first === undefined) return bus;
    const node = substations!.takeTerminal(type, bus, id, farBuses);
    if (node !== undefined) return node;
    this.remarks.simplify(
      'equipment without a substation terminal record, at the first node of its bus',
      1,
      'it may be switched by the wrong breakers',
    );
    return first;
  }

  kv(bus: string, purpose: string): number {
    const kv = this.buses.get(bus)!.kv as number;
    if (kv > 0) return kv;
    throw new InputError(`bus ${quote(bus)} needs a base voltage, for ${purpose}`);
  }

  addLine(from: string, to: string, attributes: Attributes): void {
    this.grid.addLine(this.nextLineId(), from, to, attributes);
  }

  /** A switching device takes a number too, so that lines keep theirs when it becomes a switch. */
  nextLineId(): string {
    return String(++this.lineCount);
  }

  addShunt(node: string, powers: BusPowers): void {
    addToBus(this.grid, node, powers);
    this.former.add(node, powers);
  }

  /** The attributes of an admittance in p.u. at one end of a line or transformer. */
  endShunt(end: 'from' | 'to', bus: string, g: number, b: number, inService: boolean): Attributes {
    if (inService) this.former.add(bus, { shuntMw: g * this.baseMva, shuntMvar: b * this.baseMva });
    return { [`${end}G`]: g || undefined, [`${end}B`]: b || undefined };
  }

  /** Numbered upward from the first power of ten above every bus number, plus one. */
  addStarPoint(attributes: Attributes): string {
    this.nextStar ??= 10 ** [...this.buses.keys()].reduce((n, id) => Math.max(n, id.length), 1) + 1;
    const id = String(this.nextStar++);
    this.grid.addBus(id, { ...attributes, nodeType: this.substations && 'node' });
    return id;
  }

  /** The ratings of a line or winding, whose ends are at `buses`. */
  ratings(
    kind: 'line' | 'transformer',
    record: RawRecord,
    first: number,
    buses: string[],
  ): Attributes {
    const [ratingMva, shortTermMva, emergencyMva] = [0, 1, 2].map((n) =>
      record.number(first + n, 0),
    );
    const ratings: Attributes = { ratingMva, shortTermMva, emergencyMva };
    if (this.version >= 34 && record.fields.slice(first + 3, first + 12).some(Number)) {
      this.remarks.passOver('branches with RATE4 to RATE12', 1, 'only the first three are limits');
    }
    if (!this.header.ratesCurrent[kind] || !(ratingMva > 0)) return ratings;
    const kvs = buses.map((bus) => this.buses.get(bus)!.kv as number);
    if (kvs.includes(0)) {
      const what = 'current ratings (XFRRAT, NXFRAT) at buses without a base voltage, as MVA';
      this.remarks.simplify(what, 1, 'their loading is understated when the voltage is low');
      return ratings;
    }
    if (shortTermMva > 0 && shortTermMva !== ratingMva) {
      const what = 'short-term current ratings, as MVA';
      this.remarks.simplify(what, 1, 'their loading is understated when the voltage is low');
    }
    const [fromRatingA, toRatingA] = kvs.map((kv) => (1000 * ratingMva) / (Math.sqrt(3) * kv));
    return { ...ratings, fromRatingA, toRatingA };
  }
}

/** Exporters repeat ids that PSS/E would refuse. A repeat gets `#2`, `#3` and so on. */
export function unusedId(table: Table, id: string): string {
  let unused = id;
  for (let count = 2; table.find(unused) !== NONE; count++) unused = `${id}#${count}`;
  return unused;
}
