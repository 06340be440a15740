import type { Change } from '../../grid/change.js';
import { limits } from '../../grid/limits.js';
import type { JournalEntry } from '../map/schemas.js';

const LISTED = 20;

type Note = Pick<Change, 'kind' | 'id' | 'action' | 'cause'> & { seq: number; timeMs: number };

/** The newest changes to the grid, in a ring. */
export class Journal {
  private readonly notes: Note[] = [];
  private written = 0;

  add({ kind, id, action, cause, timeMs }: Change, seq: number, arrivalMs: number): void {
    const note = { kind, id, action, cause, seq, timeMs: timeMs ?? arrivalMs };
    this.notes[this.written++ % limits.journalChanges] = note;
  }

  /** An element's last changes up to a seq, newest first. */
  of(element: Pick<Change, 'kind' | 'id'>, untilSeq: number): JournalEntry[] {
    const entries: JournalEntry[] = [];
    for (let age = 1; age <= this.notes.length && entries.length < LISTED; age++) {
      const note = this.notes[(this.written - age) % limits.journalChanges];
      if (note.id !== element.id || note.kind !== element.kind || note.seq > untilSeq) continue;
      const { seq, action, cause, timeMs } = note;
      entries.push({ seq, time: new Date(timeMs).toISOString(), action, cause });
    }
    return entries;
  }
}
