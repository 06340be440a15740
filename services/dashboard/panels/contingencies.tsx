import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Security } from '../../../libs/powerflow/schemas.js';
import type { ContingenciesResult } from '../../../libs/studies/islanding/schemas.js';
import type { Cell } from '../csv.js';
import { duration, figure, keysOf, percent, plural, whole } from '../format.js';
import { endsOf, fetchNames, nameOf } from '../map/names.js';
import { isLarge } from '../map/picture.js';
import { follow } from '../state/follow.js';
import { client, now } from '../state/session.js';
import { revision } from '../state/shown.js';
import { isStale } from '../state/studies.js';
import { at, changes, mark, marked, playing, startWhatIf } from '../state/view.js';
import { AsOf } from './as-of.js';
import { ExportCsv } from './export.js';
import { Choice, Pending } from './parts.js';

const ROWS = 50;

type Kind = 'n1' | 'buses' | 'n2' | 'ac';
const KINDS: [Kind, string][] = [
  ['n1', 'One line'],
  ['buses', 'One bus'],
  ['n2', 'One or two lines'],
  ['ac', 'One line, by power flow'],
];

interface Row {
  keys: string[];
  cutOff: string[];
  /** By column; null where there is no solution. */
  values: (number | null)[];
}

interface Table {
  seq: number;
  gist: string;
  columns: { title: string; show: (value: number) => string; lowIsBad?: boolean }[];
  rows: Row[];
}

const kind = signal<Kind>('n1');
const onShow = signal(false);
const reruns = signal(0);

async function splitting(of: Kind, seq?: number): Promise<Table> {
  const options = {
    depth: of === 'n2' ? 2 : 1,
    elements: of === 'buses' ? 'buses' : 'lines',
    seq,
    top: ROWS,
  };
  const study = (rankBy: string) =>
    client.value.study<ContingenciesResult>('contingencies', { ...options, rankBy });
  const byLoad = await study('lossMw');
  // Sorting by pairs must bring up the worst by pairs, which need not be among the worst by load.
  const byPairs = isLarge.value ? byLoad : await study('lossPairs');
  const { counts, splittingBuses, worst } = byLoad;
  const all = new Map(
    [...byPairs.worst, ...worst].map((one) => [JSON.stringify(keysOf(one)), one]),
  );
  const pairs = counts[2] === undefined ? '' : `, ${plural(counts[2], 'pair')} of lines`;
  return {
    seq: byLoad.seq,
    gist: `${plural(counts[1], 'line')}${pairs} and ${plural(splittingBuses, 'bus', 'buses')} would split an island`,
    columns: [
      { title: 'MW lost', show: figure },
      { title: 'Cut off', show: whole },
      { title: 'Pairs lost', show: whole },
    ],
    rows: [...all.values()].map((one) => ({
      keys: keysOf(one),
      cutOff: one.cutOff,
      values: [one.lossMw, one.busesCutOff, one.lossPairs],
    })),
  };
}

async function security(seq?: number): Promise<Table> {
  const result = await client.value.study<Security>('security', { seq });
  const harmful = result.contingencies.filter(
    (one) => one.status === 'diverged' || one.violations.length > 0 || one.lostMw > 0,
  );
  return {
    seq: result.seq,
    gist: `${whole(harmful.length)} of ${plural(result.contingencies.length, 'contingency', 'contingencies')} would do harm`,
    columns: [
      { title: 'Violations', show: whole },
      { title: 'Loading', show: percent },
      { title: 'Low p.u.', show: (vm) => vm.toFixed(3), lowIsBad: true },
      { title: 'MW lost', show: figure },
    ],
    rows: harmful.map((one) => ({
      keys: keysOf({ lines: one.line ? [one.line] : [], buses: one.busbar ? [one.busbar] : [] }),
      cutOff: [],
      values: [
        one.status === 'diverged' ? null : one.violations.length,
        one.maxLoading,
        one.minVm,
        one.lostMw,
      ],
    })),
  };
}

const wanted = () =>
  onShow.value && !playing.value ? { kind: kind.value, seq: at.value } : undefined;

const screened = follow({
  subject: () => (kind.value === 'ac' ? undefined : wanted()),
  // Screening a very large grid holds up the map, so there it is repeated only when asked.
  revision: () => (isLarge.value ? reruns.value : revision()),
  gapMs: 5000,
  ask: ({ kind, seq }) => splitting(kind, seq),
});

/** It can take minutes, so it runs only when asked. */
const solved = follow({
  subject: () =>
    kind.value === 'ac' && wanted() ? { seq: at.value, run: reruns.value } : undefined,
  ask: ({ seq }) => security(seq),
});

async function csvOf({ seq, columns, rows }: Table): Promise<Cell[][]> {
  await fetchNames(rows.flatMap(({ keys }) => keys));
  return [
    ['Event', 'Loss of', ...columns.map(({ title }) => title)],
    ...rows.map(({ keys, values }) => [
      seq,
      keys.map(nameOf).join(' + '),
      ...values.map((value, i) => value ?? (i === 0 ? 'no solution' : '')),
    ]),
  ];
}

function Rows({ table: { columns, rows } }: { table: Table }) {
  const [{ column, descending }, setOrder] = useState({ column: 0, descending: true });
  const valueOf = (row: Row) =>
    row.values[column] ?? (columns[column].lowIsBad ? -1 : Number.MAX_VALUE);
  const sorted = rows.toSorted((a, b) => (descending ? -1 : 1) * (valueOf(a) - valueOf(b)));
  const shown = sorted.slice(0, ROWS);
  return (
    <table>
      <thead>
        <tr>
          <th>Loss of</th>
          {columns.map(({ title, lowIsBad }, index) => (
            <th
              key={title}
              aria-sort={index === column ? (descending ? 'descending' : 'ascending') : undefined}
            >
              <button
                class="quiet"
                onClick={() =>
                  setOrder({
                    column: index,
                    descending: index === column ? !descending : !lowIsBad,
                  })
                }
              >
                {title}
              </button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {shown.map(({ keys, cutOff, values }) => {
          const all = [...keys, ...keysOf({ buses: cutOff })];
          const chosen = marked.value.length > 0 && marked.value.every((key, i) => key === all[i]);
          return (
            <tr key={keys.join()} data-chosen={chosen} onClick={() => mark(all)}>
              <th scope="row">
                <button class="link" aria-pressed={chosen}>
                  {keys.map(nameOf).join(' + ')}{' '}
                </button>{' '}
                {keys.length === 1 && <span class="muted place">{endsOf(keys[0])}</span>}{' '}
                {chosen && (
                  <button
                    onClick={() => startWhatIf(keys.map((key) => key.replace(':', '.outage:')))}
                  >
                    Try it
                  </button>
                )}
              </th>
              {values.map((value, i) => (
                <td key={i}>
                  {value === null ? (i === 0 ? 'no solution' : '–') : columns[i].show(value)}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function Contingencies(): JSX.Element {
  useEffect(() => {
    onShow.value = true;
    return () => void (onShow.value = false);
  }, []);
  const source = kind.value === 'ac' ? solved : screened;
  const table = source.answer.value;
  const behindSinceMs = source.behindSinceMs.value;
  return (
    <>
      <div class="toolbar">
        <Choice
          label="Study"
          value={kind.value}
          options={KINDS}
          onChange={(next) => (kind.value = next)}
        />
        <AsOf seq={table?.seq} />
        {table && isStale(behindSinceMs) && (
          <span class="warning">stale for {duration(now.value - behindSinceMs!)}</span>
        )}
        {table && (source === solved || isLarge.value) && (
          <button onClick={() => reruns.value++}>Run again</button>
        )}
        {table && <ExportCsv name="contingencies" rows={() => csvOf(table)} />}
      </div>
      <div class="scroll">
        {playing.value && <p class="empty">Pause the playback to study a moment.</p>}
        {!table && !playing.value && <Pending of={source} />}
        {table && (
          <p class="gist">
            {table.gist}
            {changes.value && ', before the what-if'}.
          </p>
        )}
        {table && table.rows.length > 0 && <Rows key={kind.value} table={table} />}
      </div>
    </>
  );
}
