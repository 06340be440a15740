import type { Alert } from './schemas.js';

/** An alert must meet every field that is given. Of those that name elements, any one will do. */
export interface AlertFilter {
  kind?: Alert['kind'][];
  /** This or worse, now or earlier. */
  severity?: Alert['severity'];
  area?: number[];
  bus?: string[];
  line?: string[];
  generator?: string[];
  load?: string[];
  switch?: string[];
}

export const SEVERITY_RANK = { info: 0, warning: 1, critical: 2 };

function concerns(alert: Alert, filter: AlertFilter): boolean {
  const { bus = [], line = [], generator = [], load = [], switch: switches = [] } = filter;
  if (bus.length + line.length + generator.length + load.length + switches.length === 0)
    return true;
  const causes = [...alert.causes, ...alert.changes];
  const any = (wanted: string[], named: (string | undefined)[]) =>
    wanted.some((id) => named.includes(id));
  return (
    any(bus, [...alert.buses, ...causes.flatMap((cause) => [cause.bus, cause.from, cause.to])]) ||
    any(line, [...(alert.lines ?? []), ...causes.map((cause) => cause.line)]) ||
    any(load, [...(alert.loads ?? []), ...causes.map((cause) => cause.load)]) ||
    any(
      switches,
      causes.map((cause) => cause.switch),
    ) ||
    any(
      generator,
      causes.map((cause) => cause.generator),
    )
  );
}

export function matches(alert: Alert, filter: AlertFilter): boolean {
  const { kind, severity = 'info', area } = filter;
  return (
    (kind?.includes(alert.kind) ?? true) &&
    SEVERITY_RANK[alert.wasCritical ? 'critical' : alert.severity] >= SEVERITY_RANK[severity] &&
    // An alert of the whole grid, or of the monitor itself, concerns every area.
    (area === undefined ||
      alert.scope === 'grid' ||
      alert.kind === 'monitor' ||
      area.some((a) => alert.areas?.includes(a))) &&
    concerns(alert, filter)
  );
}

/**
 * Applies a filter to a stream of alerts. Once an alert has passed, so does the rest of its life:
 * a receiver must hear of the clear even if the alert has meanwhile eased or moved.
 */
export class AlertMatcher {
  private readonly passed = new Set<string>();

  constructor(private readonly filter: AlertFilter) {}

  lets(alert: Alert): boolean {
    const lets = this.passed.has(alert.id) || matches(alert, this.filter);
    if (alert.state === 'cleared') this.passed.delete(alert.id);
    else if (lets) this.passed.add(alert.id);
    return lets;
  }
}
