// The state on show: the live one, a past one, or a supposed one.
import { computed } from '@preact/signals';
import { supposedEvent } from '../../../libs/history/map/element-keys.js';
import type { ElementDetails } from '../../../libs/history/map/schemas.js';
import type { GridEvent } from '../../../libs/events/events.js';
import { follow } from './follow.js';
import { liveSeq, liveSummary } from './live.js';
import { client } from './session.js';
import { at, changes, mode, selected } from './view.js';

/** The query that names the state on show. */
export const moment = computed(() => ({ seq: at.value, change: changes.value }));
/** Changes whenever that state does. The past does not. */
export const revision = (): unknown => at.value ?? liveSeq.value;

export const past = follow({
  subject: () => at.value,
  keep: true,
  ask: (seq) => client.value.history({ seq }),
});

export const whatIf = follow({
  subject: () => changes.value && moment.value,
  revision,
  gapMs: 2000,
  keep: true,
  ask({ seq, change = [] }) {
    // One batch, so that the alerts are those of the outcome and not of the steps towards it.
    const events = change.length > 0 ? [{ type: 'batch', events: change.map(supposedEvent) }] : [];
    const include = ['flows', 'exposures'] as const;
    return client.value.whatIf(events as GridEvent[], { seq, include: [...include], top: 5 });
  },
});

export const summary = computed(() => {
  if (mode.value === 'whatif') return whatIf.answer.value?.after;
  return mode.value === 'past' ? past.answer.value?.summary : liveSummary.value;
});

export const element = follow({
  subject: () => selected.value && { element: selected.value, ...moment.value },
  revision,
  gapMs: 1500,
  keep: true,
  ask: (query) => client.value.get<ElementDetails>('element', query || {}),
});
