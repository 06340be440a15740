import type { ServiceContext } from '../../libs/runtime/context.js';
import type { Supervisor } from '../../libs/runtime/supervisor.js';
import { followHealth, healthRecord, HEARTBEAT_MS } from '../../libs/runtime/stage-health.js';
import type { WatchedAlerter } from '../../libs/stages/alerter/watched-alerter.js';

/** An alerter that lags has not come to the last result yet, and needs no heap of copies. */
const REPEAT_TICKS = 10;

/** Publishes a result whenever the `monitor` alerts in force differ from what the heartbeats say. */
export async function startWatchdog(
  { storage, logger }: ServiceContext,
  alerter: WatchedAlerter,
  supervisor: Supervisor,
): Promise<void> {
  const health = await followHealth(storage, supervisor);
  let published = '';
  let ticks = 0;
  supervisor.every(HEARTBEAT_MS, async () => {
    if (!health.informed) return;
    const { standing } = alerter;
    const candidates = health.candidates();
    const wanted = JSON.stringify(candidates);
    if (wanted === JSON.stringify(standing.notices)) return void (published = '');
    if (wanted === published && ++ticks < REPEAT_TICKS) return;
    for (const { key, message } of wanted === published ? [] : candidates) {
      if (!standing.notices.some((known) => known.key === key))
        logger.warn({ reason: message }, 'monitor alert');
    }
    [published, ticks] = [wanted, 0];
    const timeMs = Math.max(Date.now(), standing.timeMs);
    await storage.log.append([healthRecord(candidates, timeMs)]);
  });
}
