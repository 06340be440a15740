// A line on standard error every few seconds, so that a quick study prints none.
import type { AttackProgress } from '../../../libs/research/attack/campaign.js';
import { counted, figure, percent } from '../../../libs/formats/output/text.js';
import { warn } from './terminal.js';

const INTERVAL_MS = 2000;
/** Removals between looks at the clock, once there have been so many that each must be quick. */
const STRIDE = { after: 5000, removals: 16 };

function pace(): () => boolean {
  let dueMs = performance.now() + INTERVAL_MS;
  return () => {
    if (performance.now() < dueMs) return false;
    dueMs = performance.now() + INTERVAL_MS;
    return true;
  };
}

export function attackProgress(): (now: AttackProgress) => void {
  const isDue = pace();
  return ({ removed, buses, loss }) => {
    if (removed > STRIDE.after && removed % STRIDE.removals !== 0) return;
    if (isDue())
      warn(`${figure(removed)} of ${figure(buses)} buses removed, ${percent(loss)} lost`);
  };
}

export function securityProgress(): (done: number, total: number) => void {
  const isDue = pace();
  return (done, total) => {
    if (isDue())
      warn(`${figure(done)} of ${counted(total, 'contingency', 'contingencies')} solved`);
  };
}

export function planProgress(): (states: number) => void {
  const isDue = pace();
  return (states) => {
    if (isDue()) warn(`${counted(states, 'state')} studied with N-1`);
  };
}
