// The remedies that an alert carries. A click supposes one; nothing here operates the grid.
import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { megawatts, percent, whole } from '../format.js';
import { openAsWhatIf } from '../map/suppose.js';
import { at } from '../state/view.js';

type Advice = NonNullable<Alert['advice']>;
type Remedy = Advice['remedies'][number];

function outcomeOf(remedy: Remedy): string {
  const { cures, maxLoading, minVm, newViolations, lostMw, restoredMw, interruptedMw } = remedy;
  return [
    restoredMw
      ? `Restores ${cures ? 'all' : 'only'} ${megawatts(restoredMw)}`
      : cures
        ? 'Cures'
        : 'Relieves only',
    lostMw > 0 && `sheds ${megawatts(lostMw)}`,
    interruptedMw && `briefly interrupts ${megawatts(interruptedMw)}`,
    newViolations > 0 &&
      `breaks ${whole(newViolations)} other ${newViolations > 1 ? 'limits' : 'limit'}`,
    maxLoading !== null && `highest loading ${percent(maxLoading)}`,
    minVm !== null && `lowest voltage ${minVm.toFixed(3)} p.u.`,
  ]
    .filter(Boolean)
    .join(', ');
}

function suppose({ contingency }: Advice, { events }: Remedy): void {
  batch(() => {
    at.value = undefined;
    openAsWhatIf([...contingency, ...events]);
  });
}

/** The best one, or all of them once the alert is chosen. */
export function Remedies({ alert, all }: { alert: Alert; all: boolean }): JSX.Element | null {
  const { advice, state } = alert;
  if (advice === undefined || state === 'cleared') return null;
  const { seq, contingency, remedies, cutShort, reason } = advice;
  const title =
    remedies.length === 0 ? 'No remedy found' : contingency.length > 0 ? 'If it happens' : 'Advice';
  return (
    <div class="remedies" role="group" aria-label="Remedies">
      <span class="muted">
        {title}, as of seq {whole(seq)}
        {reason && `: ${reason}`}
        {cutShort && '; the search was cut short'}
      </span>
      {remedies.slice(0, all ? undefined : 1).map((remedy) => (
        <button
          key={remedy.description}
          title="Open as a what-if"
          onClick={() => suppose(advice, remedy)}
        >
          <span>{remedy.description}</span>
          <span class="muted">{outcomeOf(remedy)}</span>
        </button>
      ))}
    </div>
  );
}
