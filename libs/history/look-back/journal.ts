import type { JournalOptions, JournalPage, JournalRow } from '../../alerts/incidents/schemas.js';
import type { Change } from '../../grid/change.js';
import { limits } from '../../grid/limits.js';
import type { StepHeader } from '../../stages/messages.js';
import type { JournalEntry } from '../map/schemas.js';
import { journalRow } from '../shift/journal-rows.js';

const LISTED = 20;
const PAGE = 100;

type Noted = Pick<Change, 'kind' | 'id' | 'action' | 'cause'> & { seq: number; timeMs: number };

/** At least the newest `most` items, oldest first. */
class Newest<T> {
  items: T[] = [];
  /** Whether any were dropped, so that older ones would leave a gap. */
  full = false;

  constructor(private readonly most: number) {}

  add(item: T): void {
    // An eighth at a time, so that the list is seldom copied.
    if (this.items.push(item) > 1.125 * this.most) this.trim();
  }

  addOlder(older: T[]): void {
    if (this.full) return;
    this.items = older.concat(this.items);
    if (this.items.length >= this.most) this.trim();
  }

  private trim(): void {
    this.items = this.items.slice(-this.most);
    this.full = true;
  }
}

/** The newest changes to the grid, events, and actions of operators. No list crowds out another. */
export class Journal {
  private readonly changes = new Newest<Noted>(limits.journalChanges);
  private readonly events = new Newest<JournalRow>(limits.journalEntries);
  private readonly actions = new Newest<JournalRow>(limits.journalEntries);
  private readonly lists: Newest<unknown>[] = [this.changes, this.events, this.actions];

  add({ kind, id, action, cause, timeMs, measured }: Change, seq: number, arrivalMs: number): void {
    if (!measured) this.changes.add({ kind, id, action, cause, seq, timeMs: timeMs ?? arrivalMs });
  }

  addStep(header: StepHeader): void {
    const row = journalRow(header);
    if (row) (row.type === 'event' ? this.events : this.actions).add(row);
  }

  /** An element's last changes up to a seq, newest first. */
  of(element: Pick<Change, 'kind' | 'id'>, untilSeq: number): JournalEntry[] {
    return this.changes.items
      .filter(({ kind, id, seq }) => id === element.id && kind === element.kind && seq <= untilSeq)
      .slice(-LISTED)
      .reverse()
      .map(({ seq, action, cause, timeMs }) => {
        return { seq, time: new Date(timeMs).toISOString(), action, cause };
      });
  }

  page(options: JournalOptions): JournalPage {
    const { type, text, seq = Infinity, before = Infinity, limit = PAGE } = options;
    const words = text?.toLowerCase();
    const matches = (row: JournalRow) =>
      row.seq <= seq &&
      row.step < before &&
      (type?.includes(row.type) ?? true) &&
      (words === undefined || `${row.text} ${row.by ?? ''}`.toLowerCase().includes(words));
    const found = [this.events, this.actions].flatMap(({ items }) => {
      const some: JournalRow[] = [];
      for (let i = items.length - 1; i >= 0 && some.length <= limit; i--)
        if (matches(items[i])) some.push(items[i]);
      return some;
    });
    found.sort((a, b) => b.step - a.step);
    return { entries: found.slice(0, limit), more: found.length > limit };
  }

  save(): string {
    return JSON.stringify(this.lists.map(({ items }) => items));
  }

  /** Puts an earlier stretch before what it holds. False once it has room for no more events. */
  addOlder(saved: string): boolean {
    (JSON.parse(saved) as unknown[][]).forEach((older, list) => this.lists[list].addOlder(older));
    return !this.events.full;
  }
}
