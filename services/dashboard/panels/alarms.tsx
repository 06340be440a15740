import type { JSX } from 'preact';
import { kindNames } from '../../../libs/alerts/groups.js';
import { bySubject } from '../../../libs/alerts/incidents/incidents.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Cell } from '../csv.js';
import { plural, whole } from '../format.js';
import { acknowledge, actionFault, mayAct, shelvedAlerts } from '../state/alarms.js';
import {
  filter,
  filtered,
  incidents,
  NO_FILTER,
  order,
  origins,
  type Shown,
} from '../state/incidents.js';
import { confirmedMs } from '../state/live.js';
import { access, operator } from '../state/session.js';
import { at, mode } from '../state/view.js';
import { ExportCsv } from './export.js';
import { IncidentRow, Paged, Subjects } from './incident.js';
import { Choice, Fault, Filter } from './parts.js';

const SECTIONS: [Shown['state'], heading: string, label: string][] = [
  ['present', 'Happening now', 'Standing alarms'],
  ['risk', 'At risk from a further outage', 'Risks'],
  ['outage', 'Out, with no alarm', 'Outages without an alarm'],
  ['cleared', 'Cleared, not yet acknowledged', 'Cleared alarms'],
];
const SHOWS: [string, string][] = [
  ['all', 'All'],
  ['unacknowledged', 'Unacknowledged'],
  ['critical', 'Critical'],
  ['warning', 'Warning or worse'],
  ...Object.entries({ ...kindNames, 'no-solution': 'No solution' }),
];
const ORDERS: [typeof order.value, string][] = [
  ['urgency', 'By urgency'],
  ['newest', 'Newest first'],
  ['oldest', 'Oldest first'],
  ['megawatts', 'By MW lost'],
];

function csvRows(): Cell[][] {
  const shelf = {
    title: 'Shelved',
    figure: '',
    severity: '',
    time: '',
    members: bySubject(shelvedAlerts.value),
  };
  const listed =
    shelf.members.length > 0 && at.value === undefined
      ? [...filtered.value, shelf]
      : filtered.value;
  return [
    [
      'Incident',
      'Figure',
      'Severity',
      'Raised',
      'Alert',
      'State',
      'Acknowledged',
      'Occurrences',
      'Message',
    ],
    ...listed.flatMap(({ title, figure, severity, time, members }): Cell[][] =>
      members.length === 0
        ? [[title, figure, severity, time]]
        : members.map(([a, ...older]) => [
            title,
            figure,
            a.severity,
            a.raisedTime,
            a.id,
            a.state,
            a.acknowledged,
            older.length + 1,
            a.message,
          ]),
    ),
  ];
}

function Acknowledging() {
  if (at.value !== undefined)
    return <span class="muted">The alerts that stood at event {whole(at.value)}.</span>;
  if (mode.value === 'whatif')
    return <span class="muted">These are the live alarms, not the what-if's.</span>;
  if (access.value?.role === 'viewer')
    return <span class="muted">A viewer cannot acknowledge or shelve.</span>;
  // What a filter hides has not been seen.
  const waiting = filtered.value.filter((incident) => incident.unacknowledged > 0);
  return (
    <>
      {access.value?.name === undefined && (
        <input
          aria-label="Your name"
          placeholder="Your name"
          maxLength={limits.idChars}
          value={operator.value}
          onInput={(event) => (operator.value = event.currentTarget.value)}
        />
      )}
      <button
        disabled={!mayAct.value || waiting.length === 0}
        onClick={() => acknowledge(waiting.flatMap(({ members }) => members.flat()))}
      >
        Acknowledge {filtered.value.length < incidents.value.length ? 'these' : 'all'}
      </button>
    </>
  );
}

function Hidden() {
  const shown = new Set(filtered.value);
  const hidden = incidents.value.filter((incident) => !shown.has(incident));
  if (hidden.length === 0) return null;
  const critical = hidden.filter((one) => one.severity === 'critical' && one.standing > 0).length;
  return (
    <p class={critical > 0 ? 'toolbar critical' : 'toolbar muted'}>
      The filter hides {plural(hidden.length, 'incident')}
      {critical > 0 && `, ${whole(critical)} critical`}.
      <button class="link" onClick={() => (filter.value = NO_FILTER)}>
        Show all
      </button>
    </p>
  );
}

/** A subject that chatters moves from one incident to the next, and its row should stay. */
const rowKey = ({ id, chatter, members }: Shown) =>
  chatter > 0 ? members.find((all) => all.length === chatter)!.at(-1)!.id : id;

export function Alarms(): JSX.Element {
  const shelved = at.value === undefined ? shelvedAlerts.value : [];
  const { text, show } = filter.value;
  const isCalm = !incidents.value.some(({ standing }) => standing > 0);
  const fault = origins.fault.value;
  return (
    <>
      <div class="toolbar joined">
        <Acknowledging />
        <ExportCsv name="alarms" rows={csvRows} />
      </div>
      <div class="toolbar">
        <Filter
          label="Filter the alarms"
          value={text}
          onChange={(text) => (filter.value = { text, show })}
        />
        <Choice
          label="Show"
          value={show}
          options={SHOWS}
          onChange={(show) => (filter.value = { text, show })}
        />
        <Choice
          label="Order"
          value={order.value}
          options={ORDERS}
          onChange={(by) => (order.value = by)}
        />
      </div>
      <Hidden />
      <Fault text={actionFault.value} />
      {fault && <p class="toolbar warning">Outages without an alarm are not known: {fault}</p>}
      <div class="alarms scroll">
        {isCalm && confirmedMs.value !== undefined && (
          <p class="empty">
            No alarm stands{shelved.length > 0 && ', but for those on the shelf'}.
          </p>
        )}
        {SECTIONS.map(([state, heading, label]) => {
          const some = filtered.value.filter((incident) => incident.state === state);
          return (
            some.length > 0 && (
              <div key={state}>
                <h3>
                  {heading} ({whole(some.length)})
                </h3>
                <Paged
                  items={some}
                  label={label}
                  row={(one) => <IncidentRow key={rowKey(one)} incident={one} />}
                />
              </div>
            )
          );
        })}
        {shelved.length > 0 && (
          <section aria-label="Shelved alarms">
            <h3>Shelved</h3>
            <Subjects members={bySubject(shelved)} />
          </section>
        )}
      </div>
    </>
  );
}
