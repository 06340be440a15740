// From what a user asks to the outages that are to be studied.
import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { checkFields } from '../../grid/options.js';
import { limits } from '../../grid/limits.js';
import type { Table } from '../../grid/table.js';
import type { Outage } from './outage-study.js';
import type { Contingency, ContingencyResult, SecurityOptions } from '../../powerflow/schemas.js';

const KINDS = ['lines', 'generators', 'buses'] as const;
type Kind = (typeof KINDS)[number];

/** The outage holds only elements that carry power now; the label names all that were asked for. */
export interface Case extends Outage {
  label: Pick<ContingencyResult, 'line' | 'generator' | 'bus' | 'name' | Kind>;
}

function isLive(grid: Grid, kind: Kind, slot: number): boolean {
  if (kind === 'lines') return grid.conducts(slot);
  const bus = kind === 'buses' ? slot : grid.generators.bus(slot);
  return grid[kind].inService(slot) && grid.buses.inService(bus);
}

function requireList(what: string, given: unknown): void {
  if (!Array.isArray(given)) throw new InputError(`${what} must be a list, not ${quote(given)}`);
}

/** Lines, then generators, then buses, each in file order; then the list. */
export function casesOf(grid: Grid, options: SecurityOptions): Case[] {
  checkFields('the options', options, ['include', 'contingencies']);
  const { contingencies = [], include = options.contingencies ? [] : ['lines'] } = options;
  requireList('include', include);
  requireList('contingencies', contingencies);
  for (const kind of include) {
    if (KINDS.includes(kind)) continue;
    throw new InputError(`include takes ${KINDS.join(', ')}, not ${quote(kind)}`);
  }
  if (contingencies.length > limits.securityContingencies) {
    throw new InputError(`the list is over ${limits.securityContingencies} contingencies`);
  }
  const singles = KINDS.filter((kind) => include.includes(kind)).flatMap((kind) => {
    const table = grid[kind];
    const live = table.inOrder().filter((slot) => isLive(grid, kind, slot));
    return live.map((slot) => {
      const label = { [table.kind]: table.id(slot) };
      const single: Case = { label, lines: [], buses: [], generators: [] };
      single[kind] = [slot];
      return single;
    });
  });
  return singles.concat(contingencies.map((given, index) => listedCase(grid, given, index + 1)));
}

function listedCase(grid: Grid, given: Contingency, number: number): Case {
  const what = `contingency ${number}`;
  checkFields(what, given, ['name', ...KINDS]);
  const { name = what } = given;
  if (typeof name !== 'string' || name.length > limits.textChars) {
    throw new InputError(`${what}: name must be text of at most ${limits.textChars} characters`);
  }
  const listed: Case = { label: { name }, lines: [], buses: [], generators: [] };
  for (const kind of KINDS) {
    const ids = given[kind] ?? [];
    requireList(`${what}: ${kind}`, ids);
    const slots = [...new Set(ids.map((id) => slotOf(grid[kind], id, what)))];
    listed.label[kind] = slots.map((slot) => grid[kind].id(slot));
    listed[kind] = slots.filter((slot) => isLive(grid, kind, slot));
  }
  if (KINDS.some((kind) => given[kind]?.length)) return listed;
  throw new InputError(`${what} names no line, generator or bus`);
}

function slotOf(table: Table, id: unknown, what: string): number {
  const slot = typeof id === 'string' || typeof id === 'number' ? table.find(String(id)) : NONE;
  if (slot === NONE) throw new InputError(`${what}: unknown ${table.kind} ${quote(id)}`);
  return slot;
}
