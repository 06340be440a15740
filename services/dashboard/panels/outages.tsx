import type { JSX } from 'preact';
import type { OutageRow } from '../../../libs/alerts/incidents/schemas.js';
import { capital, clock, megawatts, plural } from '../format.js';
import { endsOf } from '../map/names.js';
import { origins } from '../state/incidents.js';
import { mode } from '../state/view.js';
import { AsOf } from './as-of.js';
import { ElementLink, Pending } from './parts.js';
import { Table, type Column } from './table.js';

const COLUMNS: Column<OutageRow>[] = [
  {
    title: 'Since',
    value: ({ since }) => since,
    show: ({ since }) => (since ? <time>{clock(since)}</time> : 'unknown'),
  },
  {
    title: 'Equipment',
    value: ({ title }) => capital(title),
    show: ({ kind, id, title, place, mw }) => (
      <>
        <ElementLink to={`${kind}:${id}`} label={capital(title)} />{' '}
        <span class="muted">
          {[endsOf(`${kind}:${id}`) ?? place, mw && megawatts(mw)].filter(Boolean).join(', ')}
        </span>
      </>
    ),
  },
  { title: 'Cause', value: ({ cause }) => cause },
  { title: 'Kind', value: ({ kind }) => kind, show: null },
  { title: 'Id', value: ({ id }) => id, show: null },
  { title: 'Place', value: ({ place }) => place, show: null },
  { title: 'MW', value: ({ mw }) => mw, show: null },
];

export function Outages(): JSX.Element {
  const answer = origins.answer.value;
  if (answer === undefined) return <Pending of={origins} />;
  const rows = answer.outages.toSorted((a, b) => (b.seq ?? 0) - (a.seq ?? 0));
  return (
    <Table name="outages" columns={COLUMNS} rows={rows} empty="Nothing is out.">
      <span class="muted">
        {plural(rows.length, 'outage')} in force{mode.value === 'whatif' && ', without the what-if'}{' '}
        <AsOf seq={answer.seq} />
      </span>
    </Table>
  );
}
