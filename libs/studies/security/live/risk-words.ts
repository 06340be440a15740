// The words and figures of a `contingency` alert.
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import type { AlertCandidate } from '../../../alerts/study-result.js';
import type { Finding, Item, Risk } from './risks.js';
import { counted, megawatts, percent, perUnit, rounded } from './wording.js';

const KNOWN = 'normal-state:';
const VOLTAGE = { name: 'voltage', effect: 'break a voltage limit' };
const NO_SOLUTION = { name: 'no-solution', effect: 'leave an island without a power flow' };
const FAMILIES = {
  overload: { name: 'overload', effect: 'overload a line' },
  low: VOLTAGE,
  high: VOLTAGE,
  unsolved: NO_SOLUTION,
  shortfall: NO_SOLUTION,
};

/** Of the alert that gathers the normal state's risks of this kind. */
export const knownKey = ({ kind }: Risk): string => KNOWN + FAMILIES[kind].name;
export const isKnownKey = (key: string): boolean => key.startsWith(KNOWN);

function effectOf({ kind, id, value }: Risk): string {
  if (kind === 'overload') return `load line ${id} to ${percent(value)}`;
  if (kind === 'unsolved') return 'leave no power-flow solution';
  if (kind === 'shortfall') return `leave an island short of ${megawatts(value)} of generation`;
  return `${kind === 'low' ? 'lower' : 'raise'} the voltage at bus ${id} to ${perUnit(value)}`;
}

function clearedWords(key: string, { kind, id }: Risk): string {
  if (isKnownKey(key)) {
    return `The outages that would ${FAMILIES[kind].effect} in the normal state no longer would, or have alerts of their own`;
  }
  if (FAMILIES[kind] === NO_SOLUTION) {
    return `Losing line ${id} no longer shows a new risk of an island without a power flow`;
  }
  const subject = kind === 'overload' ? `overloading line ${id}` : `${kind} voltage at bus ${id}`;
  return `No single outage shows a new risk of ${subject} any longer`;
}

/** `items` are the worst first. Until the pass is `whole`, more outages may come to light. */
export function riskCandidate(
  grid: Grid,
  key: string,
  items: Item[],
  outages: number,
  whole: boolean,
): AlertCandidate {
  const [{ finding, risk }] = items;
  const worstOfEach = new Map<Finding, Risk>();
  for (const item of items) {
    if (worstOfEach.size === limits.flowNoticeContingencies) break;
    if (!worstOfEach.has(item.finding)) worstOfEach.set(item.finding, item.risk);
  }
  const family = FAMILIES[risk.kind];
  const buses =
    family === VOLTAGE
      ? finding.risks.filter(({ kind }) => kind === risk.kind).map(({ id }) => id)
      : grid.busIds(grid.lines, grid.lines.find(risk.id));
  const others = `${whole ? '' : 'at least '}${counted(outages - 1, 'other outage')}`;
  const rest = isKnownKey(key)
    ? `; ${others} would ${family.effect} too, as in the normal state`
    : `; ${others} would break that limit too`;
  return {
    key,
    message: `Losing line ${finding.line} would ${effectOf(risk)}${outages > 1 ? rest : ''}`,
    clearedMessage: clearedWords(key, risk),
    figures: {
      kind: 'contingency',
      study: 'power-flow',
      severity: risk.kind === 'unsolved' && !isKnownKey(key) ? 'critical' : 'warning',
      lines: risk.kind === 'overload' ? [finding.line, risk.id] : [finding.line],
      ...(risk.kind === 'overload' && { loading: rounded(risk.value) }),
      ...(family === VOLTAGE && { vm: rounded(risk.value) }),
      buses: buses.slice(0, limits.flowNoticeBuses),
      busCount: buses.length,
      contingencyCount: outages,
      contingencies: Array.from(worstOfEach, ([{ line }, worst]) => ({
        lines: [line],
        buses: [],
        violation: `would ${effectOf(worst)}`,
      })),
    },
  };
}
