import { InputError, quote } from '../../grid/errors.js';
import { spelling } from '../input/values.js';
import { FREE_PREFIX } from './free-columns.js';
import type { Mappings } from './mappings.js';
import { vocabulary, type Role } from './vocabulary.js';

export interface Column {
  index: number;
  header: string;
  field: string;
  /** One of the field's units. */
  unit?: string;
  /** Kept as a free-form attribute named `field`. */
  free?: boolean;
  /** Set by the user's mapping, which is then told that it was used. */
  mapping?: { used: boolean };
}

interface Meaning {
  field: string;
  rank: number;
  unit?: string;
}

const glossaries = new Map<Role, Map<string, Meaning[]>>();

/** Everything that each spelling can mean in a table. */
function glossary(role: Role): Map<string, Meaning[]> {
  if (glossaries.has(role)) return glossaries.get(role)!;
  const meanings = new Map<string, Meaning[]>();
  const add = (name: string, meaning: Meaning) =>
    meanings.set(name, [...(meanings.get(name) ?? []), meaning]);
  for (const [field, { names, units = {} }] of Object.entries(vocabulary[role])) {
    names.forEach((name, rank) => {
      const stem = name.replace('*', '');
      if (stem === name) add(name, { field, rank });
      for (const unit of Object.keys(units)) {
        if (stem === '' && unit.length < 2) continue;
        add(stem + unit, { field, rank, unit });
        add(`${stem}in${unit}`, { field, rank, unit });
        if (stem.length > 1 && unit.length > 1) add(unit + stem, { field, rank, unit });
      }
    });
  }
  glossaries.set(role, meanings);
  return meanings;
}

/** The columns that a row would give as a table's header, from left to right. */
export function matchHeader(cells: string[], role: Role, mappings: Mappings): Column[] {
  const columns: Column[] = [];
  const settled = new Set<string>();
  const taken = new Set<number>();
  const take = (column: Column) => {
    columns.push(column);
    taken.add(column.index);
    if (!column.free) settled.add(column.field);
  };

  for (const mapping of mappings.of(role)) {
    const { field, header } = mapping;
    if (header === '') settled.add(field);
    const column = settled.has(field) ? undefined : mapped(cells, role, field, header);
    if (column) take({ ...column, mapping });
  }
  const takeExact = () =>
    cells.forEach((header, index) => {
      const isExact =
        Object.hasOwn(vocabulary[role], header) && vocabulary[role][header].names.length === 0;
      if (isExact && !settled.has(header) && !taken.has(index))
        take({ index, header, field: header });
    });
  // In another's table of buses, `substationName` may be the only name that they have.
  if (cells[0] === 'id' && cells[1] === 'inService') takeExact();
  const candidates = cells.flatMap((header, index) => {
    if (!header.startsWith(FREE_PREFIX) || role === 'event') {
      return (glossary(role).get(spelling(header)) ?? []).map((m) => ({ ...m, index, header }));
    }
    take({ index, header, field: header.slice(FREE_PREFIX.length), free: true });
    return [];
  });
  // `bus1` is the far end beside `bus0`, and the near end beside `bus2`.
  const fromZero = cells.some((cell) => spelling(cell) === 'bus0');
  for (const candidate of candidates.sort((a, b) => a.rank - b.rank)) {
    if (candidate.field === 'to' && !fromZero && spelling(candidate.header) === 'bus1') continue;
    if (!settled.has(candidate.field) && !taken.has(candidate.index)) take(candidate);
  }
  takeExact();
  return columns.sort((a, b) => a.index - b.index);
}

/** `wanted` is a header, perhaps followed by a colon and a unit. */
function mapped(cells: string[], role: Role, field: string, wanted: string): Column | undefined {
  const find = (name: string) =>
    cells.includes(name) || spelling(name) === ''
      ? cells.indexOf(name)
      : cells.findIndex((cell) =>
          [cell, cell.split(' (')[0]].map(spelling).includes(spelling(name)),
        );
  const free = !Object.hasOwn(vocabulary[role], field);
  const units = (free ? undefined : vocabulary[role][field].units) ?? {};
  const [, name = '', given = ''] = /^(.+):([^:]+)$/.exec(wanted) ?? [];
  if (!cells.includes(wanted) && name !== '' && find(name) >= 0) {
    const [index, unit] = [find(name), spelling(given)];
    if (Object.hasOwn(units, unit)) return { index, header: cells[index], field, unit };
    const choices = Object.keys(units).join(', ') || 'no unit';
    throw new InputError(
      `--column ${field}=${wanted}: ${field} takes ${choices}, not ${quote(given)}`,
    );
  }
  const index = find(wanted);
  if (index < 0) return undefined;
  const header = cells[index];
  const last = spelling(/[([]([^([]+)[)\]]$/.exec(header)?.[1] ?? header.split(/[\s_]/).at(-1)!);
  return {
    index,
    header,
    field,
    free,
    unit: Object.hasOwn(units, last) && last.length > 1 ? last : undefined,
  };
}
