// The words and figures of a `contingency` alert.
import type { AlertCandidate } from '../../../alerts/study-result.js';
import { limits } from '../../../grid/limits.js';
import { counted, megawatts } from '../../../grid/prose.js';
import { elementKey, type Outcome, type Solved } from './job.js';
import type { Margins } from './model.js';
import { isVoltage, type Harm, type Risk } from './risks.js';
import { countWithin, OVERFLOW_KEY, within, type Ranked } from './shortlist.js';
import { capitalised, named, percent, perUnit, rounded } from './wording.js';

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
/** The share by which a count or a shortfall must change to be restated. */
const RESTATED_SHARE = 0.1;

/** Of the alert that gathers the normal state's risks of this kind. */
export const knownKey = ({ kind }: Risk): string => KNOWN + FAMILIES[kind].name;
export const isKnownKey = (key: string): boolean => key.startsWith(KNOWN);

export const EASED =
  'This risk remains, but is back to about its size in the normal state, so the alert of those risks covers it';

export interface Telling {
  places: Solved['places'];
  margins: Margins;
  /** Every contingency has been solved. */
  whole: boolean;
  drift: boolean;
}

export const deadbandOf = ({ breach, value }: Harm, margins: Margins): number => {
  if (breach === undefined) return RESTATED_SHARE * value;
  return breach.kind === 'overload' ? margins.loadingMargin : margins.vmMargin;
};

function subjectOf({ contingency }: Outcome): string {
  if (contingency.id.startsWith('list:')) return `the contingency "${contingency.title}"`;
  return `${contingency.breakers ? 'a' : 'losing'} ${named(contingency)}`;
}

function effectOf({ outcome, breach, value }: Harm, places: Telling['places']): string {
  if (breach === undefined) {
    if (!outcome.diverged) return `leave an island short of ${megawatts(value)} of generation`;
    const lack = outcome.lackingMw > 0 ? `, for want of ${megawatts(outcome.lackingMw)}` : '';
    return `leave no power-flow solution${lack}`;
  }
  const element = named(places[elementKey(breach)]);
  const figure = breach.kind === 'overload' ? percent : perUnit;
  // Rounding must not make it look as if the limit were kept.
  const looksKept = !breach.within && figure(value) === figure(breach.limit);
  const just = looksKept ? `just ${breach.kind === 'low' ? 'under' : 'over'} ` : '';
  const change = `to ${just}${figure(value)}${breach.base === null ? '' : `, from ${figure(breach.base)}`}`;
  const rating = breach.lowRating ? ', of a short-term rating that is below its permanent one' : '';
  if (breach.kind === 'overload') return `load ${element} ${change}${rating}`;
  return `${breach.kind === 'low' ? 'lower' : 'raise'} the voltage at ${element} ${change}`;
}

function clearedWords({ key, kind, harms }: Risk, places: Telling['places']): string {
  const [{ outcome, breach }] = harms;
  if (isKnownKey(key)) {
    return `The contingencies that would ${FAMILIES[kind].effect} in the normal state no longer would, or have alerts of their own`;
  }
  if (breach === undefined) {
    const harm = kind === 'unsolved' ? 'without a power-flow solution' : 'short of generation';
    return `${capitalised(subjectOf(outcome))} would no longer leave an island ${harm}`;
  }
  const element = named(places[elementKey(breach)]);
  const harm = kind === 'overload' ? `an overload of ${element}` : `${kind} voltage at ${element}`;
  return `No contingency would cause or worsen ${harm} any longer`;
}

/** The buses of a risk's alert. */
export function busesOf({ outcome, breach }: Harm, places: Telling['places']): string[] {
  if (breach === undefined) return outcome.at;
  if (!isVoltage(breach)) return places[elementKey(breach)].buses;
  const others = outcome.breaches.filter((one) => one.kind === breach.kind && one !== breach);
  return [breach, ...others].map(({ id }) => id);
}

export function riskCandidate(risk: Risk, telling: Telling): AlertCandidate {
  const { key, kind, harms } = risk;
  const { places, margins, whole, drift } = telling;
  const [worst] = harms;
  const { outcome, breach, value } = worst;
  const worstOfEach = new Map<string, Harm>();
  for (const harm of harms) {
    const { id } = harm.outcome.contingency;
    if (!worstOfEach.has(id)) worstOfEach.set(id, harm);
  }
  const count = worstOfEach.size;
  const leading = [...worstOfEach.values()].slice(0, limits.flowNoticeContingencies);
  const others = `${whole ? '' : 'at least '}${counted(count - 1, 'other contingency', 'other contingencies')}`;
  const known = isKnownKey(key);
  const rest = `; ${others} would ${known ? FAMILIES[kind].effect : 'break that limit'} too`;
  const buses = busesOf(worst, places);
  const deadband = deadbandOf(worst, margins);
  const isOverload = breach?.kind === 'overload';
  return {
    key,
    message: `${capitalised(subjectOf(outcome))} would ${effectOf(worst, places)}${count > 1 ? rest : ''}${known ? '; the grid runs such risks in its normal state' : ''}`,
    clearedMessage: clearedWords(risk, places),
    figures: {
      kind: 'contingency',
      study: 'power-flow',
      severity: known ? 'info' : 'warning',
      lines: [...outcome.contingency.lines, ...(isOverload ? [breach.id] : [])],
      ...(isOverload && { loading: rounded(value) }),
      ...(isVoltage(risk) && { vm: rounded(value) }),
      buses: buses.slice(0, limits.flowNoticeBuses),
      busCount: buses.length,
      contingencyCount: count,
      contingencies: leading.map((harm) => describeHarm(harm, places)),
    },
    gauge: {
      subjects: leading
        .filter((harm) => Math.abs(harm.value - value) <= deadband || harm === worst)
        .map((harm) => harm.outcome.contingency.id),
      figures: [
        within(value, breach?.within ? 2 * deadband : deadband),
        breach?.within ? [count, 0, 1e9] : countWithin(count, RESTATED_SHARE, drift),
      ],
    },
    ...(breach?.within && { keeps: 'steady' }),
  };
}

function describeHarm(harm: Harm, places: Telling['places']) {
  const { contingency } = harm.outcome;
  const { lines, buses, generators, loads, switches, breakers } = contingency;
  return {
    ...{ lines, buses, loads, switches },
    ...(generators.length > 0 && { generators }),
    ...(breakers && { breakers, fault: { busbar: buses.at(0), line: lines.at(0) } }),
    title: named(contingency),
    violation: `would ${effectOf(harm, places)}`,
  };
}

export function furtherRisks(rest: Ranked[], drift: boolean): AlertCandidate {
  const { buses, busCount } = rest[0].words().figures;
  return {
    key: OVERFLOW_KEY,
    message: `${counted(rest.length, 'more risk stands', 'more risks stand')} beyond those with alerts of their own. GET /api/v1/security/round lists them all`,
    clearedMessage: 'Every risk that stands has an alert of its own again',
    figures: {
      kind: 'contingency',
      study: 'power-flow',
      severity: 'warning',
      ...{ buses, busCount, lines: [], contingencies: [], contingencyCount: rest.length },
    },
    gauge: { subjects: [OVERFLOW_KEY], figures: [countWithin(rest.length, 0, drift)] },
  };
}
