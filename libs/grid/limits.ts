import { alertLimits } from './limits/alerts.js';
import { eventLimits } from './limits/events.js';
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
  /** @deprecated Use `archiveFiles`, which holds for workbooks too. */
  workbookParts: gridLimits.archiveFiles,
  /** @deprecated A round keeps every violation. */
  violationsPerOutage: 50,
} as const;
