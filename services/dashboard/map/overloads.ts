// The lines that are overloaded in the state on show, as its alerts have them.
import { computed } from '@preact/signals';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { liveAlerts } from '../state/live.js';
import { past, whatIf } from '../state/shown.js';
import { at, changes } from '../state/view.js';

type Finding = Pick<Alert, 'kind' | 'state' | 'severity' | 'lines' | 'loading' | 'held'>;

const findings = computed((): Finding[] => [
  ...(at.value === undefined ? liveAlerts.value : (past.answer.value?.alerts ?? [])).filter(
    ({ state }) => state !== 'cleared',
  ),
  ...((changes.value && whatIf.answer.value?.flows?.alerts) ?? []),
]);

/** The loading of each, by line and the worst first. Null where its island has no flow just now. */
export const overloads = computed(() => {
  const loadings = new Map<string, number | null>();
  for (const { kind, state, lines: [line] = [], loading = null, held } of findings.value) {
    if (kind !== 'overload' || line === undefined) continue;
    if (state === 'cleared') loadings.delete(line);
    else loadings.set(line, held ? null : loading);
  }
  return new Map([...loadings].sort((a, b) => (b[1] ?? 0) - (a[1] ?? 0)));
});

/** Whether an energised island has no flow, so that overloads there are unknown. */
export const isUnsolved = computed(() => {
  const unsolved = findings.value.filter(
    (f) => f.kind === 'no-solution' && f.severity === 'critical',
  );
  const signOf = { raised: 1, updated: 0, cleared: -1 };
  // A standing alert has an id and counts once; a what-if's finding adds to those or takes away.
  return unsolved.reduce((sum, one) => sum + ('id' in one ? 1 : signOf[one.state]), 0) > 0;
});
