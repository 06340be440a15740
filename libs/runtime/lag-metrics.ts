import { Gauge, type Registry } from 'prom-client';
import type { Supervisor } from './supervisor.js';
import type { Progress } from './progress.js';
import { HEARTBEAT_MS } from './stage-health.js';

function gauge(metrics: Registry, name: string, help: string): Gauge {
  const known = metrics.getSingleMetric(name) as Gauge | undefined;
  return known ?? new Gauge({ name, help, labelNames: ['stage'], registers: [metrics] });
}

/** Shows a stage's lag in the metrics, at each heartbeat, until the supervisor stops. */
export function showLag(
  metrics: Registry,
  stage: string,
  progress: Progress,
  supervisor: Supervisor,
): void {
  const seconds = gauge(metrics, 'gridwarden_stage_lag_seconds', 'How far a stage is behind');
  const records = gauge(metrics, 'gridwarden_stage_lag_records', 'Records that await a stage');
  const show = () => {
    seconds.set({ stage }, progress.lagMs / 1000);
    if (progress.behind < Infinity) records.set({ stage }, progress.behind);
  };
  supervisor.every(HEARTBEAT_MS, show);
  supervisor.defer(() => [seconds, records].forEach((metric) => metric.remove({ stage })));
}
