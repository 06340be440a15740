import { alertLimits } from './limits/alerts.js';
import { eventLimits } from './limits/events.js';
import { formerLimits } from './limits/former.js';
import { gatewayLimits } from './limits/gateway.js';
import { gridLimits } from './limits/grid.js';
import { historyLimits } from './limits/history.js';
import { planningLimits } from './limits/planning.js';
import { powerFlowLimits } from './limits/power-flow.js';
import { remedyLimits } from './limits/remedies.js';
import { researchLimits } from './limits/research.js';
import { runtimeLimits } from './limits/runtime.js';
import { studyLimits } from './limits/studies.js';

/** Every size, nesting and rate limit of the product. docs/reference/limits.md lists them. */
export const limits = {
  ...gridLimits,
  ...eventLimits,
  ...alertLimits,
  ...studyLimits,
  ...powerFlowLimits,
  ...planningLimits,
  ...remedyLimits,
  ...researchLimits,
  ...gatewayLimits,
  ...historyLimits,
  ...runtimeLimits,
  ...formerLimits,
} as const;
