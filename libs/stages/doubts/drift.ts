import type { Alert } from '../../alerts/schemas.js';
import { isDrift } from '../../grid/measurements.js';

type Powers = Pick<Alert, 'severity' | 'loadMw' | 'generationMw' | 'capacityMw'>;

/**
 * New figures with the powers that are shown, if measurements have moved them only a little. So an
 * alert turns critical at once, but eases only after a clear move.
 */
export function withoutDrift<Figures extends Powers>(shown: Powers, now: Figures): Figures {
  const isNear = (name: Exclude<keyof Powers, 'severity'>) => isDrift(shown[name], now[name]);
  const worsens = now.severity === 'critical' && shown.severity !== 'critical';
  if (worsens || !isNear('loadMw') || !isNear('generationMw') || !isNear('capacityMw')) return now;
  const { severity, loadMw, generationMw, capacityMw } = shown;
  return { ...now, severity, loadMw, generationMw, capacityMw };
}
