// The remedies for an alert. A click supposes one; nothing here operates the grid.
import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import type { Advice } from '../../../libs/alerts/advice.js';
import { inPercent } from '../../../libs/alerts/incidents/ranking.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { megawatts, plural, whole } from '../format.js';
import { openAsWhatIf } from '../map/suppose.js';
import { adviceFor } from '../state/advice.js';
import { origins } from '../state/incidents.js';
import { at } from '../state/view.js';
import { AsOf } from './as-of.js';

type Remedy = Advice['remedies'][number];

function verdictOf({ cures, restoredMw }: Remedy): string {
  if (restoredMw) return `Restores ${cures ? 'all' : 'only'} ${megawatts(restoredMw)}`;
  return cures ? 'Cures' : 'Only eases';
}

/** Never left out, however short the row. */
function harmOf({ newViolations, lostMw, interruptedMw }: Remedy): string {
  return [
    lostMw > 0 && `sheds ${megawatts(lostMw)}`,
    interruptedMw && `briefly interrupts ${megawatts(interruptedMw)}`,
    newViolations > 0 && `makes or worsens ${plural(newViolations, 'violation')}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function extremesOf({ maxLoading, minVm }: Remedy): string {
  return [
    maxLoading !== null && `highest loading ${inPercent(maxLoading)}`,
    minVm !== null && `lowest voltage ${minVm.toFixed(3)} p.u.`,
  ]
    .filter(Boolean)
    .join(', ');
}

function suppose({ seq, contingency }: Advice, { events }: Remedy): void {
  batch(() => {
    // Advice in the past is tried on the state that it was found for.
    if (at.value !== undefined) at.value = seq;
    openAsWhatIf([...contingency, ...events]);
  });
}

/** Only the worst alerts have their advice renewed, so that of the others may be old. */
function Age({ seq }: { seq: number }) {
  if (!origins.answer.value?.outages.some((outage) => (outage.seq ?? 0) > seq))
    return <AsOf seq={seq} />;
  return <span class="chip warning">at event {whole(seq)}, before the latest outage</span>;
}

/** `brief`: the best one, in an incident's row. `best`: with its outcome. */
type Detail = 'brief' | 'best' | 'all';

export function Remedies({ alert, detail }: { alert: Alert; detail: Detail }): JSX.Element | null {
  const advice = adviceFor(alert);
  if (advice === undefined) return null;
  const { seq, contingency, remedies, cutShort, reason } = advice;
  const title =
    remedies.length === 0 ? 'No remedy found' : contingency.length > 0 ? 'If it happens' : 'Advice';
  return (
    <div class="remedies" data-detail={detail} role="group" aria-label="Remedies">
      {detail !== 'brief' && (
        <p class="muted">
          {title}
          {reason && `: ${reason}`}
          {cutShort && '; the search was cut short'} <Age seq={seq} />
        </p>
      )}
      {remedies.slice(0, detail === 'all' ? undefined : 1).map((remedy) => (
        <button
          key={remedy.description}
          title="Open as a what-if"
          onClick={() => suppose(advice, remedy)}
        >
          <span class={detail === 'all' ? undefined : 'brief'}>
            <strong>{verdictOf(remedy)}:</strong> {remedy.description}
          </span>{' '}
          {harmOf(remedy) && <span class="warning">It {harmOf(remedy)}.</span>}{' '}
          {detail === 'brief' ? (
            <Age seq={seq} />
          ) : (
            extremesOf(remedy) && (
              <span class="muted">Then in its region: {extremesOf(remedy)}</span>
            )
          )}
        </button>
      ))}
    </div>
  );
}
