import { batch, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { RequestError } from '../../../libs/client/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import type {
  RoundOptions,
  RoundPage,
  RoundRow,
} from '../../../libs/studies/security/live/schemas.js';
import { capital, plural, whole } from '../format.js';
import { follow } from '../state/follow.js';
import { client, now } from '../state/session.js';
import { mode } from '../state/view.js';
import { AsOf } from './as-of.js';
import { ExportCsv } from './export.js';
import { Choice, Icon, Pending } from './parts.js';
import { csvOf, lossOf, nameOf, ViolationRow } from './violations-row.js';

const PAGE_ROWS = 25;
const POLL_MS = 2000;
const GONE = 410;

type Grouping = 'contingency' | 'limit';
const GROUPINGS: [Grouping, string][] = [
  ['contingency', 'By contingency'],
  ['limit', 'By limit'],
];

const onShow = signal(false);
const grouping = signal<Grouping>('contingency');
const text = signal('');
/** The one contingency or limit whose violations are listed. */
const opened = signal<{ title: string; only: RoundOptions } | undefined>(undefined);
/** The first page follows the latest round. Later ones stay in theirs, so that no row is missed. */
const place = signal<{ offset: number; round?: string }>({ offset: 0 });

const filter = (): RoundOptions =>
  opened.value
    ? { by: 'violation', ...opened.value.only }
    : { by: grouping.value, text: text.value.trim() || undefined };

const fetchPage = (options: RoundOptions) => client.value.get<RoundPage>('security/round', options);

const round = follow({
  subject: () => (onShow.value ? { ...filter(), ...place.value, limit: PAGE_ROWS } : undefined),
  revision: () => now.value,
  gapMs: POLL_MS,
  keep: true,
  async ask(options) {
    const page = await fetchPage(options).catch((error: RequestError) => {
      if (error.status !== GONE) throw error;
      return fetchPage({ ...options, round: undefined });
    });
    return { ...page, options };
  },
});

/** Every violation that the filter lets through, all of one round. */
async function allRows(): Promise<RoundRow[]> {
  const options = { ...filter(), by: 'violation', limit: limits.roundPageRows } as const;
  const { rows, total, round: name } = await fetchPage(options);
  while (rows.length < total) {
    const page = await fetchPage({ ...options, round: name, offset: rows.length });
    if (page.rows.length === 0) throw new Error('the round ended before its last row');
    rows.push(...page.rows);
  }
  return rows;
}

function fromTheTop(change: () => unknown): void {
  batch(() => {
    change();
    place.value = { offset: 0 };
  });
}

function open({ contingency, element, kind }: RoundRow): void {
  const ofLimit = element
    ? { title: nameOf(element), only: { element: `${element.kind}:${element.id}` } }
    : { title: kind === 'shortfall' ? 'Shortfalls' : 'No solution', only: { kind } };
  const ofContingency = {
    title: capital(lossOf(contingency, nameOf(contingency))),
    only: { contingency: contingency.id },
  };
  fromTheTop(() => (opened.value = grouping.value === 'limit' ? ofLimit : ofContingency));
  requestAnimationFrame(() => document.getElementById('all-violations')?.focus());
}

function Gist({ page }: { page: RoundPage }) {
  const { state, reason, seq, insecure, contingencies, unchecked } = page;
  const trouble = {
    'not-monitored': 'Not monitored',
    'no-solution': 'No solution',
    failed: 'The last round failed',
  }[state as string];
  return (
    <div class="gist">
      {trouble && (
        <p class="warning">
          {trouble}
          {reason && `: ${reason}`}.
        </p>
      )}
      {!trouble && seq === null && <p>The first round has not ended yet.</p>}
      {seq !== null && (contingencies > unchecked || (unchecked > 0 && !trouble)) && (
        <p>
          {whole(insecure)} of {unchecked > 0 && 'the '}
          {plural(contingencies - unchecked, 'contingency', 'contingencies')}
          {unchecked > 0 && ' checked'} would cause a new or worse violation
          {unchecked > 0 && !trouble && (
            <span class="warning">; {whole(unchecked)} more are not checked</span>
          )}
          . {mode.value !== 'live' && 'This is the live grid. '}
          <AsOf seq={seq} />
        </p>
      )}
    </div>
  );
}

function Pager({ page, offset }: { page: RoundPage; offset: number }) {
  const { total, rows } = page;
  if (offset === 0 && total <= PAGE_ROWS) return null;
  const turn = (to: number) =>
    (place.value = to > 0 ? { offset: to, round: page.round } : { offset: 0 });
  return (
    <div class="toolbar pager" role="group" aria-label="Pages">
      <button
        aria-label="Previous page"
        aria-disabled={offset === 0}
        onClick={() => turn(Math.min(offset, PAGE_ROWS * Math.ceil(total / PAGE_ROWS)) - PAGE_ROWS)}
      >
        <Icon name="back" />
      </button>
      <span>
        {rows.length > 0
          ? `${whole(offset + 1)} to ${whole(offset + rows.length)}`
          : 'Past the last'}{' '}
        of {whole(total)}
      </span>
      <button
        aria-label="Next page"
        aria-disabled={offset + PAGE_ROWS >= total}
        onClick={() => offset + PAGE_ROWS < total && turn(offset + PAGE_ROWS)}
      >
        <Icon name="on" />
      </button>
    </div>
  );
}

export function Violations(): JSX.Element {
  useEffect(() => {
    onShow.value = true;
    return () => void (onShow.value = false);
  }, []);
  const page = round.answer.value;
  const by = page?.options.by;
  const limitFirst = by === 'limit' || page?.options.contingency !== undefined;
  return (
    <>
      <div class="toolbar">
        {opened.value ? (
          <>
            <button
              id="all-violations"
              onClick={() => fromTheTop(() => (opened.value = undefined))}
            >
              Back
            </button>
            <strong class="opened">{opened.value.title}</strong>
          </>
        ) : (
          <>
            <Choice
              label="Grouping"
              value={grouping.value}
              options={GROUPINGS}
              onChange={(next) => fromTheTop(() => (grouping.value = next))}
            />
            <input
              aria-label="Filter violations"
              placeholder="Filter by name"
              maxLength={limits.textChars}
              value={text.value}
              onInput={({ currentTarget }) => fromTheTop(() => (text.value = currentTarget.value))}
            />
          </>
        )}
        <ExportCsv name="violations" rows={async () => csvOf(await allRows())} />
      </div>
      <div class="scroll" key={page?.options.offset} aria-busy={round.waiting.value}>
        {page ? <Gist page={page} /> : <Pending of={round} />}
        {page?.total === 0 && page.insecure > 0 && <p class="empty">Nothing matches.</p>}
        {page && page.rows.length > 0 && (
          <table class="violations" aria-label="Violations">
            <thead>
              <tr>
                <th>{limitFirst ? 'Limit and contingency' : 'Contingency and limit'}</th>
                <th>Before</th>
                <th>After</th>
              </tr>
            </thead>
            <tbody>
              {page.rows.map((row) => (
                <ViolationRow
                  key={`${row.contingency.id} ${row.kind} ${row.element?.id}`}
                  {...{ row, limitFirst, roundSeq: page.seq }}
                  open={by === 'violation' ? undefined : () => open(row)}
                />
              ))}
            </tbody>
          </table>
        )}
      </div>
      {page && <Pager page={page} offset={page.options.offset} />}
    </>
  );
}
