import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { groupAlarms, kindNames, stands, type AlarmGroup } from '../../../libs/alerts/groups.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { clock, megawatts, whole } from '../format.js';
import {
  acknowledge,
  actionFault,
  listedAlerts,
  mayAct,
  shelvedAlerts,
  showOnMap,
  unacknowledged,
} from '../state/alarms.js';
import { confirmedMs } from '../state/live.js';
import { access, operator } from '../state/session.js';
import { at, chosenAlert, mode } from '../state/view.js';
import { AcknowledgeButton, Alarm } from './alarm.js';
import { Severity } from './parts.js';

const PAGE = 20;

type Group = AlarmGroup & { members: Alert[] };

const groups = computed((): Group[] => {
  const byId = new Map(listedAlerts.value.map((alert) => [alert.id, alert]));
  return groupAlarms(listedAlerts.value).map((group) => {
    const all = group.alerts.map((id) => byId.get(id)!);
    return { ...group, members: [...all.filter(stands), ...all.filter((a) => !stands(a))] };
  });
});

/** "Loss of supply ×3 · Islanding · 41 MW unserved". */
function gist(alerts: Alert[]): string {
  if (alerts.length === 1) return alerts[0].message;
  const counts = new Map<Alert['kind'], number>();
  for (const { kind } of alerts) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  if (counts.size === 1 && !counts.has('supply-loss'))
    return `${whole(alerts.length)} alerts. ${alerts[0].message}`;
  const kinds = [...counts].map(
    ([kind, count]) => kindNames[kind] + (count > 1 ? ` ×${count}` : ''),
  );
  const unservedMw = alerts.filter(stands).reduce((sum, alert) => sum + (alert.unservedMw ?? 0), 0);
  return [...kinds, ...(unservedMw > 0 ? [`${megawatts(unservedMw)} unserved`] : [])].join(' · ');
}

function Members({ alerts }: { alerts: Alert[] }) {
  const [shown, setShown] = useState(PAGE);
  return (
    <ul>
      {alerts.slice(0, shown).map((alert) => (
        <Alarm key={alert.id} alert={alert} />
      ))}
      {alerts.length > shown && (
        <li class="more">
          <button class="link" onClick={() => setShown(shown + 5 * PAGE)}>
            Show more of the other {whole(alerts.length - shown)}
          </button>
        </li>
      )}
    </ul>
  );
}

function GroupRow({ group }: { group: Group }) {
  const { title, severity, time, standing, chatter, members } = group;
  const [open, setOpen] = useState(group.alerts.includes(chosenAlert.peek()!));
  const current = standing > 0 ? members.slice(0, standing) : members;
  const toggle = () => {
    if (!open) showOnMap(current);
    setOpen(!open);
  };
  return (
    <li
      class="group"
      data-level={standing > 0 ? severity : undefined}
      data-new={group.unacknowledged > 0}
    >
      <div class="row">
        <button class="what" data-alarm-row aria-expanded={open} onClick={toggle}>
          <Severity level={severity} cleared={standing === 0} />
          <span class="title">
            {title} {chatter && <span class="chip">chatter</span>}{' '}
            {group.unacknowledged === 0 && <span class="chip">acknowledged</span>}
          </span>
          <time>{clock(time)}</time>
          {!(open && members.length === 1) && (
            <span class="words brief">
              {gist(current)}
              {current.length < members.length && ` · ${members.length - standing} cleared`}
            </span>
          )}
        </button>
        <AcknowledgeButton alerts={members} name={title} />
      </div>
      {open && <Members alerts={members} />}
    </li>
  );
}

function Toolbar() {
  if (at.value !== undefined)
    return <p class="toolbar muted">The alerts that stood at event {whole(at.value)}.</p>;
  if (mode.value === 'whatif')
    return <p class="toolbar muted">These are the live alarms, not the what-if's.</p>;
  if (access.value?.role === 'viewer')
    return <p class="toolbar muted">A viewer cannot acknowledge or shelve.</p>;
  return (
    <div class="toolbar">
      {access.value?.name === undefined && (
        <input
          aria-label="Your name"
          placeholder="Your name, for the record"
          maxLength={limits.idChars}
          value={operator.value}
          onInput={(event) => (operator.value = event.currentTarget.value)}
        />
      )}
      <button
        disabled={!mayAct.value || unacknowledged.value.length === 0}
        onClick={() => acknowledge(unacknowledged.value)}
      >
        Acknowledge all
      </button>
    </div>
  );
}

export function Alarms(): JSX.Element {
  const standing = groups.value.filter((group) => group.standing > 0);
  const cleared = groups.value.filter((group) => group.standing === 0);
  const shelved = at.value === undefined ? shelvedAlerts.value : [];
  const list = (some: Group[], label: string) => (
    <ul aria-label={label}>
      {some.map((group) => (
        <GroupRow key={group.id} group={group} />
      ))}
    </ul>
  );
  return (
    <>
      <Toolbar />
      {actionFault.value && (
        <p class="toolbar critical" role="alert">
          {actionFault.value}
        </p>
      )}
      <div class="alarms scroll">
        {standing.length > 0
          ? list(standing, 'Standing alarms')
          : confirmedMs.value !== undefined && <p class="empty">No alarm stands.</p>}
        {cleared.length > 0 && (
          <>
            <h3>Cleared, not yet acknowledged</h3>
            {list(cleared, 'Cleared alarms')}
          </>
        )}
        {shelved.length > 0 && (
          <section aria-label="Shelved alarms">
            <h3>Shelved</h3>
            <Members alerts={shelved} />
          </section>
        )}
      </div>
    </>
  );
}
