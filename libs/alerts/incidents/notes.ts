// A note on equipment reaches the gateways as the status of a source of its own.
import type { StudyResult } from '../study-result.js';
import type { Note } from './schemas.js';

export const NOTE_SOURCE = 'note/';

/** Null text removes the note. */
type NoteOrder = Omit<Note, 'time' | 'text'> & { text: string | null };

export function noteStatus(
  { id, element, text, by }: NoteOrder,
  { seq, arrivalMs }: { seq: number; arrivalMs: number },
): Pick<StudyResult, 'source' | 'seq' | 'timeMs' | 'status'> {
  const time = new Date(arrivalMs).toISOString();
  const status = text === null ? undefined : ({ id, element, text, time, by } satisfies Note);
  return { source: NOTE_SOURCE + id, seq, timeMs: arrivalMs, status };
}
