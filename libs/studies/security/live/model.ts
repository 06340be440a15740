// The live thresholds as options of the power flow and the security analysis.
import { thresholdRules, type Thresholds } from '../../../alerts/thresholds.js';
import type { Bounds } from '../../../powerflow/violations.js';
import type { SecuritySettings } from '../settings.js';

export type FlowThresholds = Pick<
  Thresholds,
  'overloadLoading' | 'loadingDeadband' | 'voltageDeadband'
> &
  Partial<Thresholds>;

export type Margins = Pick<Bounds, 'loadingMargin' | 'vmMargin'>;

/** With these, `powerFlow` gives the live flow. */
export function liveFlowOptions({
  distributedSlack = true,
  reactiveLimits = true,
}: Partial<Thresholds>): { distributedSlack: boolean; reactiveLimits: boolean } {
  return { distributedSlack, reactiveLimits };
}

/** With these, `security` gives a round's results. */
export function liveSettings(thresholds: FlowThresholds): SecuritySettings {
  return {
    ...liveFlowOptions(thresholds),
    rating: thresholds.rating ?? 'short-term',
    loadingLimit: thresholds.overloadLoading,
    defaultMinVm: thresholds.defaultMinVm ?? thresholdRules.defaultMinVm.standard,
    defaultMaxVm: thresholds.defaultMaxVm ?? thresholdRules.defaultMaxVm.standard,
  };
}

/** Wide enough to see what is inside a deadband. */
export function marginsOf({ loadingDeadband, voltageDeadband }: FlowThresholds): Margins {
  return { loadingMargin: loadingDeadband, vmMargin: voltageDeadband };
}
