import { attributeProblem, attributeRules, type Attributes } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import { Grid, type DcLink } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { CLOSED, type Table } from '../../grid/table.js';
import { runScript, type ScriptResult } from './matlab/script.js';
import { Matrix, type Struct } from './matlab/values.js';
import { matpowerToolbox } from './columns.js';
import type { Source } from '../input/source.js';
import { Remarks } from '../remarks.js';
import { markSwingMachines } from '../swing-machines.js';

/** An attribute and its column, counted from 1 as in MATPOWER's manual. */
type Columns = Record<string, number>;

// prettier-ignore
const BUS_COLUMNS: Columns = {
  loadMw: 3, loadMvar: 4, shuntMw: 5, shuntMvar: 6, area: 7, vm: 8, vaDeg: 9, kv: 10, zone: 11,
  maxVm: 12, minVm: 13,
};
// prettier-ignore
const LINE_COLUMNS: Columns = {
  r: 3, x: 4, b: 5, ratingMva: 6, shortTermMva: 7, emergencyMva: 8, tap: 9, shiftDeg: 10,
};
// prettier-ignore
const GENERATOR_COLUMNS: Columns = {
  mw: 2, mvar: 3, maxMvar: 4, minMvar: 5, vm: 6, baseMva: 7, maxMw: 9, minMw: 10,
};

/** For each limit: the infinity that means "none", and what is kept instead (NaN is absent). */
const UNLIMITED: Record<string, [number, number] | undefined> = {
  maxMvar: [Infinity, NaN],
  minMvar: [-Infinity, NaN],
  maxVm: [Infinity, NaN],
  minVm: [-Infinity, NaN],
  maxMw: [Infinity, limits.megawatts],
  minMw: [-Infinity, -limits.megawatts],
  ratingMva: [Infinity, 0],
  shortTermMva: [Infinity, 0],
  emergencyMva: [Infinity, 0],
};

const BUS_TYPES = new Map<number, Attributes | undefined>([
  [1, undefined],
  [2, { busType: 'pv' }],
  [3, { busType: 'reference' }],
  [4, { inService: false }],
]);

/** Fields that are read, or that only price or group what is read. */
const EXPECTED_FIELDS = new Set([
  ...['version', 'baseMVA', 'bus', 'branch', 'gen', 'dcline'],
  ...['bus_name', 'branch_name', 'gen_name', 'gentype', 'genfuel'],
  ...['gencost', 'dclinecost', 'areas'],
]);

/** Reads a MATPOWER case of version 1 or 2. */
export function parseMatpower(source: Source): Grid {
  return new CaseReader(source, runScript(source, matpowerToolbox)).read();
}

class CaseReader {
  private readonly grid = new Grid();
  private readonly remarks = new Remarks();
  /** By bus number, which is quicker to look up than an id. */
  private readonly busSlots = new Map<number, number>();
  private readonly fields: Struct;
  private readonly prefix: string;

  constructor(
    private readonly source: Source,
    private readonly script: ScriptResult,
  ) {
    // Version 1 returns its matrices one by one instead of in a struct.
    const output = script.outputs[0] ?? 'mpc';
    const struct = script.variables.get(output);
    const separate = script.outputs.length > 1 && !(struct instanceof Map);
    if (separate) this.fields = script.variables;
    else if (struct instanceof Map) this.fields = struct;
    else throw source.fault(`not a MATPOWER case: it does not define ${output}.bus`);
    this.prefix = separate ? '' : `${output}.`;
  }

  read(): Grid {
    const { grid, script } = this;
    this.readBuses();
    this.readLines();
    this.readGenerators();
    if (script.name !== undefined) grid.attributes.name = script.name.slice(0, limits.textChars);
    grid.attributes.baseMva = this.baseMva();
    const dcLinks = this.dcLinks();
    if (dcLinks.length > 0) grid.attributes.dcLinks = dcLinks;

    this.readLabels('bus_name', grid.buses, 'name');
    this.readLabels('branch_name', grid.lines, 'name');
    this.readLabels('gen_name', grid.generators, 'name');
    this.readLabels('gentype', grid.generators, 'unitType');
    this.readLabels('genfuel', grid.generators, 'fuel');
    const unread = [...this.fields.keys()].filter((field) => !EXPECTED_FIELDS.has(field));
    for (const field of this.prefix === '' ? [] : unread) {
      this.remarks.passOver(this.prefix + field, 1, 'whatever this field describes is missing');
    }
    markSwingMachines(grid);
    this.remarks.report(this.source, grid);
    return grid;
  }

  private readBuses(): void {
    const matrix = this.matrix('bus', 13);
    this.eachRow('bus', matrix, (row) => {
      const id = busId(matrix.at(row, 0));
      const type = matrix.at(row, 1);
      if (!BUS_TYPES.has(type)) {
        throw new InputError(`bus ${quote(id)}: the type must be 1, 2, 3 or 4, not ${type}`);
      }
      this.busSlots.set(matrix.at(row, 0), this.grid.addBus(id, BUS_TYPES.get(type)));
    });
    this.readColumns('bus', matrix, this.grid.buses, BUS_COLUMNS);
  }

  private readLines(): void {
    const matrix = this.matrix('branch', 11);
    this.eachRow('branch', matrix, (row) => {
      const id = String(row + 1);
      const from = this.busSlot(matrix.at(row, 0), 'line', id);
      const to = this.busSlot(matrix.at(row, 1), 'line', id);
      this.grid.lines.insert(id, statusOf(matrix.at(row, 10)), [from, to]);
    });
    this.readColumns('branch', matrix, this.grid.lines, LINE_COLUMNS);
  }

  private readGenerators(): void {
    if (!this.fields.has('gen')) return;
    const matrix = this.matrix('gen', 10);
    this.eachRow('gen', matrix, (row) => {
      const id = String(row + 1);
      const bus = this.busSlot(matrix.at(row, 0), 'generator', id);
      this.grid.generators.insert(id, statusOf(matrix.at(row, 7)), [bus]);
    });
    this.readColumns('gen', matrix, this.grid.generators, GENERATOR_COLUMNS);
  }

  /** A column at a time, which spares an object per row. Slots are rows, as the grid is new. */
  private readColumns(field: string, matrix: Matrix, table: Table, columns: Columns): void {
    if (matrix.rows === 0) return;
    for (const [name, column] of Object.entries(columns)) {
      const rule = attributeRules[table.kind][name];
      const { minimum = -Number.MAX_VALUE, maximum = Number.MAX_VALUE } =
        rule.type === 'number' ? rule : {};
      const unlimited = UNLIMITED[name];
      const values = new Float64Array(matrix.rows);
      for (const row of copyColumn(matrix, column - 1, values, minimum, maximum)) {
        const value = values[row];
        // Some exporters write a huge number for infinity.
        if (unlimited && value * unlimited[0] > 0) values[row] = unlimited[1];
        else {
          const problem = `${attributeProblem(name, rule, value)} (column ${column})`;
          const offset = matrix.rowOffsets[row] ?? this.offsetOf(field);
          throw this.source.fault(`${table.kind} ${quote(table.id(row))}: ${problem}`, offset);
        }
      }
      table.columns.set(name, values);
    }
  }

  private dcLinks(): DcLink[] {
    const links: DcLink[] = [];
    if (!this.fields.has('dcline')) return links;
    const matrix = this.matrix('dcline', 17);
    this.eachRow('dcline', matrix, (row) => {
      const id = String(row + 1);
      const [from, to] = [0, 1].map((column) =>
        this.grid.buses.id(this.busSlot(matrix.at(row, column), 'DC link', id)),
      );
      const [fromMw, fromMvar, toMvar, fixedLossMw, lossShare] = [3, 5, 6, 15, 16].map((column) =>
        matrix.at(row, column),
      );
      // MATPOWER derives what arrives from the losses, whatever the PT column says.
      const toMw = fromMw - (fixedLossMw + lossShare * fromMw);
      if (![fromMw, toMw, fromMvar, toMvar].every((power) => Math.abs(power) <= limits.megawatts)) {
        const bound = `numbers within ±${limits.megawatts}`;
        throw new InputError(`DC link ${quote(id)}: its flows and losses must be ${bound}`);
      }
      const inService = statusOf(matrix.at(row, 2)) !== 0;
      links.push({ id, from, to, inService, fromMw, toMw, fromMvar, toMvar });
      if (!inService) return;
      const what = 'DC lines, at their QF and QT in place of the voltage set points VF and VT';
      this.remarks.simplify(what, 1, 'their converters do not hold a voltage');
    });
    return links;
  }

  private busSlot(number: number, kind: string, id: string): number {
    const slot = this.busSlots.get(number);
    if (slot !== undefined) return slot;
    throw new InputError(`${kind} ${quote(id)}: unknown bus ${quote(String(number))}`);
  }

  private baseMva(): number {
    const value = this.fields.get('baseMVA');
    const base = value instanceof Matrix && value.isScalar ? value.at(0, 0) : NaN;
    if (base > 0 && base < Infinity) return base;
    throw this.fault('baseMVA', value === undefined ? 'is missing' : 'must be a positive number');
  }

  private readLabels(field: string, table: Table, attribute: string): void {
    const cells = this.fields.get(field);
    if (cells === undefined) return;
    const rows = Array.isArray(cells) ? cells : [];
    const labels = rows.length === 1 && table.count > 1 ? rows[0] : rows.map((row) => row[0]);
    if (labels.length !== table.count || !labels.every((label) => typeof label === 'string')) {
      const reason = `is not used, as it does not hold one text for each ${table.kind}`;
      return this.source.warn(`${this.prefix}${field} ${reason}`, this.offsetOf(field));
    }
    labels.forEach((label, slot) => {
      if (label.length > limits.textChars) {
        throw this.fault(field, `holds a text of over ${limits.textChars} characters`);
      }
      if (label.trim() !== '') table.assign(slot, { [attribute]: label.trim() });
    });
  }

  private matrix(field: string, columns: number): Matrix {
    const matrix = this.fields.get(field);
    if (matrix === undefined) throw this.fault(field, 'is missing');
    if (!(matrix instanceof Matrix)) throw this.fault(field, 'must be a matrix of numbers');
    if (matrix.rows > limits.elements) {
      throw this.fault(field, `is over the limit of ${limits.elements} rows`);
    }
    if (matrix.rows > 0 && matrix.columns < columns) {
      throw this.fault(field, `needs at least ${columns} columns, but has ${matrix.columns}`);
    }
    return matrix;
  }

  private eachRow(field: string, matrix: Matrix, read: (row: number) => void): void {
    let row = 0;
    try {
      for (; row < matrix.rows; row++) read(row);
    } catch (error) {
      throw this.source.locate(error, matrix.rowOffsets[row] ?? this.offsetOf(field));
    }
  }

  private fault(field: string, reason: string): InputError {
    return this.source.fault(`${this.prefix}${field} ${reason}`, this.offsetOf(field));
  }

  private offsetOf(field: string): number | undefined {
    return this.script.offsets.get(this.prefix + field);
  }
}

/** Returns the rows whose values are out of bounds or NaN. */
function copyColumn(
  { numbers, columns }: Matrix,
  column: number,
  values: Float64Array,
  minimum: number,
  maximum: number,
): number[] {
  const outside: number[] = [];
  for (let row = 0; row < values.length; row++) {
    const value = (values[row] = numbers[row * columns + column]);
    if (!(value >= minimum && value <= maximum)) outside.push(row);
  }
  return outside;
}

function busId(number: number): string {
  if (Number.isSafeInteger(number) && number >= 0) return String(number);
  throw new InputError(`a bus number must be a whole number that is not negative, not ${number}`);
}

function statusOf(status: number): number {
  if (Number.isNaN(status)) throw new InputError('the status must be a number, not NaN');
  return status > 0 ? CLOSED : 0;
}
