import type { AttackProgress } from '../../libs/scenarios/attack/campaign.js';
import { figure, percent, warn } from './terminal.js';

const INTERVAL_MS = 2000;
/** Removals between looks at the clock, once there have been so many that each must be quick. */
const STRIDE = { after: 5000, removals: 16 };

/** Prints a line on standard error every few seconds, so a quick attack prints none. */
export function showProgress(): (now: AttackProgress) => void {
  let dueMs = performance.now() + INTERVAL_MS;
  return ({ removed, buses, loss }) => {
    if (removed > STRIDE.after && removed % STRIDE.removals !== 0) return;
    if (performance.now() < dueMs) return;
    dueMs = performance.now() + INTERVAL_MS;
    warn(`${figure(removed)} of ${figure(buses)} buses removed, ${percent(loss)} lost`);
  };
}
