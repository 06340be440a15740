import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import { booleanOf, plainNumber } from '../input/values.js';

/** One row of a pandas table. */
export class FrameRow {
  constructor(
    readonly index: string,
    private readonly cell: (column: string) => unknown,
  ) {}

  has(column: string): boolean {
    return this.cell(column) !== undefined;
  }

  optional(column: string): number | undefined {
    const value = this.cell(column) ?? undefined;
    if (value === undefined || typeof value === 'number') return value;
    throw new InputError(`${column} must be a number, not ${quote(value)}`);
  }

  number(column: string, standard?: number): number {
    const value = this.optional(column) ?? standard;
    if (value === undefined) throw new InputError(`${column} is missing`);
    return value;
  }

  text(column: string): string | undefined {
    const value = this.cell(column);
    return typeof value === 'string' || typeof value === 'number'
      ? String(value) || undefined
      : undefined;
  }

  flag(column: string, standard: boolean): boolean {
    const value = this.cell(column) ?? standard;
    if (typeof value === 'boolean' || value === 0 || value === 1) return Boolean(value);
    throw new InputError(`${column} must be true or false, not ${quote(value)}`);
  }

  busIn(grid: Grid, column: string): string {
    const id = this.text(column);
    if (id === undefined) throw new InputError(`${column} is missing`);
    if (grid.buses.find(id) === NONE) throw new InputError(`unknown bus ${quote(id)}`);
    return id;
  }

  get inService(): boolean {
    return this.flag('in_service', true);
  }
}

/** Impedances and powers. In any other column, infinity stands for no limit. */
const FINITE = /^([rxgb]|[pq]_(set|mw|mvar))$/;

/** A row of a worksheet or a CSV file, whose cells are text. An empty one is null. */
export class TextRow extends FrameRow {
  override optional(column: string): number | undefined {
    const text = this.text(column);
    if (text === undefined || /^(nan|[+-]?inf)$/i.test(text)) return undefined;
    const value = plainNumber(text);
    return Number.isFinite(value) ? value : super.optional(column);
  }

  override number(column: string, standard?: number): number {
    const text = this.text(column);
    if (FINITE.test(column) && /^[+-]?inf$/i.test(text ?? ''))
      throw new InputError(`${column} must be a finite number, not ${quote(text)}`);
    return super.number(column, standard);
  }

  override flag(column: string, standard: boolean): boolean {
    return booleanOf(this.text(column) ?? '') ?? super.flag(column, standard);
  }
}

/** What pandapower wraps with its class name, parsed if it is JSON within JSON. */
export function unwrapped(value: unknown): unknown {
  const inner = isObject(value) && '_object' in value ? value._object : value;
  try {
    return typeof inner === 'string' ? JSON.parse(inner) : inner;
  } catch {
    throw new InputError('its content is not valid JSON');
  }
}

export const isFrame = (value: unknown): boolean =>
  isObject(value) && /DataFrame$/.test(typeof value._class === 'string' ? value._class : '');

/** The rows of a table that pandas wrote in the `split` or the `columns` orientation. */
export function frameRows(value: unknown): FrameRow[] {
  if (value === undefined) return [];
  const frame = unwrapped(value);
  if (!isObject(frame)) throw new InputError('it is not a table');
  const { columns, index, data } = frame;
  if (Array.isArray(columns) && Array.isArray(index) && Array.isArray(data)) {
    const fits = (row: unknown) => Array.isArray(row) && row.length === columns.length;
    if (index.length !== data.length || !data.every(fits)) {
      throw new InputError('its rows do not fit its index and columns');
    }
    const places = new Map(columns.map((name: unknown, place) => [name, place]));
    const label = (key: unknown) => (typeof key === 'string' ? key : quote(key));
    return (data as unknown[][]).map(
      (row, at) => new FrameRow(label(index[at]), (column) => row[places.get(column) ?? -1]),
    );
  }
  if (!Object.values(frame).every(isObject)) throw new InputError('it is not a table');
  const byColumn = frame as Record<string, Record<string, unknown> | undefined>;
  const keys = Object.keys(Object.values(byColumn)[0] ?? {});
  return keys.map((key) => new FrameRow(key, (column) => byColumn[column]?.[key]));
}
