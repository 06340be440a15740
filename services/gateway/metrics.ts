import { Counter, Gauge, type Registry } from 'prom-client';
import type { Alert, Summary } from '../../libs/alerts/schemas.js';
import type { Feed } from './feed.js';

const SUMMARY_GAUGES: [name: string, field: Exclude<keyof Summary, 'stale'>, help: string][] = [
  ['seq', 'seq', 'The seq that the summary describes'],
  ['islands', 'islands', 'Islands'],
  ['outages', 'outages', 'Elements that are out and normally are not'],
  ['connectivity_loss_ratio', 'connectivityLoss', 'Share of the normal connectivity that is lost'],
  ['unserved_megawatts', 'unservedMw', 'Load that is not served'],
];

export function registerMetrics(registry: Registry, feed: Feed, subscribers: () => number): void {
  const registers = [registry];
  const gauge = (name: string, help: string, read: () => number) =>
    new Gauge({
      name: `gridwarden_${name}`,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  for (const [name, field, help] of SUMMARY_GAUGES)
    gauge(name, help, () => feed.view.summary[field]);
  gauge('stale', '1 while the summary may be behind the events', () => (feed.view.stale ? 1 : 0));
  gauge('subscribers', 'Open WebSocket streams', subscribers);

  // Counted here and passed on at each scrape, since a labelled counter is slow to step.
  const published: Record<string, Record<Alert['state'], number>> = {};
  feed.alerts.subscribe(({ alert: { kind, state } }) => {
    (published[kind] ??= { raised: 0, updated: 0, cleared: 0 })[state]++;
  });
  new Counter({
    name: 'gridwarden_alerts_total',
    help: 'Alerts published',
    labelNames: ['kind', 'state'],
    registers,
    collect() {
      this.reset();
      for (const [kind, states] of Object.entries(published)) {
        for (const [state, count] of Object.entries(states)) this.inc({ kind, state }, count);
      }
    },
  });
}
