// The contingencies of a grid, by the load that each would finally cost.
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkFields, checkNumber, checkWhole } from '../../grid/options.js';
import type { ContingencyResult, Security } from '../../powerflow/schemas.js';
import type { Case } from '../security/contingency-list.js';
import { planSecurity, SecurityAnalysis, type Progress } from '../security/security.js';
import { settingsOf } from '../security/settings.js';
import { Budget } from './budget.js';
import type { CascadeRanking, CascadeRankingOptions, CascadeRisk } from './schemas.js';
import { CASCADE_SETTINGS, CascadeStudy } from './study.js';
import { titleOf } from './title.js';

const FIELDS = [
  'include',
  'contingencies',
  ...CASCADE_SETTINGS,
  'top',
  'maxCascades',
  'maxSeconds',
];
const TOP = 20;

/** From N-1, how soon a contingency should be followed; 0 if it needs no rebalancing and trips nothing. */
function urgencyOf(loss: Case, result: ContingencyResult, base: Security['base']): number {
  if (result.status === 'diverged' || result.shortfallMw > base.shortfallMw)
    return Number.MAX_VALUE;
  const overloads = result.violations.filter(({ kind }) => kind === 'overload');
  // A point of overload weighs as much as 1 MW lost.
  const harm = overloads.reduce(
    (sum, { value, limit }) => sum + 100 * (value - limit),
    result.lostMw,
  );
  const unbalances =
    result.islands !== base.islands ||
    (result.slackExcessMw ?? 0) > 0 ||
    loss.fault !== undefined ||
    [loss.generators, loss.buses, loss.loads, loss.switches].some((slots) => slots?.length);
  return harm || (unbalances ? Number.EPSILON : 0);
}

export function rankCascades(
  grid: Grid,
  options: CascadeRankingOptions = {},
  onProgress?: Progress,
): CascadeRanking {
  checkFields('the options', options, FIELDS);
  const { include, contingencies, top = TOP, maxCascades = limits.rankedCascades } = options;
  checkWhole('top', top, 1);
  checkWhole('maxCascades', maxCascades, 0);
  checkNumber('maxSeconds', options.maxSeconds, 0);
  const budget = new Budget(maxCascades, options.maxSeconds);
  const { cases, settings } = planSecurity(grid, {
    ...settingsOf(options),
    include,
    contingencies,
  });
  const study = new CascadeStudy(grid, options);
  const analysis = new SecurityAnalysis(grid, settings);
  // An overload that stands already trips after any loss.
  const least =
    study.model.overloadedAtStart.length > 0 && !options.spareOverloaded ? Number.MIN_VALUE : 0;
  const candidates = analysis
    .runAll(cases)
    .map((result, k) => ({
      loss: cases[k],
      urgency: urgencyOf(cases[k], result, analysis.base) || least,
    }))
    .filter(({ urgency }) => urgency > 0)
    .sort((a, b) => b.urgency - a.urgency);

  const risks: CascadeRisk[] = [];
  for (const { loss } of candidates) {
    if (!budget.take()) break;
    const { status, stages, unservedMw, lostMw } = study.follow(loss);
    onProgress?.(budget.used, Math.min(maxCascades, candidates.length));
    if (status === 'settled' && stages.length === 1 && lostMw === 0) continue;
    risks.push({
      ...loss.label,
      title: titleOf(grid, loss.label),
      status,
      stages,
      unservedMw,
      lostMw,
    });
  }
  const isOpen = ({ status }: CascadeRisk) => Number(status !== 'settled');
  risks.sort(
    (a, b) => b.lostMw - a.lostMw || isOpen(b) - isOpen(a) || b.stages.length - a.stages.length,
  );
  const unfinished = risks.some(({ status }) => status === 'cut-short');
  return {
    risks: risks.slice(0, top),
    riskCount: risks.length,
    contingencies: cases.length,
    followed: budget.used,
    unfollowed: candidates.length - budget.used,
    ...study.model,
    budget: {
      maxStages: study.maxStages,
      maxCascades,
      cutShort: budget.cutShort ?? (unfinished ? 'count' : null),
    },
  };
}
