import type { Restoration } from '../alerts/advice.js';
import type {
  Incidents,
  JournalOptions,
  JournalPage,
  Note,
  Outages,
} from '../alerts/incidents/schemas.js';
import type { MomentOptions } from '../history/schemas.js';
import { withQuery } from './connection.js';
import { StudyClient } from './study-client.js';

/** What an operator works with during a shift. */
export class OperatorClient extends StudyClient {
  /** The outages in force, now or at a past moment. */
  outages(moment?: MomentOptions): Promise<Outages> {
    return this.get('outages', moment);
  }

  /** The alerts and outages by cause, the most urgent first. */
  incidents(moment?: MomentOptions): Promise<Incidents> {
    return this.get('incidents', moment);
  }

  /** How to bring back the load of the supply losses that stand. */
  async restorations(): Promise<Restoration[]> {
    return (await this.get<{ restorations: Restoration[] }>('restorations')).restorations;
  }

  /** Events and what operators did, newest first. */
  journal(options?: JournalOptions): Promise<JournalPage> {
    return this.get('journal', options);
  }

  /** Those on one element, such as `line:7`, or all. */
  async notes(element?: string): Promise<Note[]> {
    return (await this.get<{ notes: Note[] }>('notes', { element })).notes;
  }

  addNote(note: Pick<Note, 'element' | 'text' | 'by'>): Promise<Note> {
    return this.post('notes', 'json', JSON.stringify(note));
  }

  async removeNote(id: string, who: { by?: string } = {}): Promise<void> {
    await this.json(withQuery(`notes/${encodeURIComponent(id)}`, who), { method: 'DELETE' });
  }

  /** Sets aside the subject of an alert, with its recurrences; 0 minutes brings it back. */
  async shelveSubject(
    id: string,
    shelving: { minutes: number; reason?: string; by?: string },
  ): Promise<void> {
    const body = JSON.stringify({ ...shelving, subject: true });
    await this.post(`alerts/${encodeURIComponent(id)}/shelve`, 'json', body);
  }
}
