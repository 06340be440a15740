import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

interface ShardMetrics {
  buses: Gauge;
  seq: Gauge;
  studySeq: Gauge;
  runs: Counter;
  seconds: Counter;
  roundSeconds: Histogram;
}

export function shardMetrics(registry: Registry): ShardMetrics {
  const define = (name: string, help: string, ...labelNames: string[]) => ({
    name: `gridwarden_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  return {
    buses: new Gauge(define('partition_buses', 'Buses that a partition owns', 'partition')),
    seq: new Gauge(define('partition_seq', 'The last seq that a partition applied', 'partition')),
    studySeq: new Gauge(
      define('study_seq', 'The seq that a study describes', 'partition', 'study'),
    ),
    runs: new Counter(define('study_runs_total', 'Islands and blocks studied', 'study', 'path')),
    seconds: new Counter(define('study_seconds_total', 'Time spent on studies', 'study')),
    roundSeconds: new Histogram({
      ...define('round_seconds', 'How long the security rounds take'),
      buckets: [0.1, 0.3, 1, 3, 10, 30, 100],
    }),
  };
}
