// How far the data can be trusted: the model's check, rejected events and doubtful points.
import { signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import type { Rejection } from '../../../libs/events/telemetry/schemas.js';
import type { GridCheck } from '../../../libs/formats/check/schemas.js';
import { capital, clock, plural, whole } from '../format.js';
import { nameOf } from '../map/names.js';
import { follow, type Followed } from '../state/follow.js';
import { doubtful, polled } from '../state/records.js';
import { client } from '../state/session.js';
import { AsOf } from './as-of.js';
import { Choice, ElementLink, Pending, whileShown } from './parts.js';
import { pointValue, type PointRow } from './points.js';
import { Table, type Column } from './table.js';

const REJECTIONS = 200;

type List = 'check' | 'rejections' | 'points';
const LISTS: [List, string][] = [
  ['check', 'Model check'],
  ['rejections', 'Rejected events'],
  ['points', 'Doubtful points'],
];

const { isShown, useShown } = whileShown();
const list = signal<List>('check');
const wanted = (name: List) => () => (isShown.value && list.value === name) || undefined;

const check = follow({
  subject: wanted('check'),
  ask: () => client.value.get<GridCheck & { seq: number }>('check'),
});
const rejections = follow({
  subject: wanted('rejections'),
  revision: polled,
  ask: () => client.value.get<{ rejections: Rejection[] }>('rejections', { limit: REJECTIONS }),
});

type Remark = {
  type: string;
  what: string;
  count?: number;
  effect?: string;
  examples?: { id: string; name?: string }[];
};

function remarksOf({ problems, unmonitored, leftOut, simplified, notes }: GridCheck): Remark[] {
  const lists = {
    'Looks wrong': problems,
    'Not monitored': unmonitored,
    'Left out': leftOut,
    Simplified: simplified,
    Note: notes.map((what) => ({ what })),
  };
  return Object.entries(lists).flatMap(([type, some]) => some.map((one) => ({ type, ...one })));
}

const examplesOf = ({ examples = [] }: Remark) =>
  examples.map(({ id, name }) => name ?? id).join(', ');

/** The name of an event type keeps its case. */
const asSentence = (text: string) => `${/^\w+\.\w/.test(text) ? text : capital(text)}.`;

const CHECK_COLUMNS: Column<Remark>[] = [
  {
    title: 'Type',
    value: ({ type }) => type,
    show: ({ type }) => <span class="chip">{type}</span>,
  },
  {
    title: 'Finding',
    value: ({ what }) => what,
    show: (row) => (
      <>
        {capital(row.what)}
        <p class="muted">
          {row.effect && `${asSentence(row.effect)} `}
          {examplesOf(row) && `Such as ${examplesOf(row)}.`}
        </p>
      </>
    ),
  },
  { title: 'Count', value: ({ count }) => count, show: ({ count }) => count && whole(count) },
  { title: 'Effect', value: ({ effect }) => effect, show: null },
  { title: 'Examples', value: examplesOf, show: null },
];

const REJECTION_COLUMNS: Column<Rejection>[] = [
  { title: 'Time', value: ({ time }) => time, show: ({ time }) => <time>{clock(time)}</time> },
  {
    title: 'Reason',
    value: ({ reason }) => reason,
    show: ({ reason, text }) => (
      <>
        {reason}
        <code class="muted brief">{text}</code>
      </>
    ),
  },
  { title: 'Event', value: ({ text }) => text, show: null },
];

const POINT_COLUMNS: Column<PointRow>[] = [
  {
    title: 'Since',
    value: ({ since }) => since,
    show: ({ since }) => since && <time>{clock(since)}</time>,
  },
  { title: 'Point', value: ({ point }) => point },
  {
    title: 'Equipment',
    value: ({ kind, element }) => `${kind} ${element}`,
    show: ({ kind, element }) => (
      <ElementLink to={`${kind}:${element}`} label={nameOf(`${kind}:${element}`)} />
    ),
  },
  { title: 'Quantity', value: ({ quantity }) => quantity, show: null },
  { title: 'In force', value: ({ value }) => value, show: ({ value }) => pointValue(value) },
  { title: 'Doubt', value: ({ doubt }) => doubt },
];

interface Listing<Row> {
  rows: Row[];
  empty: string;
  gist?: ComponentChildren;
}

function listing<Answer, Row>(
  of: Followed<Answer>,
  columns: Column<Row>[],
  read: (answer: Answer) => Listing<Row>,
) {
  const answer = of.answer.value;
  const { rows = [], empty = '', gist } = answer ? read(answer) : {};
  return (
    <Table
      name={list.value}
      columns={columns}
      rows={rows}
      empty={empty}
      footer={answer ? <p class="gist">{gist}</p> : <Pending of={of} />}
    >
      <Choice
        label="List"
        value={list.value}
        options={LISTS}
        onChange={(name) => (list.value = name)}
      />
    </Table>
  );
}

export function Data(): JSX.Element {
  useShown();
  if (list.value === 'check') {
    return listing(check, CHECK_COLUMNS, ({ model, format, seq }) => ({
      rows: remarksOf(check.answer.value!),
      empty: 'Nothing was left out, looks wrong or goes unmonitored.',
      gist: (
        <>
          {format ? `Read from ${format}` : 'The model'}: {plural(model.buses, 'bus', 'buses')},{' '}
          {plural(model.lines, 'line')}, {plural(model.generators, 'generator')},{' '}
          {plural(model.switches, 'switch', 'switches')}. <AsOf seq={seq} />
        </>
      ),
    }));
  }
  if (list.value === 'rejections') {
    return listing(rejections, REJECTION_COLUMNS, ({ rejections: rows }) => ({
      rows,
      empty: 'No event has been rejected.',
      gist: rows.length === REJECTIONS && `These are the newest ${REJECTIONS}.`,
    }));
  }
  return listing(doubtful, POINT_COLUMNS, ({ points, pointCount, doubtfulCount, counts }) => ({
    rows: points,
    empty: pointCount === 0 ? 'Not monitored: there is no point map.' : 'No point is doubtful.',
    gist:
      pointCount > 0 &&
      `${whole(doubtfulCount)} of ${plural(pointCount, 'point')} doubtful. Values not used: ${whole(counts.unknownPoints)} of unknown points, ${whole(counts.badValues)} bad, ${whole(counts.lateValues)} late.`,
  }));
}
