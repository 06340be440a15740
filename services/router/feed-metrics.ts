import { Counter, Gauge, type Registry } from 'prom-client';
import type { FeedFigures } from '../../libs/stages/router/telemetry/telemetry.js';

type Read = (figures: FeedFigures) => number | Record<string, number>;

/** Read at each scrape. `figures` gives nothing while this process does not run the router. */
export function showFeed(metrics: Registry, figures: () => FeedFigures | undefined): void {
  const show = (Metric: typeof Counter | typeof Gauge, name: string, help: string, read: Read) => {
    const metric: Counter | Gauge = new Metric({
      name,
      help,
      labelNames: ['reason'],
      registers: [metrics],
      collect() {
        metric.reset();
        const now = figures();
        const value = now && read(now);
        if (typeof value === 'number') return metric.inc(value);
        for (const [reason, count] of Object.entries(value ?? {})) metric.inc({ reason }, count);
      },
    });
  };
  show(Gauge, 'gridwarden_feed_points', 'Points in the point map', (feed) => feed.points);
  show(Gauge, 'gridwarden_feed_silent', '1 while the whole feed is silent', (feed) => +feed.silent);
  show(
    Gauge,
    'gridwarden_feed_doubtful_points',
    'Points without a good, current value',
    (feed) => feed.doubtful,
  );
  show(Counter, 'gridwarden_feed_scans_total', 'Accepted scans', ({ counts }) => counts.scans);
  show(Counter, 'gridwarden_feed_values_total', 'Values in scans', ({ counts }) => counts.values);
  show(
    Counter,
    'gridwarden_feed_unused_values_total',
    'Values that were left out of their scans',
    ({ counts }) => ({
      'unknown-point': counts.unknownPoints,
      'bad-value': counts.badValues,
      late: counts.lateValues,
    }),
  );
}
