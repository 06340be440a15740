// What one further outage would do, by id, so that it outlives the slots.
import type { Grid } from '../../../grid/grid.js';
import type { FlowSummary } from '../outage-study.js';
import {
  excessOf,
  severityOf,
  isNewOrWorse,
  ROUNDING,
  type LimitViolation,
} from '../../../powerflow/violations.js';
import type { LiveIsland } from './islands.js';

export interface Risk {
  /** The kind and the id: the same for every outage that breaks this limit. */
  key: string;
  kind: LimitViolation['kind'] | 'unsolved' | 'shortfall';
  /** Of the line or bus that suffers; for the last two kinds, of the line that is lost. */
  id: string;
  /** A loading, a voltage, or the megawatts lacking. */
  value: number;
  severity: number;
  /** Only the deadband keeps it, so it can hold an alert but not raise or restate one. */
  fading: boolean;
}

/** The last result of one line's outage, if it showed a risk. It is stale once its island retires. */
export interface Finding {
  line: string;
  island: LiveIsland;
  seq: number;
  /** Whether the island was in its normal state. */
  normal: boolean;
  risks: Risk[];
}

export interface Item {
  finding: Finding;
  risk: Risk;
}

const UNSOLVED_SEVERITY = 10;
const SHORTFALL_SEVERITY = 0.1;

export const riskKey = (kind: Risk['kind'], id: string): string => `${kind}:${id}`;

/** New or worsened, the worst first. One that is among `earlier` stays while inside the deadband. */
export function risksOf(
  grid: Grid,
  line: number,
  after: FlowSummary,
  shortfallBeforeMw: number,
  earlier: Risk[] = [],
): Risk[] {
  const risks: Risk[] = [];
  const add = (kind: Risk['kind'], id: string, value: number, severity: number, fading = false) =>
    risks.push({ key: riskKey(kind, id), kind, id, value, severity, fading });
  const lackingMw = after.shortfallMw - shortfallBeforeMw;
  if (after.diverged > 0) add('unsolved', grid.lines.id(line), 0, UNSOLVED_SEVERITY);
  else if (lackingMw > ROUNDING) {
    add('shortfall', grid.lines.id(line), after.shortfallMw, SHORTFALL_SEVERITY);
  }
  for (const violation of after.violations) {
    const { kind, slot, value } = violation;
    const id = (kind === 'overload' ? grid.lines : grid.buses).id(slot);
    const fading = !(excessOf(violation, value) > ROUNDING && isNewOrWorse(violation));
    const holds = () =>
      isNewOrWorse(violation, 0.5) && earlier.some((risk) => risk.id === id && risk.kind === kind);
    if (!fading || holds()) add(kind, id, value, severityOf(violation), fading);
  }
  return risks.sort((a, b) => b.severity - a.severity);
}
