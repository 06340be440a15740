// Notes on equipment: all of them, and those of the element in the inspector.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Note } from '../../../libs/alerts/incidents/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import { clock, plural } from '../format.js';
import { nameOf } from '../map/names.js';
import { by, mayAct } from '../state/alarms.js';
import { attempt, notes } from '../state/records.js';
import { client } from '../state/session.js';
import { ElementLink, Fault, Icon, Pending } from './parts.js';
import { Table, type Column } from './table.js';

const COLUMNS: Column<Note>[] = [
  { title: 'Time', value: ({ time }) => time, show: ({ time }) => <time>{clock(time)}</time> },
  {
    title: 'Equipment',
    value: ({ element }) => element,
    show: ({ element }) => <ElementLink to={element} label={nameOf(element)} />,
  },
  {
    title: 'Note',
    value: ({ text }) => text,
    show: (note) => (
      <>
        {note.text} {note.by && <span class="chip">{note.by}</span>}
      </>
    ),
  },
  { title: 'By', value: (note) => note.by, show: null },
];

export function Notes(): JSX.Element {
  const all = notes.answer.value;
  if (all === undefined) return <Pending of={notes} />;
  return (
    <Table name="notes" columns={COLUMNS} rows={all} empty="Choose an element to put a note on it.">
      <span class="muted">{plural(all.length, 'note')} on equipment</span>
    </Table>
  );
}

export function ElementNotes({ element }: { element: string }): JSX.Element | null {
  const text = useSignal('');
  const fault = useSignal<string | undefined>(undefined);
  const own = notes.answer.value?.filter((note) => note.element === element) ?? [];
  if (own.length === 0 && !mayAct.value && !notes.fault.value) return null;
  const add = async (event: Event) => {
    event.preventDefault();
    const note = { element, text: text.value.trim(), by: by() };
    if (await attempt('noted', fault, () => client.value.addNote(note))) text.value = '';
  };
  const remove = ({ id }: Note) =>
    attempt('removed', fault, () => client.value.removeNote(id, { by: by() }));
  return (
    <>
      <h3>Notes</h3>
      {notes.fault.value && <Pending of={notes} />}
      <ul>
        {own.map((note) => (
          <li key={note.id} class="note">
            <span>
              {note.text}{' '}
              <span class="muted">{[note.by, clock(note.time)].filter(Boolean).join(', ')}</span>
            </span>
            {mayAct.value && (
              <button
                class="quiet"
                aria-label={`Remove the note ${note.text}`}
                onClick={() => void remove(note)}
              >
                <Icon name="close" />
              </button>
            )}
          </li>
        ))}
      </ul>
      {mayAct.value && (
        <form class="entry" onSubmit={(event) => void add(event)}>
          <input
            aria-label="New note"
            placeholder="New note"
            required
            pattern=".*\S.*"
            maxLength={limits.textChars}
            value={text.value}
            onInput={(event) => (text.value = event.currentTarget.value)}
          />
          <button>Add</button>
        </form>
      )}
      <Fault text={fault.value} />
    </>
  );
}
