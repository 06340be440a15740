// The files of PyPSA's `export_to_csv_folder`, as rows at one snapshot.
import { join } from 'node:path';
import { FileError, InputError, quote } from '../../grid/errors.js';
import { nameParts } from '../input/bytes.js';
import { Faults } from '../input/faults.js';
import type { FileSet } from '../input/file-set.js';
import { decodeText } from '../input/text.js';
import { Tokeniser } from '../input/tokeniser.js';
import { spelling } from '../input/values.js';
import { TextRow, type FrameRow } from '../pandapower/frames.js';
import type { ReadOptions } from '../read-options.js';
import { listed } from '../tables/data-table.js';

interface Row {
  cells: string[];
  line: number;
}

interface Snapshot {
  /** What stands in the first column of a time series: a place, or in older files the label. */
  key: string;
  label: string;
}

/** The attributes whose time series bear on the grid. */
const SERIES = /^([pq]_set|p_(min|max)_pu|s_max_pu|v_mag_pu_set|efficiency\d*|rate\d+)$/;
const OTHER_TABLE = /^\.(xls[xm]?|ods|tsv)$/;
const BUS_COLUMN = /^(v_nom|v_mag_pu_.+|[xy]|type|carrier|unit|location|country|control)$/;
const LINE_COLUMN = /^(bus[01]|[rxgb]|s_(nom|max).*|type|length|num_parallel|carrier|active)$/;

/** In an archive, the files may lie in a folder. */
const prefixOf = ({ names }: FileSet) =>
  names.find((name) => /(^|\/)buses\.csv$/.test(name))!.slice(0, -'buses.csv'.length);

/** Whether PyPSA exported the folder, or somebody wrote it with PyPSA's columns and no others. */
export async function isPypsa(files: FileSet): Promise<boolean> {
  const prefix = prefixOf(files);
  const header = async (table: string) => {
    const name = `${prefix}${table}.csv`;
    if (!files.names.includes(name)) return [];
    const bytes = await files.read(name);
    // The headers are ASCII, whatever the code page, and UTF-16 only sets zeros between letters.
    const start = bytes.toString('latin1', 0, 4096).replace(/[^ -~\r\n]/g, '');
    const [first] = start.trim().split(/[\r\n]/);
    return first.replaceAll('"', '').split(',');
  };
  const [key, ...busColumns] = await header('buses');
  if (!['name', 'Bus'].includes(key)) return false;
  if ((await header('network')).includes('pypsa_version')) return true;
  const [lineKey, ...lineColumns] = await header('lines');
  if (!['name', 'Line'].includes(lineKey) || !lineColumns.includes('bus0')) return false;
  return (
    files.names.includes(`${prefix}snapshots.csv`) ||
    (busColumns.includes('v_nom') &&
      busColumns.every((column) => BUS_COLUMN.test(column)) &&
      lineColumns.every((column) => LINE_COLUMN.test(column)))
  );
}

/** Finds a column by its name, or else in another case or spacing, as a hand may have typed it. */
function placesIn(header: string[]): (column: string) => number {
  const places = new Map(header.map((name, place) => [name, place]));
  const spellings = header.map(spelling);
  return (column) => {
    if (!places.has(column)) places.set(column, spellings.indexOf(spelling(column)));
    return places.get(column)!;
  };
}

export class Folder {
  readonly faults = new Faults();
  /** The names of its CSV files, in lower case and without the extension. */
  readonly tables: string[];
  private readonly fileOf = new Map<string, string>();
  private readonly prefix: string;
  private snapshot: Snapshot | undefined;

  constructor(
    private readonly files: FileSet,
    private readonly options: ReadOptions,
  ) {
    this.prefix = prefixOf(files);
    const others: string[] = [];
    for (const name of files.names.filter((each) => each.startsWith(this.prefix))) {
      const own = name.slice(this.prefix.length);
      const table = own.replace(/\.csv(\.gz)?$/i, '').toLowerCase();
      if (table.length === own.length) {
        if (OTHER_TABLE.test(nameParts(own).extension)) others.push(own);
      } else if (this.fileOf.has(table)) {
        throw this.fault(table, `${own} holds the same table; keep one of them`);
      } else this.fileOf.set(table, name);
    }
    this.tables = [...this.fileOf.keys()];
    if (others.length > 0) this.warn(`not read, since PyPSA's tables are CSV: ${listed(others)}`);
  }

  warn(reason: string): void {
    this.options.warn?.(`${this.files.path}: ${reason}`);
  }

  fault(table: string, reason: string, line?: number): FileError {
    return new FileError({ file: this.pathOf(table), line }, reason);
  }

  /** Takes the snapshot that the options name, by its label or else its number from 1. */
  async chooseSnapshot(): Promise<void> {
    const [header, ...rows] = await this.rowsOf('snapshots');
    const labelled = ['period', 'timestep', 'snapshot']
      .map((column) => header?.cells.indexOf(column) ?? -1)
      .filter((place) => place >= 0);
    const snapshots = rows.map(({ cells }) => ({
      key: cells[0],
      label: labelled.map((place) => cells[place]).join(' ') || cells[0],
    }));
    if (snapshots.length === 0) snapshots.push({ key: 'now', label: 'now' });
    const { snapshot: wanted } = this.options;
    const spelt = (label: string) =>
      label.replace(/(?<=\d)T(?=\d)/, ' ').replace(/( 00)?(:00)+$/, '');
    const named =
      typeof wanted === 'string'
        ? snapshots.find(({ label }) => spelt(label) === spelt(wanted))
        : undefined;
    this.snapshot = named ?? snapshots[Number(wanted ?? 1) - 1];
    if (this.snapshot === undefined) {
      const range = `from ${quote(snapshots[0].label)} to ${quote(snapshots.at(-1)!.label)}`;
      const remedy = `give a label ${range}, or a number from 1 to ${snapshots.length}`;
      throw this.fault('snapshots', `there is no snapshot ${quote(wanted)}; ${remedy}`);
    }
    if (snapshots.length === 1) return;
    const chosen = `${snapshots.indexOf(this.snapshot) + 1} of ${snapshots.length}`;
    this.warn(`read snapshot ${chosen}, ${quote(this.snapshot.label)}; --snapshot takes another`);
  }

  /** Visits the components of a table, with their time series at the snapshot. Faults are gathered. */
  async each(table: string, visit: (row: FrameRow) => void): Promise<void> {
    const [header, ...rows] = await this.rowsOf(table);
    if (header === undefined) return;
    const placeOf = placesIn(header.cells);
    // Older versions head the first column with the component, such as `Line`.
    const key = /^(|\p{Lu}.*)$/u.test(header.cells[0]) ? 0 : Math.max(0, placeOf('name'));
    const ids = new Set(rows.map(({ cells }) => cells[key]));
    const series = new Map<string, Map<string, string>>();
    for (const name of this.tables.filter((each) => each.startsWith(`${table}-`))) {
      const attribute = name.slice(table.length + 1);
      if (SERIES.test(attribute)) series.set(attribute, await this.valuesAtSnapshot(name, ids));
    }
    for (const { cells, line } of rows) {
      const cell = (column: string) =>
        series.get(column)?.get(cells[key]) ?? cells[placeOf(column)];
      try {
        visit(new TextRow(cells[key], cell));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.faults.add(this.fault(table, `${quote(cells[key])}: ${error.message}`, line));
      }
    }
  }

  private async valuesAtSnapshot(table: string, ids: Set<string>): Promise<Map<string, string>> {
    const { key, label } = this.snapshot!;
    const rows = await this.rowsOf(table, ([first]) => first === key || first === label);
    if (rows.length < 2) throw this.fault(table, `it has no row for the snapshot ${quote(label)}`);
    const [names, values] = [rows[0].cells, rows[1].cells];
    const unknown = names.slice(1).filter((name) => !ids.has(name));
    if (unknown.length > 0) {
      const lacking = `${table.split('-')[0]}.csv has nothing named ${listed(unknown.map(quote))}`;
      if (unknown.length === names.length - 1)
        throw this.fault(
          table,
          `its first row must name its columns, but ${lacking}`,
          rows[0].line,
        );
      this.options.warn?.(this.fault(table, `${lacking}, so that is not read`).message);
    }
    return new Map(names.slice(1).map((name, at) => [name, values[at + 1]]));
  }

  private pathOf(table: string): string {
    return join(this.files.path, this.fileOf.get(table) ?? `${this.prefix}${table}.csv`);
  }

  /** The header, and the other rows or the first that is `sought`. Nothing for an absent file. */
  private async rowsOf(table: string, sought?: (cells: string[]) => boolean): Promise<Row[]> {
    if (!this.tables.includes(table)) return [];
    const { warn, encoding } = this.options;
    const bytes = await this.files.read(this.fileOf.get(table)!);
    const row = new Tokeniser(decodeText(bytes, this.pathOf(table), warn, encoding), ',', 'table');
    const rows: Row[] = [];
    while (row.next()) {
      const { cells, line, comment, problem } = row;
      if (comment) {
        warn?.(this.fault(table, 'this row is taken for a comment', line).message);
        continue;
      }
      if (rows.length === 0 && cells.length === 1 && /[;\t]|^sep=/.test(cells[0])) {
        throw this.fault(table, 'PyPSA separates cells by commas; save it again that way', line);
      }
      const width = rows[0]?.cells.length ?? cells.length;
      if (problem || cells.length !== width) {
        const misfit = `this row has ${cells.length} cells and the header has ${width}`;
        throw this.fault(table, problem ?? misfit, line);
      }
      if (rows.length === 0 || !sought) rows.push({ cells, line });
      else if (sought(cells)) return [...rows, { cells, line }];
    }
    return rows;
  }
}
