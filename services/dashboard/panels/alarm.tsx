// One subject in the list, and what can be done with it.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { kindNames } from '../../../libs/alerts/groups.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { clock, whole } from '../format.js';
import { acknowledge, mayAct, shelve, shelvedAlerts, showOnMap } from '../state/alarms.js';
import { chosenAlert } from '../state/view.js';
import { AsOf } from './as-of.js';
import { Choice, ElementLink, Icon, Severity } from './parts.js';
import { Remedies } from './remedies.js';

const NAMED_DOUBTS = 3;
const SHELF_TIMES: [number, string][] = [
  [15, '15 min'],
  [60, '1 hour'],
  [480, '8 hours'],
  [limits.shelveMinutes, '24 hours'],
];

const signed = (by?: string, why?: string) => `${by ? ` by ${by}` : ''}${why ? `: ${why}` : ''}`;

export function AcknowledgeButton({
  alerts,
  name,
}: {
  alerts: Alert[];
  name: string;
}): JSX.Element | null {
  if (!mayAct.value || alerts.every((alert) => alert.acknowledged)) return null;
  return (
    <button
      data-acknowledge
      aria-label={`Acknowledge ${name}`}
      title="Acknowledge"
      onClick={() => acknowledge(alerts)}
    >
      <Icon name="check" />
    </button>
  );
}

function Actions({ occurrences }: { occurrences: Alert[] }) {
  const [alert] = occurrences;
  const [words, setWords] = useState('');
  const [minutes, setMinutes] = useState(60);
  const note = words.trim() || undefined;
  return (
    <form
      class="actions"
      onSubmit={(event) => {
        event.preventDefault();
        shelve(alert, minutes, note);
      }}
    >
      <input
        aria-label="Note or reason"
        placeholder="Note, or reason for shelving"
        required
        maxLength={limits.textChars}
        value={words}
        onInput={(event) => setWords(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      {occurrences.some(({ acknowledged }) => !acknowledged) && (
        <button type="button" onClick={() => acknowledge(occurrences, note)}>
          Acknowledge
        </button>
      )}
      <button>Shelve for</button>
      <Choice label="How long" value={minutes} options={SHELF_TIMES} onChange={setMinutes} />
    </form>
  );
}

function Doubts({ alert: { doubtful = [], doubtfulCount = 0 } }: { alert: Alert }) {
  if (doubtfulCount === 0) return null;
  const named = doubtful.slice(0, NAMED_DOUBTS);
  return (
    <p class="out warning">
      Rests on doubtful points:
      {named.map(({ point, reason, kind, element }) => (
        <ElementLink key={point} to={`${kind}:${element}`} label={`${point} (${reason})`} />
      ))}
      {doubtfulCount > named.length && `and ${whole(doubtfulCount - named.length)} more`}
    </p>
  );
}

/** `occurrences` are those of one subject, newest first. */
export function Alarm({ occurrences }: { occurrences: Alert[] }): JSX.Element {
  const [alert] = occurrences;
  const { held, kind, state, severity, message, acknowledged, acknowledgement, shelved } = alert;
  const chosen = occurrences.some(({ id }) => id === chosenAlert.value);
  const onShelf = shelved && shelvedAlerts.value.includes(alert);
  return (
    <li class="alarm" data-chosen={chosen} data-new={!acknowledged}>
      <div class="row">
        <button
          class="what"
          data-alarm-row
          aria-pressed={chosen}
          onClick={() => showOnMap([alert])}
        >
          <Severity level={severity} cleared={state === 'cleared'} />
          <span class="title">
            {kindNames[kind]} {state === 'cleared' && <span class="chip">cleared</span>}{' '}
            {occurrences.length > 1 && <span class="chip">{whole(occurrences.length)} times</span>}{' '}
            {held && state !== 'cleared' && (
              <>
                <span class="chip warning">no solution now</span> <AsOf seq={held.figuresSeq} />
              </>
            )}
          </span>
          <time>{clock(alert.time)}</time>
          <span class="words">{message}</span>
          {acknowledged && (
            <span class="words trail">
              Acknowledged{signed(acknowledgement?.by, acknowledgement?.note)}
            </span>
          )}
          {onShelf && (
            <span class="words trail">
              Shelved until {clock(shelved.until)}
              {signed(shelved.by, shelved.reason)}
            </span>
          )}
        </button>
        {onShelf ? (
          mayAct.value && <button onClick={() => shelve(alert, 0)}>Unshelve</button>
        ) : (
          <AcknowledgeButton alerts={occurrences} name={message} />
        )}
      </div>
      <Doubts alert={alert} />
      <Remedies alert={alert} detail={chosen ? 'all' : 'best'} />
      {chosen && mayAct.value && !onShelf && <Actions occurrences={occurrences} />}
    </li>
  );
}
