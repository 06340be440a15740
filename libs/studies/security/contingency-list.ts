// From what a user asks to the outages that are to be studied.
import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import { limits } from '../../grid/limits.js';
import { checkFields } from '../../grid/options.js';
import type { Table } from '../../grid/table.js';
import { closedSideOf } from '../../powerflow/branch.js';
import type { Contingency, ContingencyResult, SecurityOptions } from '../../powerflow/schemas.js';
import { busBranch, type BusBranch } from '../../topology/bus-branch/bus-branch.js';
import { FaultCases, type Fault } from '../faults/fault-cases.js';
import { OUTAGE_KINDS, type Outage, type OutageKind } from './outage.js';
import { SECURITY_FIELDS } from './settings.js';

const INCLUDED = ['lines', 'generators', 'buses', 'faults'] as const;
type Single = 'lines' | 'generators' | 'buses';

/**
 * The outage holds only elements that carry power now; the label names all that were asked for.
 * Its buses are the grid's own, which on a node-breaker grid are nodes.
 */
export interface Case extends Outage {
  label: Pick<
    ContingencyResult,
    'line' | 'generator' | 'bus' | 'busbar' | 'breakers' | 'name' | 'remarks' | OutageKind
  >;
  /** Stands for the outage where clearing it does more than take out lines and generators. */
  fault?: Fault;
}

function isLive({ grid, source }: BusBranch, kind: OutageKind, slot: number): boolean {
  if (kind === 'lines') return grid.conducts(slot);
  if (kind === 'buses' || kind === 'switches') return source[kind].inService(slot);
  return grid[kind].inService(slot) && grid.buses.inService(grid[kind].bus(slot));
}

function isCharged({ grid }: BusBranch, line: number): boolean {
  const side = closedSideOf(grid, line);
  return side !== NONE && grid.buses.inService(grid.lines.bus(line, side));
}

function requireList(what: string, given: unknown): void {
  if (!Array.isArray(given)) throw new InputError(`${what} must be a list, not ${quote(given)}`);
}

/** Lines, then generators, buses and faults, each in file order; then the list. */
export function casesOf(grid: Grid, options: SecurityOptions, view = busBranch(grid)): Case[] {
  checkFields('the options', options, SECURITY_FIELDS);
  const usual = grid.hasSwitches ? 'faults' : 'lines';
  const { contingencies = [], include = options.contingencies ? [] : [usual] } = options;
  requireList('include', include);
  requireList('contingencies', contingencies);
  for (const kind of include) {
    if (INCLUDED.includes(kind)) continue;
    const kinds = grid.hasSwitches ? INCLUDED : INCLUDED.slice(0, -1);
    throw new InputError(`include takes ${kinds.join(', ')}, not ${quote(kind)}`);
  }
  if (contingencies.length > limits.securityContingencies) {
    throw new InputError(`the list is over ${limits.securityContingencies} contingencies`);
  }
  return INCLUDED.filter((kind) => include.includes(kind))
    .flatMap((kind) => (kind === 'faults' ? faultCases(grid) : singleCases(view, kind)))
    .concat(contingencies.map((given, index) => listedCase(view, given, index + 1)));
}

function singleCases(view: BusBranch, kind: Single): Case[] {
  const table = view.source[kind];
  const counts = (slot: number) =>
    kind === 'buses' ? view.counts(slot) : kind === 'lines' || !table.text('injectionType', slot);
  const live = table.inOrder().filter((slot) => isLive(view, kind, slot) && counts(slot));
  return live.map((slot) => {
    const single: Case = {
      label: { [table.kind]: table.id(slot) },
      lines: [],
      buses: [],
      generators: [],
    };
    single[kind] = [slot];
    return single;
  });
}

function faultCases(grid: Grid): Case[] {
  const faults = new FaultCases(grid);
  return faults.list().map((fault) => ({
    label: { [fault.kind]: fault.id, breakers: faults.breakers(fault) },
    ...(faults.outage(fault) ?? { lines: [], buses: [], generators: [], fault }),
  }));
}

function listedCase(view: BusBranch, given: Contingency, number: number): Case {
  const what = `contingency ${number}`;
  checkFields(what, given, ['name', ...OUTAGE_KINDS, 'remarks']);
  const { name = what, remarks } = given;
  if (typeof name !== 'string' || name.length > limits.textChars) {
    throw new InputError(`${what}: name must be text of at most ${limits.textChars} characters`);
  }
  if (remarks !== undefined && !isObject(remarks)) {
    throw new InputError(`${what}: remarks must be an object, not ${quote(remarks)}`);
  }
  const listed: Case = { label: { name }, lines: [], buses: [], generators: [] };
  for (const kind of OUTAGE_KINDS) {
    if (given[kind] === undefined && listed[kind] === undefined) continue;
    const ids = given[kind] ?? [];
    requireList(`${what}: ${kind}`, ids);
    const table = view.source[kind];
    const slots = [...new Set(ids.map((id) => slotOf(table, id, what)))];
    listed.label[kind] = slots.map((slot) => table.id(slot));
    listed[kind] = slots.filter(
      (slot) => isLive(view, kind, slot) || (kind === 'lines' && isCharged(view, slot)),
    );
  }
  if (remarks) listed.label.remarks = remarks;
  if (OUTAGE_KINDS.some((kind) => given[kind]?.length)) return listed;
  throw new InputError(`${what} names no line, generator, bus, load or switch`);
}

function slotOf(table: Table, id: unknown, what: string): number {
  const slot = typeof id === 'string' || typeof id === 'number' ? table.resolve(String(id)) : NONE;
  if (slot === NONE) throw new InputError(`${what}: unknown ${table.kind} ${quote(id)}`);
  return slot;
}
