// One incident in the list, and its alerts.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { collect, stands } from '../../../libs/alerts/groups.js';
import { keyOf } from '../../../libs/alerts/incidents/placing.js';
import { figureOf, inMw, isRisk } from '../../../libs/alerts/incidents/ranking.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { clock, plural, whole } from '../format.js';
import { endsOf, nameOf } from '../map/names.js';
import { adviceFor } from '../state/advice.js';
import { showOnMap } from '../state/alarms.js';
import { origins, type Shown } from '../state/incidents.js';
import { notes } from '../state/records.js';
import { chosenAlert } from '../state/view.js';
import { AcknowledgeButton, Alarm } from './alarm.js';
import { ElementLink, Severity } from './parts.js';
import { Remedies } from './remedies.js';

const PAGE = 20;

const COUNTED: Partial<Record<Alert['kind'], string>> = {
  overload: 'overload',
  voltage: 'voltage alarm',
  islanding: 'island',
};

/** What the row's figure leaves unsaid: "12 MW stranded · 104% loading · 3 risks". */
function gist({ id, members, figure, unservedMw, strandedMw, trippedMw }: Shown): string {
  const alerts = members.map(([newest]) => newest);
  const standing = alerts.filter(stands);
  const count = standing.length || alerts.length;
  // Without a cause, the title does not say where.
  if (id.startsWith('kind:'))
    return `${count > 1 ? `The worst of ${whole(count)}: ` : ''}${alerts[0].message}`;
  const totals = Object.entries({ unserved: unservedMw, stranded: strandedMw, tripped: trippedMw })
    .filter(([word, mw]) => mw > 0 && figure !== `${inMw(mw)} ${word}`)
    .map(([word, mw]) => `${inMw(mw)} ${word}${figure.endsWith(word) ? ' in all' : ''}`);
  const others = standing.filter((a) => !isRisk(a) && a.kind !== 'supply-loss' && !a.strandedMw);
  const kinds = [...collect(others, ({ kind }) => kind).values()].map((like) => {
    const noun = COUNTED[like[0].kind];
    if (like.length > 1 && noun) return plural(like.length, noun);
    return like[0] !== standing[0] && figureOf(like[0]);
  });
  const risks = standing.filter(isRisk).length;
  return [
    ...totals,
    ...kinds,
    risks > (standing.every(isRisk) && trippedMw === 0 ? 1 : 0) && plural(risks, 'risk'),
    standing.length > 0 &&
      standing.length < alerts.length &&
      `${whole(alerts.length - standing.length)} cleared`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** Shows a long list a page at a time. */
export function Paged<T>(props: {
  items: T[];
  label?: string;
  row: (item: T) => JSX.Element;
}): JSX.Element {
  const { items, label, row } = props;
  const [shown, setShown] = useState(PAGE);
  return (
    <ul aria-label={label}>
      {items.slice(0, shown).map(row)}
      {items.length > shown && (
        <li class="more">
          <button class="link" onClick={() => setShown(shown + 5 * PAGE)}>
            Show more of the other {whole(items.length - shown)}
          </button>
        </li>
      )}
    </ul>
  );
}

export function Subjects({ members }: { members: Alert[][] }): JSX.Element {
  return <Paged items={members} row={(all) => <Alarm key={all.at(-1)!.id} occurrences={all} />} />;
}

export function IncidentRow({ incident }: { incident: Shown }): JSX.Element {
  const { title, state, severity, figure, time, chatter, members, outages } = incident;
  const alerts = members.flat();
  const [open, setOpen] = useState(alerts.some(({ id }) => id === chosenAlert.peek()));
  const standing = alerts.filter(stands);
  // Advice on a risk makes no sense without the risk's own words.
  const advised = standing.find((alert) => !isRisk(alert) && adviceFor(alert)?.remedies.length);
  const first = origins.answer.value?.outages.find((one) => outages[0] === keyOf(one));
  const place = first && (endsOf(outages[0]) ?? first.place);
  const toggle = () => {
    if (!open) showOnMap(standing.length > 0 ? standing : alerts.slice(0, PAGE), outages);
    setOpen(!open);
  };
  const isNoted = notes.answer.value?.some(({ element }) => outages.includes(element));
  return (
    <li
      class="group"
      data-state={state}
      data-level={standing.length > 0 ? severity : undefined}
      data-new={incident.unacknowledged > 0}
    >
      <div class="row">
        <button class="what" data-alarm-row aria-expanded={open} onClick={toggle}>
          <Severity level={severity} cleared={state === 'cleared'} />
          <span class="title">{title}</span>
          <time>{time && clock(time)}</time>
          {place && state === 'present' && <span class="words where">{place}</span>}
          <span class={incident.id.startsWith('kind:') ? 'words brief' : 'words'}>
            <span class="figure">{figure}</span> {gist(incident)}{' '}
            {chatter > 0 && <span class="chip">chatter ×{whole(chatter)}</span>}{' '}
            {standing.some((a) => a.doubtfulCount) && <span class="chip warning">doubtful</span>}{' '}
            {isNoted && <span class="chip">note</span>}{' '}
            {alerts.length > 0 && incident.unacknowledged === 0 && (
              <span class="chip">acknowledged</span>
            )}
          </span>
        </button>
        <AcknowledgeButton alerts={alerts} name={title} />
      </div>
      {!open && advised && <Remedies alert={advised} detail="brief" />}
      {open && outages.length > 0 && (
        <p class="out">
          Out:
          {outages.slice(0, PAGE).map((key) => (
            <ElementLink key={key} to={key} label={nameOf(key)} />
          ))}
        </p>
      )}
      {open && <Subjects members={members} />}
    </li>
  );
}
