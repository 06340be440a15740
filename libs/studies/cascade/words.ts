// What the command line and the dashboard both say of cascades.
import type { Cascade, CascadeRanking } from './schemas.js';

export const OUTCOMES: Record<Cascade['status'], string> = {
  settled: 'settles',
  'no-solution': 'an island has no solution',
  'cut-short': 'still tripping when cut short',
};

/** Undefined for a ranking that is complete. */
export function rankingCaveat({
  budget,
  followed,
  unfollowed,
}: CascadeRanking): string | undefined {
  if (budget.cutShort === null) return undefined;
  if (unfollowed === 0)
    return `Cut short: some cascades were still tripping after stage ${budget.maxStages}, and may cost more.`;
  const spent = budget.cutShort === 'time' ? 'Time ran out' : 'The budget ran out';
  return `${spent} with ${followed} followed. Not followed, and so not known: ${unfollowed} more that may cascade.`;
}
