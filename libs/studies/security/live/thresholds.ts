import type { Bounds, LimitViolation } from '../../../powerflow/violations.js';

export interface FlowThresholds {
  /** A line above this loading is overloaded. */
  overloadLoading: number;
  /** How far a loading must fall below that to clear, and how far it must move to be restated. */
  loadingDeadband: number;
  /** The same for a voltage, in per unit. */
  voltageDeadband: number;
}

/** Wide enough to see what is inside a deadband. */
export function boundsOf(thresholds: FlowThresholds): Bounds {
  const { overloadLoading, loadingDeadband, voltageDeadband } = thresholds;
  return { loading: overloadLoading, loadingMargin: loadingDeadband, vmMargin: voltageDeadband };
}

export function deadbandOf(bounds: Bounds, kind: LimitViolation['kind']): number {
  return kind === 'overload' ? bounds.loadingMargin : bounds.vmMargin;
}
