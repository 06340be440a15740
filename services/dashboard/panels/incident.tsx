// One incident in the list, and its alerts.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { stands } from '../../../libs/alerts/groups.js';
import { figureOf, inMw, isRisk } from '../../../libs/alerts/incidents/ranking.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { clock, plural, whole } from '../format.js';
import { showOnMap } from '../state/alarms.js';
import type { Shown } from '../state/incidents.js';
import { notes } from '../state/records.js';
import { chosenAlert } from '../state/view.js';
import { AcknowledgeButton, Alarm } from './alarm.js';
import { ElementLink, Severity } from './parts.js';
import { Remedies } from './remedies.js';

const PAGE = 20;
const NAMED_FIGURES = 2;

/** What the row's figure leaves unsaid: "12 MW stranded · 104% loading · 3 risks". */
function gist({ id, members, figure, unservedMw, strandedMw, trippedMw }: Shown): string {
  const alerts = members.map(([newest]) => newest);
  // Without a cause, the title does not say where.
  if (id.startsWith('kind:'))
    return `${alerts.length > 1 ? `${plural(alerts.length, 'alert')}. ` : ''}${alerts[0].message}`;
  const standing = alerts.filter(stands);
  const totals = Object.entries({ unserved: unservedMw, stranded: strandedMw, tripped: trippedMw })
    .filter(([, mw]) => mw > 0)
    .map(([word, mw]) => `${inMw(mw)} ${word}`);
  const others = standing.filter((a) => !isRisk(a) && a.kind !== 'supply-loss' && !a.strandedMw);
  const figures = [...totals, ...others.slice(0, NAMED_FIGURES).map(figureOf)];
  const risks = standing.filter(isRisk).length;
  return [
    ...figures.filter((text) => text !== figure),
    others.length > NAMED_FIGURES && `${whole(others.length - NAMED_FIGURES)} more`,
    risks > 0 && plural(risks, 'risk'),
    standing.length < alerts.length && `${whole(alerts.length - standing.length)} cleared`,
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
  const advised = standing.find(({ advice }) => advice?.remedies.length);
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
          <span class="words">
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
      {!open && advised && <Remedies alert={advised} all={false} />}
      {open && outages.length > 0 && (
        <p class="out">
          Out:
          {outages.slice(0, PAGE).map((key) => (
            <ElementLink key={key} to={key} />
          ))}
        </p>
      )}
      {open && <Subjects members={members} />}
    </li>
  );
}
