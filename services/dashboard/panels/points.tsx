// The telemetry points of the element in the inspector, and overriding them.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Points, PointValue } from '../../../libs/events/telemetry/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import { readKey } from '../../../libs/history/map/element-keys.js';
import { clock, figure } from '../format.js';
import { by, mayAct } from '../state/alarms.js';
import { follow } from '../state/follow.js';
import { attempt, doubtful, polled } from '../state/records.js';
import { client } from '../state/session.js';
import { revision } from '../state/shown.js';
import { at, selected } from '../state/view.js';
import { Fault, Pending } from './parts.js';

export type PointRow = Points['points'][number];

export const pointValue = (value: PointValue | undefined): string =>
  typeof value === 'number' ? figure(value) : (value ?? 'no value');

const points = follow({
  subject() {
    if (selected.value === undefined || doubtful.answer.value?.pointCount === 0) return undefined;
    const { kind, id } = readKey(selected.value);
    return { kind, element: id, seq: at.value };
  },
  revision: () => [revision(), polled()],
  gapMs: 1000,
  ask: (query) => client.value.get<Points>('points', query),
});

function Overriding({
  row: { point, quantity, override },
  close,
}: {
  row: PointRow;
  close: () => void;
}) {
  const fault = useSignal<string | undefined>(undefined);
  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const [given, reason] = [form.get('value') as string, form.get('reason') as string];
    const value = quantity === 'status' ? (given as PointValue) : Number(given);
    const order = { reason, by: by() };
    const done = override
      ? attempt('released', fault, () => client.value.release(point, order))
      : attempt('overridden', fault, () => client.value.override(point, value, order));
    if (await done) close();
  };
  return (
    <form class="entry" aria-label={`Point ${point}`} onSubmit={(event) => void submit(event)}>
      {override ? null : quantity === 'status' ? (
        <select name="value" aria-label="Value" required>
          <option value="">Status</option>
          <option>open</option>
          <option>closed</option>
        </select>
      ) : (
        <input
          name="value"
          aria-label="Value"
          placeholder="Value"
          type="number"
          step="any"
          required
        />
      )}
      <input
        name="reason"
        aria-label="Reason"
        placeholder="Reason"
        maxLength={limits.textChars}
        required
      />
      <button>Confirm</button>
      <Fault text={fault.value} />
    </form>
  );
}

function Point({ row }: { row: PointRow }) {
  const { point, quantity, value, reported, doubt, since, override } = row;
  const open = useSignal(false);
  return (
    <li>
      <p class="status">
        <span>
          <span class="muted">{quantity}</span> {pointValue(value)}{' '}
          <span class="muted">({point})</span>
        </span>
        {doubt && <span class="chip warning">{doubt}</span>}
        {mayAct.value && (
          <button
            aria-expanded={open.value}
            aria-label={`${override ? 'Release' : 'Override'} ${point}`}
            onClick={() => (open.value = !open.value)}
          >
            {override ? 'Release' : 'Override'}
          </button>
        )}
      </p>
      {doubt && (
        <p class="muted">
          {override
            ? `Set by ${override.by ?? 'hand'} at ${clock(override.time)}${override.reason ? `: ${override.reason}` : ''}. The feed says ${pointValue(reported)}.`
            : `The last good value is kept${since ? `, since ${clock(since)}` : ''}.`}
        </p>
      )}
      {open.value && mayAct.value && <Overriding row={row} close={() => (open.value = false)} />}
    </li>
  );
}

export function ElementPoints(): JSX.Element | null {
  const rows = points.answer.value?.points ?? [];
  if (rows.length === 0 && !points.fault.value) return null;
  return (
    <>
      <h3>Telemetry</h3>
      {points.fault.value && <Pending of={points} />}
      <ul>
        {rows.map((row) => (
          <Point key={row.point} row={row} />
        ))}
      </ul>
    </>
  );
}
