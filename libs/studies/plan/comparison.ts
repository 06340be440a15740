// What a state does worse than another: before any contingency, and after each.
import { megawatts } from '../../grid/prose.js';
import type { ContingencyResult, Security, Violation } from '../../powerflow/schemas.js';
import { isNewOrWorse, violationSeverity } from '../../powerflow/violations.js';

/** A state's N-1. Only the contingencies that do harm are kept, each by what names it in any state. */
export interface Studied {
  base: Security['base'];
  harmful: Map<string, ContingencyResult>;
}

export interface Risk {
  result: ContingencyResult;
  harm: string;
  /** Compared in turn, the greater being the worse. */
  rank: number[];
}

const TOLERANCE_MW = 1e-3;

const subjectOf = ({ line, bus, value, limit }: Violation) =>
  line === undefined ? `${value < limit ? 'low' : 'high'} ${bus}` : `line ${line}`;

export type Namer = (violation: Violation) => string;

function inWords(violations: Violation[], name: Namer): string {
  const [{ kind, value }] = violations;
  const state = kind === 'overload' ? `${(100 * value).toFixed(1)}%` : `${value.toFixed(3)} p.u.`;
  const more = violations.length > 1 ? `, and ${violations.length - 1} more beyond limits` : '';
  return `${name(violations[0])} at ${state}${more}`;
}

/** Of two values for one element, the later of `before` holds. */
function newOrWorse(violations: Violation[], before: Violation[]): Violation[] {
  if (violations.length === 0) return [];
  const values = new Map(before.map((one) => [subjectOf(one), one.value]));
  return violations.filter((one) => {
    const kind = one.kind === 'overload' ? one.kind : one.value < one.limit ? 'low' : 'high';
    return isNewOrWorse({ ...one, kind, slot: 0, base: values.get(subjectOf(one)) ?? NaN });
  });
}

type Balance = Pick<ContingencyResult, 'shortfallMw' | 'slackExcessMw'>;

function lacks(state: Balance, ...others: Balance[]): string[] {
  if (others.every(({ shortfallMw }) => state.shortfallMw > shortfallMw + TOLERANCE_MW))
    return [`${megawatts(state.shortfallMw)} of generation lacking`];
  // Every change of losses moves a slack that is beyond its capacity anyway.
  if (state.slackExcessMw && others.every(({ slackExcessMw }) => !slackExcessMw))
    return [`the slack ${megawatts(state.slackExcessMw)} over its capacity`];
  return [];
}

export function doesHarm(result: ContingencyResult, base: Security['base']): boolean {
  const { status, lostMw, violations } = result;
  return (
    status === 'diverged' || lostMw > 0 || violations.length > 0 || lacks(result, base).length > 0
  );
}

/** In words; empty if the state itself is no worse. */
export function presentHarm({ base }: Studied, { base: before }: Studied, name: Namer): string[] {
  const lostMw = base.unservedMw - before.unservedMw;
  const violations = newOrWorse(base.violations, before.violations);
  return [
    ...(base.status === 'diverged' ? ['the power flow has no solution'] : []),
    ...(lostMw > TOLERANCE_MW ? [`${megawatts(lostMw)} unserved`] : []),
    ...lacks(base, before),
    ...(violations.length > 0 ? [inWords(violations, name)] : []),
  ];
}

/** The worst first. */
export function addedRisks(state: Studied, reference: Studied, name: Namer): Risk[] {
  const risks: Risk[] = [];
  for (const [key, result] of state.harmful) {
    const before = reference.harmful.get(key);
    const hadSolution = before?.status !== 'diverged';
    const diverges = result.status === 'diverged' && hadSolution;
    const lostMw = result.lostMw > (before?.lostMw ?? 0) + TOLERANCE_MW ? result.lostMw : 0;
    const standing = [...reference.base.violations, ...(before?.violations ?? [])];
    const violations = hadSolution ? newOrWorse(result.violations, standing) : [];
    const harms = [
      ...(diverges ? ['no solution'] : []),
      ...(lostMw > 0 ? [`${megawatts(lostMw)} lost`] : []),
      ...(hadSolution ? lacks(result, state.base, before ?? reference.base) : []),
      ...(violations.length > 0 ? [inWords(violations, name)] : []),
    ];
    const rank = [Number(diverges), lostMw, violations.length && violationSeverity(violations[0])];
    if (harms.length > 0) risks.push({ result, harm: harms.join('; '), rank });
  }
  return risks.sort((a, b) => b.rank.map((value, k) => value - a.rank[k]).find(Boolean) ?? 0);
}
