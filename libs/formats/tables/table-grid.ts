import { NONE } from '../../graph/arrays/lists.js';
import type { Attributes, ElementKind } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import { dcLink, setGridAttributes } from '../../grid/serialized-graph.js';
import { addToBus, DEFAULT_BASE_MVA, type BusPowers } from '../electrical.js';
import { Faults } from '../input/faults.js';
import { SPREADSHEET_ERROR } from '../input/tokeniser.js';
import { byPlainName, plainName } from '../name-variants.js';
import { busTypeOf, readCell } from './cells.js';
import type { DataTable } from './data-table.js';
import { applyDialect, OWN_BASE } from './dialects.js';
import type { Column } from './header.js';
import type { Cursor } from './sheet.js';
import { elementRows } from './totals.js';
import { OHMS, OHMS_PER_KM, SIEMENS } from './vocabulary.js';

const ORDER = [
  'grid',
  'bus',
  'line',
  'transformer',
  'link',
  'switch',
  'generator',
  'load',
  'dcLink',
];
const KEYS = ['id', 'from', 'to', 'bus'];

/** Builds a grid from its tables. Without a table of buses, the lines name them. */
export function gridOfTables(tables: DataTable[]): Grid {
  const reader = new TableReader(tables);
  for (const table of tables.toSorted((a, b) => ORDER.indexOf(a.role) - ORDER.indexOf(b.role))) {
    applyDialect(table);
    dropMisfits(table);
    table.report();
    reader.read(table);
  }
  reader.faults.check();
  return reader.grid;
}

/** "Type" and "State" are also the names of columns that have nothing to do with ours. */
function dropMisfits(table: DataTable): void {
  const fits = {
    type: busTypeOf,
    control: busTypeOf,
    state: (text: string) => /^(open|closed|on|off|in|out|0|1|true|false)\b/i.test(text),
  };
  for (const [name, test] of Object.entries(fits)) {
    const index = table.indexOf(name);
    if (!table.columns.some((c) => c.index === index && c.field !== 'switchType')) continue;
    for (const { cells } of table.rows()) {
      if (cells[index] === '' || test(cells[index])) continue;
      table.reinterpret(name);
      break;
    }
  }
}

class TableReader {
  readonly grid = new Grid();
  readonly faults = new Faults();
  /** So that one bad bus is not reported again at each of its lines. */
  private readonly refusedBuses = new Set<string>();
  /** The column to blame if the present step fails. */
  private blamed: Column | undefined;
  private readonly hasBusTable: boolean;
  /** Those that any table's rows hang on. This and the next are found when first needed. */
  private namedBuses: Set<string> | undefined;
  private busesByPlainName: Map<string, string[]> | undefined;

  constructor(private readonly tables: DataTable[]) {
    this.hasBusTable = tables.some(({ role }) => role === 'bus');
  }

  read(table: DataTable): void {
    const { role } = table;
    const kind: ElementKind =
      role === 'bus' || role === 'load'
        ? 'bus'
        : role === 'generator' || role === 'switch'
          ? role
          : 'line';
    if (role === 'link') table.warnOnce('links are read as AC lines, and so join islands');
    const values = table.columns.filter(({ field, free }) => free || !KEYS.includes(field));
    const add = this.adder(table, kind);
    for (const { cells, line, problem } of role === 'grid'
      ? table.rows()
      : this.elementRows(table)) {
      const attributes: Attributes = {};
      for (const column of problem ? [] : values) {
        try {
          if (cells[column.index]) readCell(table, kind, column, cells[column.index], attributes);
        } catch (error) {
          this.faults.add(table.locate(error, line, column));
        }
      }
      try {
        this.blamed = undefined;
        if (problem) throw new InputError(problem);
        add(cells, attributes);
      } catch (error) {
        const id = table.column('id') ?? table.column('name');
        if (role === 'bus') this.refusedBuses.add(cells[id!.index]);
        this.faults.add(table.locate(error, line, this.blamed));
      }
    }
  }

  private elementRows(table: DataTable): Iterable<Cursor> {
    return elementRows(table, (id) =>
      table.role === 'bus'
        ? (this.namedBuses ??= busesNamedIn(this.tables)).has(id)
        : this.grid.buses.find(id) !== NONE,
    );
  }

  private adder(
    table: DataTable,
    kind: ElementKind,
  ): (cells: string[], attributes: Attributes) => void {
    const { grid } = this;
    const { role } = table;
    if (role === 'grid') return (_, attributes) => setGridAttributes(grid, attributes);
    if (role === 'load') return this.loadAdder(table);
    const idOf = this.idReader(table, kind);
    if (role === 'bus') return (cells, attributes) => grid.addBus(idOf(cells), attributes);
    const ends = ['from', 'to', 'bus'].flatMap((field) => table.column(field) ?? []);
    const based = table.columns.filter(
      ({ field, unit = '' }) =>
        field.length === 1 &&
        (unit === OWN_BASE || unit in { ...OHMS, ...OHMS_PER_KM, ...SIEMENS }),
    );
    return (cells, attributes) => {
      const buses = ends.map((column) => this.bus(table, cells, column, kind !== 'generator'));
      if (buses.includes(undefined)) return;
      const [from, to] = buses as string[];
      for (const column of based) this.toPerUnit(column, from, attributes);
      this.blamed = undefined;
      if (role === 'dcLink') {
        const links = (grid.attributes.dcLinks ??= []);
        const id = cells[table.column('id')?.index ?? -1] || undefined;
        links.push(dcLink(grid, { ...attributes, id, from, to }, links.length));
      } else if (role === 'generator') grid.addGenerator(idOf(cells), from, attributes);
      else if (role === 'switch') grid.addSwitch(idOf(cells), from, to, attributes);
      else grid.addLine(idOf(cells), from, to, attributes);
    };
  }

  /** Loads that have ids become elements. Others are only added to their buses. */
  private loadAdder(table: DataTable): (cells: string[], attributes: Attributes) => void {
    const { grid } = this;
    const labels = ['id', 'name'].flatMap((field) => table.column(field) ?? []);
    const key = labels.find((column) => isKey(this.elementRows(table), column));
    if (!key && labels.length > 0) {
      table.warnOnce('some loads lack an id or share one, so they are only added up by bus');
    }
    // With this column, the table of buses already counts what it should.
    const counted = table.column('inBusLoad') !== undefined;
    return (cells, { loadMw, loadMvar, ...rest }) => {
      const bus = this.bus(table, cells, table.column('bus')!, false);
      if (bus === undefined) return;
      this.blamed = undefined;
      const attributes = { ...rest, mw: loadMw, mvar: loadMvar };
      if (key && counted) grid.addLoad(cells[key.index], bus, attributes);
      else if (key) grid.addBusLoad(cells[key.index], bus, attributes);
      else if (rest.inService === false)
        table.warnOnce('loads that are out of service are left out');
      else if (rest.inBusLoad !== true) addToBus(grid, bus, { loadMw, loadMvar } as BusPowers);
    };
  }

  /** An id is the one in its column, or else a unique name, or else the element's place. */
  private idReader(table: DataTable, kind: ElementKind): (cells: string[]) => string {
    const elements = this.grid.table(kind);
    const name = table.column('name');
    const column =
      table.column('id') ??
      (name && (kind === 'bus' || isKey(table.rows(), name)) ? name : undefined);
    let place = elements.count;
    if (column === undefined) return () => String(++place);
    let prefix = '';
    if (table.role === 'transformer' || table.role === 'link') {
      for (const { cells } of table.rows()) {
        if (elements.find(cells[column.index]) !== NONE) prefix = `${table.role}:`;
      }
      if (prefix)
        table.warnOnce(`lines have some of the same ids, so these start with "${prefix}"`);
    }
    return (cells) => {
      const id = prefix + this.key(cells, column);
      if (elements.find(id) === NONE) return id;
      const remedy =
        kind === 'bus' ? '' : `; to number the rows instead give --column ${table.role}.id=`;
      throw new InputError(`the id ${quote(id)} is already in use${remedy}`);
    };
  }

  private key(cells: string[], column: Column): string {
    this.blamed = column;
    const id = cells[column.index];
    if (id === '') throw new InputError('the cell is empty');
    if (id[0] === '#' && SPREADSHEET_ERROR.test(id)) throw new InputError(`${id} is not an id`);
    return id;
  }

  /** Undefined for a bus whose own row was refused. */
  private bus(
    table: DataTable,
    cells: string[],
    column: Column,
    mayAdd: boolean,
  ): string | undefined {
    const id = this.key(cells, column);
    if (this.grid.buses.find(id) !== NONE) return id;
    if (this.refusedBuses.has(id)) return undefined;
    if (this.hasBusTable || !mayAdd) {
      const variants = (this.busesByPlainName ??= byPlainName(this.grid.buses.ids)).get(
        plainName(id),
      );
      if (variants?.length !== 1) throw new InputError(`unknown bus ${quote(id)}`);
      table.warnOnce(`took ${quote(id)} for the bus ${quote(variants[0])}`);
      return variants[0];
    }
    this.grid.addBus(id);
    return id;
  }

  private toPerUnit(column: Column, from: string, attributes: Attributes): void {
    const { field, unit = '' } = column;
    const value = attributes[field] as number | undefined;
    if (!value) return;
    this.blamed = column;
    const {
      buses,
      attributes: { baseMva = DEFAULT_BASE_MVA },
    } = this.grid;
    const needed = (given: unknown, what: string) => {
      if (typeof given === 'number' && given > 0) return given;
      throw new InputError(`a value in ${unit} needs ${what}`);
    };
    const scale =
      unit === OWN_BASE
        ? baseMva / needed(attributes.ratingMva, 'a rating')
        : baseMva /
          needed(buses.number('kv', buses.find(from)), `the kV of bus ${quote(from)}`) ** 2;
    const length = unit in OHMS_PER_KM ? needed(attributes.lengthKm, 'a length') : 1;
    attributes[field] = field === 'b' ? value / scale : value * length * scale;
  }
}

function busesNamedIn(tables: DataTable[]): Set<string> {
  const ids = new Set<string>();
  for (const table of tables) {
    const ends = ['from', 'to'].flatMap((field) => table.column(field) ?? []);
    for (const { cells } of ends.length > 0 ? table.rows() : []) {
      const buses = ends.map(({ index }) => cells[index]);
      if (!buses.includes('')) for (const bus of buses) ids.add(bus);
    }
  }
  return ids;
}

function isKey(rows: Iterable<Cursor>, { index }: Column): boolean {
  const seen = new Set(['']);
  for (const { cells } of rows) if (seen.size === seen.add(cells[index]).size) return false;
  return true;
}
