// What the command line and the dashboard both say of a plan.
import type { Plan, PlanPeriod } from './schemas.js';

export const VERDICTS: Record<PlanPeriod['status'], string> = {
  safe: 'no added risk',
  'at-risk': 'at risk',
  'no-solution': 'no solution',
  'not-studied': 'not studied',
};

/** Undefined for a plan that is complete. */
export function planCaveat({ budget, periods }: Plan): string | undefined {
  if (budget.cutShort === null) return undefined;
  const left = periods.filter(({ status }) => status === 'not-studied').length;
  const spent = budget.cutShort === 'time' ? 'Time ran out' : 'The budget ran out';
  const unstudied = left > 0 ? `Periods not studied: ${left}. ` : '';
  return `${spent} at state ${budget.states}. ${unstudied}Conflicts may be missing, or larger than they need be.`;
}
