import { Histogram } from 'prom-client';
import { unpackResults } from '../../libs/stages/alerter/encoded-finding.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { takeAssignment, type Assignment } from '../../libs/runtime/assignment.js';
import type { Result } from '../../libs/stages/messages.js';
import type { Trouble } from '../../libs/runtime/troubles.js';
import { startWatchdog } from './watchdog.js';
import { WatchedAlerter } from '../../libs/stages/alerter/watched-alerter.js';
import { startDispatcher } from './webhooks/dispatcher.js';

export function startAlerter(context: ServiceContext): Promise<Assignment> {
  const latency = new Histogram({
    name: 'gridwarden_alert_latency_seconds',
    help: 'From the arrival of an event in the log until its alerts are there too',
    buckets: [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30],
    registers: [context.metrics],
  });

  let snapshots: { troubles(): Trouble[] } | undefined;
  return takeAssignment<Result, WatchedAlerter>(context, 'alerter', () => ({
    name: 'alerter',
    topic: 'results',
    consumes: true,
    decode: unpackResults,
    restore: (entries) => new WatchedAlerter(entries),
    afterBatch({ alertedMs }) {
      const nowMs = Date.now();
      for (const ms of alertedMs.splice(0)) latency.observe(Math.max(0, nowMs - ms) / 1000);
    },
    async onAssigned(supervisor, alerter) {
      await startWatchdog(context, alerter, supervisor);
      supervisor.add(await startDispatcher(context));
      snapshots = context.startSnapshots && supervisor.add(context.startSnapshots());
    },
    troubles: () => snapshots?.troubles() ?? [],
  }));
}
