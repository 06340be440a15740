import type { Alert } from '../schemas.js';

/** The figures that an operator saw on acknowledging or shelving an alert. */
export type Seen = Pick<
  Alert,
  'severity' | 'unservedMw' | 'busCount' | 'connectivityLoss' | 'loading' | 'vm'
>;

const LEAST_MW = 10;
const LEAST_BUSES = 10;
const LEAST_LOSS = 0.05;
const LOADING_STEP = 0.15;
const VOLTAGE_STEP = 0.03;
const ROUNDING = 1e-9;

export function seenOf(alert: Alert): Seen {
  const { severity, unservedMw, busCount, connectivityLoss, loading, vm } = alert;
  return { severity, unservedMw, busCount, connectivityLoss, loading, vm };
}

const grew = (seen = NaN, now = NaN, by: number) => now - seen >= by - ROUNDING;
const doubled = (seen = NaN, now = NaN, least: number) => grew(seen, now, Math.max(seen, least));
const deviation = (vm = NaN) => Math.abs(vm - 1);

/** Whether the operator should be asked again. */
export function isMuchWorse(seen: Seen, now: Alert): boolean {
  return (
    (now.severity === 'critical' && seen.severity !== 'critical') ||
    doubled(seen.unservedMw, now.unservedMw, LEAST_MW) ||
    doubled(seen.busCount, now.busCount, LEAST_BUSES) ||
    doubled(seen.connectivityLoss, now.connectivityLoss, LEAST_LOSS) ||
    grew(seen.loading, now.loading, LOADING_STEP) ||
    grew(deviation(seen.vm), deviation(now.vm), VOLTAGE_STEP)
  );
}
