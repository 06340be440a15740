import { NONE } from '../../graph/arrays/lists.js';
import { inBatch, type ParsedEvent } from '../../events/events.js';
import { STATUS } from '../../events/telemetry/points.js';
import type { ElementKind } from '../../grid/attributes.js';
import type { Change } from '../../grid/change.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { SavedColumn } from '../saved-column.js';

const PREFIX = 'times/';

export const iso = (timeMs: number): string => new Date(timeMs).toISOString();

export const isStatus = ({ action }: Change): boolean =>
  action === 'outage' || action === 'restore';

/** Whether a status report says what the grid says already. */
export function repeats(grid: Grid, { kind, id, action, attributes }: Change): boolean {
  const table = grid.table(kind);
  const slot = table.find(id);
  if (slot === NONE || table.inService(slot) !== (action === 'restore')) return false;
  return action === 'restore' || table.text('openEnd', slot) === attributes?.openEnd;
}

/**
 * The time of the newest report of each attribute, and of each status that was merely repeated.
 * None is later than its arrival, so that a fast clock cannot block what follows.
 */
export class ReportTimes {
  /** By kind and field; the rows are slots. */
  private readonly columns = new Map<string, SavedColumn>();

  constructor(
    private readonly grid: Grid,
    entries: CheckpointEntries,
  ) {
    for (const entry of entries.keys()) {
      const name = entry.startsWith(PREFIX) && entry.split('/')[1];
      if (name && !this.columns.has(name))
        this.columns.set(name, new SavedColumn(PREFIX + name, entries));
    }
  }

  of(kind: ElementKind, field: string): SavedColumn {
    const name = `${kind}.${field}`;
    if (!this.columns.has(name)) this.columns.set(name, new SavedColumn(PREFIX + name));
    return this.columns.get(name)!;
  }

  /** Throws if a status, or all of a lone update, is older than what is known. */
  check({ changes, batch }: ParsedEvent): void {
    changes.forEach((change, member) => {
      if (batch && !isStatus(change)) return;
      const problem = this.lateness(change);
      if (problem) throw new InputError(batch ? inBatch(member, problem) : problem);
    });
  }

  lateness(change: Change): string | undefined {
    const { kind, id, action, timeMs, attributes = {} } = change;
    if (timeMs === undefined || action === 'add' || action === 'remove') return undefined;
    const table = this.grid.table(kind);
    const slot = table.find(id);
    if (slot === NONE) return undefined;
    const fields = action === 'update' ? Object.keys(attributes) : [STATUS];
    let knownMs = Math.min(...fields.map((field) => this.of(kind, field).get(slot)));
    if (action !== 'update') {
      if (repeats(this.grid, change)) return undefined;
      if (!(table.changedAt(slot) <= knownMs)) knownMs = table.changedAt(slot) || knownMs;
    }
    if (!(timeMs < knownMs)) return undefined;
    return `time ${iso(timeMs)} is older than the last report of the ${fields.join(', ')} of ${kind} ${quote(id)}, at ${iso(knownMs)}`;
  }

  /** Call just before a change applies. Takes from an update what newer ones have set. */
  before(change: Change, arrivalMs: number): void {
    const { kind, id, action, timeMs, attributes } = change;
    if (timeMs === undefined || action === 'remove') return;
    const slot = this.grid.table(kind).find(id);
    change.timeMs = Math.min(timeMs, arrivalMs);
    if (action === 'update') {
      for (const field in attributes) {
        if (timeMs < this.of(kind, field).get(slot)) delete attributes[field];
      }
    } else if (action !== 'add' && repeats(this.grid, change)) {
      change.repeat = true;
      this.noteRepeat(this.of(kind, STATUS), slot, timeMs, arrivalMs);
    }
  }

  /** Call just after. */
  after({ kind, id, action, timeMs, attributes }: Change): void {
    if (action !== 'add' && action !== 'update') return;
    const slot = this.grid.table(kind).find(id);
    if (action === 'add') {
      for (const [name, column] of this.columns)
        if (name.startsWith(`${kind}.`)) column.set(slot, NaN);
    }
    if (timeMs === undefined) return;
    for (const field in attributes) this.of(kind, field).set(slot, timeMs);
  }

  /** Only a prompt arrival vouches for a clock. Any other may be as fast as the rules allow. */
  noteRepeat(column: SavedColumn, slot: number, timeMs: number, arrivalMs: number): void {
    const isPrompt = timeMs <= arrivalMs && arrivalMs - timeMs <= limits.promptMs;
    const sureMs = isPrompt ? timeMs : Math.min(timeMs - limits.futureMs, arrivalMs);
    if (!(sureMs <= column.get(slot))) column.set(slot, sureMs);
  }

  save(changed: ChangedEntries): void {
    for (const column of this.columns.values()) column.save(changed);
  }
}
