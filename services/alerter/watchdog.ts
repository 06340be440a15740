import type { Crew } from '../../libs/runtime/supervisor.js';
import type { Backbone } from '../../libs/log/ports.js';
import { followVitals, monitorBulletin, PULSE_MS } from '../../libs/runtime/stage-health.js';
import type { WatchedAlerter } from './watched-alerter.js';

/** An alerter that lags has not come to the last bulletin yet, and needs no heap of copies. */
const REPEAT_TICKS = 10;

/** Posts a bulletin whenever the `monitor` alerts in force differ from what the pulses say. */
export async function startWatchdog(
  backbone: Backbone,
  alerter: WatchedAlerter,
  crew: Crew,
): Promise<void> {
  const vitals = await followVitals(backbone, crew);
  let posted = '';
  let ticks = 0;
  crew.every(PULSE_MS, async () => {
    if (!vitals.informed) return;
    const { standing } = alerter;
    const notices = vitals.notices();
    const wanted = JSON.stringify(notices);
    if (wanted === JSON.stringify(standing.notices)) return void (posted = '');
    if (wanted === posted && ++ticks < REPEAT_TICKS) return;
    [posted, ticks] = [wanted, 0];
    const timeMs = Math.max(Date.now(), standing.timeMs);
    await backbone.log.append([monitorBulletin(notices, timeMs)]);
  });
}
