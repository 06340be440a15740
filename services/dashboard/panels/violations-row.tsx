// One violation, in the table and in its export.
import type { JSX } from 'preact';
import type { GridEvent } from '../../../libs/events/events.js';
import { limits } from '../../../libs/grid/limits.js';
import { supposedEvent } from '../../../libs/history/map/element-keys.js';
import type { RoundContingency, RoundRow } from '../../../libs/studies/security/live/schemas.js';
import type { Cell } from '../csv.js';
import { diagramOf } from '../diagram/shown.js';
import { capital, figure, megawatts, percent, whole } from '../format.js';
import { endsOf } from '../map/names.js';
import { openAsWhatIf } from '../map/suppose.js';
import { at, mark, marked } from '../state/view.js';

type Naming = Pick<RoundContingency, 'title' | 'place' | 'kv'>;

/** Where it is, with its voltage unless the place says so already. */
function placeOf({ kv, ...naming }: Naming, key?: string): string {
  const place = (key && endsOf(key)) ?? naming.place;
  return [place, kv && !/\d\s*kV/.test(place ?? '') && `${figure(kv)} kV`]
    .filter(Boolean)
    .join(', ');
}

export const nameOf = (named: Naming): string =>
  placeOf(named) ? `${named.title} (${placeOf(named)})` : named.title;

/** A fault's title names the event already. */
export const lossOf = ({ breakers }: RoundContingency, name: string): string =>
  breakers ? name : `loss of ${name}`;

function lostElements(contingency: RoundContingency): string[] {
  const { lines, buses, generators, loads = [], switches = [], breakers = [] } = contingency;
  const ids = {
    line: lines,
    bus: buses,
    generator: generators,
    load: loads,
    switch: [...switches, ...breakers],
  };
  return Object.entries(ids).flatMap(([kind, all]) => all.map((id) => `${kind}:${id}`));
}

function valueOf({ kind }: RoundRow, value: number | null): string {
  if (value === null) return '–';
  if (kind === 'shortfall') return megawatts(value);
  return kind === 'overload' ? percent(value) : value.toFixed(3);
}

function effectOf(row: RoundRow): string {
  const { kind, after, limit } = row;
  if (kind === 'no-solution') return 'the power flow has no solution';
  if (kind === 'shortfall') return 'an island lacks generation';
  if (kind === 'overload') return 'overload of';
  return `voltage ${after! < limit! ? 'below' : 'above'} ${figure(limit!)} p.u. at`;
}

interface RowProps {
  row: RoundRow;
  limitFirst: boolean;
  roundSeq: number | null;
  /** Lists the other violations that the row stands for. */
  open?: () => void;
}

export function ViolationRow({ row, limitFirst, roundSeq, open }: RowProps): JSX.Element {
  const { contingency, element, kind, before, after, count, seq } = row;
  const lost = lostElements(contingency);
  const keys = [element ? `${element.kind}:${element.id}` : [], lost]
    .flat()
    .slice(0, limits.mapElements);
  const chosen = String(marked.value) === String(keys);
  const cause = [lossOf(contingency, contingency.title), placeOf(contingency, contingency.id)];
  const effect = [
    `${effectOf(row)} ${element?.title ?? ''}`,
    element ? placeOf(element, keys[0]) : '',
  ];
  const [first, second] = limitFirst ? [effect, cause] : [cause, effect];
  const tryIt = () => {
    at.value = undefined;
    openAsWhatIf(lost.map((key): GridEvent => supposedEvent(key.replace(':', '.outage:'))));
  };
  return (
    <tr data-chosen={chosen}>
      <th scope="row">
        <button class="link" aria-pressed={chosen} onClick={() => mark(keys)}>
          <strong>{capital(first[0])}</strong>
        </button>{' '}
        <span class="muted place">{first[1]}</span>
        <p>
          {capital(second[0])} <span class="muted place">{second[1]}</span>{' '}
          {contingency.lostMw > 0 && <span class="chip">{megawatts(contingency.lostMw)} lost</span>}{' '}
          {seq !== roundSeq && <span class="chip">at event {whole(seq)}</span>}{' '}
          {open && count > 1 && (
            <button class="link" onClick={open}>
              and {whole(count - 1)} more
            </button>
          )}
        </p>
        {chosen && (
          <p class="choices">
            {lost.length <= limits.mapElements && <button onClick={tryIt}>Try it</button>}
            <button onClick={() => (diagramOf.value = keys[0])}>Diagram</button>
          </p>
        )}
      </th>
      <td>{valueOf(row, before)}</td>
      <td class="critical">{kind === 'no-solution' ? 'unsolved' : valueOf(row, after)}</td>
    </tr>
  );
}

const UNITS = { overload: '%', voltage: 'p.u.', shortfall: 'MW', 'no-solution': '' };

export function csvOf(rows: RoundRow[]): Cell[][] {
  const headings =
    'Event,Contingency id,Contingency,Contingency place,Lost MW,Violation,Element id,Element,Place,kV,Before,After,Limit,Unit';
  return [
    headings.split(','),
    ...rows.map(({ seq, contingency, kind, element, before, after, limit }) => [
      seq,
      contingency.id,
      contingency.title,
      contingency.place,
      contingency.lostMw,
      kind,
      element && `${element.kind}:${element.id}`,
      element?.title,
      element?.place,
      element?.kv,
      ...[before, after, limit].map((value) =>
        value === null
          ? undefined
          : Number((value * (kind === 'overload' ? 100 : 1)).toPrecision(6)),
      ),
      UNITS[kind],
    ]),
  ];
}
