import { NONE } from '../graph/arrays/lists.js';
import type { ElementKind } from '../grid/attributes.js';
import type { Change } from '../grid/change.js';
import { InputError, quote } from '../grid/errors.js';
import { inBatch, type ParsedEvent } from './events.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { legsOf, lineBetween } from '../grid/line-lookup.js';
import { lineChangeOf } from './line-switches.js';
import { RULES_VERSION } from './rules.js';

/** An element as the members of a batch so far would leave it. */
interface Draft {
  /** The member that added it; −1 if it was there before. */
  addedBy: number;
  buses: string[];
  changedAtMs: number;
}

const iso = (timeMs: number) => new Date(timeMs).toISOString();

/**
 * Throws an InputError unless the whole event fits the grid. Gives elements that are named by their
 * buses or by an alias their ids, and puts its legs in the place of a three-winding transformer.
 */
export function checkAgainstGrid(
  grid: Grid,
  event: ParsedEvent,
  arrivalMs: number,
  version = RULES_VERSION,
): void {
  const early = earliness(event.timeMs, arrivalMs);
  if (early) throw new InputError(early);
  if (isPlainStatus(grid, event)) return;
  const dryRun = new DryRun(grid);
  const changes: Change[] = [];
  event.changes.forEach((given, member) => {
    const refuse = (problem: string | undefined) => {
      if (problem) throw new InputError(event.batch ? inBatch(member, problem) : problem);
    };
    refuse(earliness(given.timeMs, arrivalMs) ?? identify(grid, given));
    const mayBeAlias = version >= 2 && given.action !== 'add' && !dryRun.knows(given);
    for (const change of mayBeAlias ? meaningOf(grid, given, changes) : [given]) {
      refuse(dryRun.attempt(change, member));
      changes.push(change);
    }
  });
  event.changes = changes;
}

/** Most events are one timely outage or restoration, by the element's own id, and need no dry run. */
function isPlainStatus(grid: Grid, { batch, changes, timeMs }: ParsedEvent): boolean {
  if (batch || changes.length !== 1) return false;
  const [change] = changes;
  if (change.action !== 'outage' && change.action !== 'restore') return false;
  if (change.ends || change.attributes || change.timeMs !== timeMs) return false;
  const table = grid.table(change.kind);
  const slot = table.find(change.id);
  return slot !== NONE && !(timeMs !== undefined && timeMs < table.changedAt(slot));
}

/** What a change means whose id is no element's own. */
export function meaningOf(grid: Grid, change: Change, earlier: Change[] = []): Change[] {
  const table = grid.table(change.kind);
  const slot = table.resolve(change.id);
  if (slot !== NONE) return [{ ...change, id: table.id(slot) }];
  if (change.kind === 'switch') return [lineChangeOf(grid, change, earlier) ?? change];
  // Data and open ends differ from leg to leg.
  const legs = change.kind === 'line' && !change.attributes ? legsOf(grid, change.id) : [];
  return legs.length > 0 ? legs.map((leg) => ({ ...change, id: table.id(leg) })) : [change];
}

function identify(grid: Grid, change: Change): string | undefined {
  if (change.ends === undefined) return undefined;
  try {
    change.id = lineBetween(grid, change.ends);
    change.ends = undefined;
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function earliness(timeMs: number | undefined, arrivalMs: number): string | undefined {
  if (timeMs === undefined || timeMs <= arrivalMs + limits.futureMs) return undefined;
  return `time ${iso(timeMs)} is more than ${limits.futureMs / 60_000} minutes ahead of its arrival`;
}

class DryRun {
  /** By kind and id; null once removed. */
  private readonly drafts = new Map<string, Draft | null>();
  /** By bus id: the last member that removed it. */
  private readonly busRemovedBy = new Map<string, number>();
  private added = 0;

  constructor(private readonly grid: Grid) {}

  knows({ kind, id }: Change): boolean {
    return this.grid.table(kind).find(id) !== NONE || this.drafts.has(`${kind} ${id}`);
  }

  /** Returns what is wrong with the change, or else takes it into account. */
  attempt(change: Change, member: number): string | undefined {
    const { kind, id, action, timeMs } = change;
    let draft = this.find(kind, id);
    if (action === 'add') {
      if (draft) return `${kind} ${quote(id)} already exists`;
      const buses = change.buses ?? [];
      const unknown = buses.find((bus) => !this.find('bus', bus));
      if (unknown !== undefined) return `unknown bus ${quote(unknown)}`;
      if (this.grid.table(kind).count + ++this.added > limits.elements) {
        return `the grid is at its limit of ${limits.elements} elements of one kind`;
      }
      draft = { addedBy: member, buses, changedAtMs: timeMs ?? NaN };
    } else if (!draft) {
      return `unknown ${kind} ${quote(id)}`;
    } else if (action === 'remove') {
      if (kind === 'bus') this.busRemovedBy.set(id, member);
      draft = null;
    } else if (action !== 'update' && timeMs !== undefined) {
      if (timeMs < draft.changedAtMs) {
        return `time ${iso(timeMs)} is older than the last status change of ${kind} ${quote(id)}, at ${iso(draft.changedAtMs)}`;
      }
      draft.changedAtMs = timeMs;
    }
    const regulated = change.attributes?.regulatedBus as string | undefined;
    if (regulated !== undefined && !this.find('bus', regulated))
      return `regulatedBus: unknown bus ${quote(regulated)}`;
    this.drafts.set(`${kind} ${id}`, draft);
    return undefined;
  }

  private find(kind: ElementKind, id: string): Draft | null {
    let draft = this.drafts.size > 0 ? this.drafts.get(`${kind} ${id}`) : undefined;
    if (draft === undefined) {
      const table = this.grid.table(kind);
      const slot = table.find(id);
      if (slot === NONE) return null;
      const buses = this.grid.busIds(table, slot);
      draft = { addedBy: -1, buses, changedAtMs: table.changedAt(slot) };
    }
    if (draft === null) return null;
    const { addedBy, buses } = draft;
    const wentWithBus = buses.some((bus) => (this.busRemovedBy.get(bus) ?? -1) > addedBy);
    return wentWithBus ? null : draft;
  }
}
