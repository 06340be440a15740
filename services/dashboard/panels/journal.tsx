import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { JournalRow } from '../../../libs/alerts/incidents/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import { clock, whole } from '../format.js';
import { follow } from '../state/follow.js';
import { liveSeq } from '../state/live.js';
import { polled } from '../state/records.js';
import { client } from '../state/session.js';
import { at, changes, selected } from '../state/view.js';
import { Choice, Filter, Pending, whileShown } from './parts.js';
import { Table, type Column } from './table.js';

const PAGE = 200;
const TYPES: [JournalRow['type'] | '', string][] = [
  ['', 'Everything'],
  ['event', 'Events'],
  ['acknowledgement', 'Acknowledgements'],
  ['shelf', 'Shelving'],
  ['override', 'Overrides'],
  ['note', 'Notes'],
];

const { isShown, useShown } = whileShown();
const type = signal<JournalRow['type'] | ''>('');
const text = signal('');
const limit = signal(PAGE);

const journal = follow({
  subject: () =>
    isShown.value
      ? {
          type: type.value ? [type.value] : undefined,
          text: text.value.trim() || undefined,
          limit: limit.value,
        }
      : undefined,
  revision: () => [liveSeq.value, polled()],
  gapMs: 1000,
  keep: true,
  ask: (options) => client.value.journal(options),
});

function lookBack({ seq, element }: JournalRow): void {
  [at.value, changes.value, selected.value] = [seq, undefined, element];
}

const COLUMNS: Column<JournalRow>[] = [
  {
    title: 'Time',
    value: ({ time }) => time,
    show: (row) => (
      <button class="link" title={`Look back at event ${row.seq}`} onClick={() => lookBack(row)}>
        <time>{clock(row.time)}</time>
      </button>
    ),
  },
  {
    title: 'Event',
    value: ({ seq }) => seq,
    show: (row) => row.type === 'event' && whole(row.seq),
  },
  { title: 'Type', value: (row) => row.type, show: null },
  { title: 'By', value: ({ by }) => by, show: null },
  {
    title: 'What',
    value: (row) => row.text,
    show: (row) => (
      <>
        {row.text} {row.by && row.type !== 'override' && <span class="chip">{row.by}</span>}
      </>
    ),
  },
];

export function Journal(): JSX.Element {
  useShown();
  const page = journal.answer.value;
  const footer = page?.more && (
    <p class="empty">
      {limit.value < limits.journalPage ? (
        <button onClick={() => (limit.value = Math.min(limits.journalPage, 5 * limit.value))}>
          Fetch older entries
        </button>
      ) : (
        'There are older entries. Narrow the filter to see them.'
      )}
    </p>
  );
  return (
    <Table
      name="journal"
      columns={COLUMNS}
      rows={page?.entries ?? []}
      empty={page ? 'No entries.' : ''}
      footer={page ? footer : <Pending of={journal} />}
    >
      <Filter
        label="Filter the journal"
        value={text.value}
        onChange={(words) => (text.value = words)}
      />
      <Choice
        label="Entries"
        value={type.value}
        options={TYPES}
        onChange={(one) => (type.value = one)}
      />
    </Table>
  );
}
