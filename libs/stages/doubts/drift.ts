import type { Alert } from '../../alerts/schemas.js';
import { limits } from '../../grid/limits.js';

type Powers = Pick<Alert, 'severity' | 'loadMw' | 'generationMw' | 'capacityMw'>;

/**
 * New figures with the powers that are shown, if measurements have moved them only a little. So an
 * alert turns critical at once, but eases only after a clear move.
 */
export function withoutDrift<Figures extends Powers>(shown: Powers, now: Figures): Figures {
  const isNear = (name: Exclude<keyof Powers, 'severity'>) => {
    const [before = 0, after = 0] = [shown[name], now[name]];
    return (
      Math.abs(after - before) <= Math.max(limits.driftMw, limits.driftShare * Math.abs(before))
    );
  };
  const worsens = now.severity === 'critical' && shown.severity !== 'critical';
  if (worsens || !isNear('loadMw') || !isNear('generationMw') || !isNear('capacityMw')) return now;
  const { severity, loadMw, generationMw, capacityMw } = shown;
  return { ...now, severity, loadMw, generationMw, capacityMw };
}
