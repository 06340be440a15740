// What to do about a present or post-contingency violation, or a loss of supply.
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { Violation } from '../../powerflow/schemas.js';
import { toWatt } from '../../powerflow/supply.js';
import { violationSeverity } from '../../powerflow/violations.js';
import { changesOf, keyOf, supposing, toEvent, type Action } from './action.js';
import { Budget, usualBudget } from './budget.js';
import { bestFirst, cures, Goal, improves, worseThan, type Outcome } from './goal.js';
import { SEARCHES } from './kinds.js';
import type { Problem } from './problem.js';
import { divide } from './regions.js';
import { findRelief } from './relief.js';
import { readRequest, type Request } from './request.js';
import { findRestorations, type Restoration } from './restoration/restoration.js';
import type { Remedies, RemediesOptions, Remedy } from './schemas.js';
import { State, type Figures } from './state.js';
import { describeActions } from './words.js';

/** Narrows a search to one alert. Its figures are then those of that region alone. */
export interface Focus {
  /** The id of a node in the region, or in the dark area. */
  bus: string;
  isTarget?(violation: Violation): boolean;
}

export function remedies(grid: Grid, options: RemediesOptions = {}, focus?: Focus): Remedies {
  const request = readRequest(grid, options);
  const touched = [...request.contingency, ...changesOf(request.actions)];
  const seeds = touched.map((change) => grid.busOf(change));
  if (focus) seeds.push(grid.buses.find(focus.bus));
  const isLocal = focus !== undefined || request.contingency.length > 0;
  const { near, rest } = isLocal ? divide(grid, seeds) : { near: grid, rest: undefined };
  const elsewhere = focus ? undefined : rest && new State(rest(), request.settings).figures;
  const base = request.contingency.length > 0 ? new State(near, request.settings) : undefined;
  return supposing(near, request.contingency, () => {
    const before = new State(near, request.settings);
    requireSolution(before, base !== undefined);
    const { violations, servedMw } = before.figures;
    const caused = violations.filter(worseThan(base?.figures.violations ?? []));
    const targets = focus?.isTarget
      ? violations.filter((one) => focus.isTarget!(one))
      : caused.length > 0
        ? caused
        : violations;
    const problem: Problem = {
      grid: near,
      settings: request.settings,
      before,
      goal: new Goal(before.figures, targets),
      budget: new Budget(options.budget ?? usualBudget(before.view.grid.buses.count)),
      forbidden: request.forbidden,
      searches: options.search ?? SEARCHES,
    };
    const { proposals, unsolvedActions } = propose(problem, request, options, focus);
    const unsolvedIslands = before.figures.diverged + (elsewhere?.diverged ?? 0);
    return {
      contingency: request.contingency.map(toEvent),
      before: {
        ...report(before.figures, elsewhere),
        lostMw: toWatt((base?.figures.servedMw ?? 0) - servedMw),
        targets,
        ...(unsolvedIslands > 0 && { unsolvedIslands }),
      },
      remedies: proposals.map((outcome) => toRemedy(problem, outcome, elsewhere)),
      ...(unsolvedActions.length > 0 && { unsolvedActions }),
      search: { ...problem.budget },
    };
  });
}

/** A lesser island without a solution is counted, and the rest is studied. */
function requireSolution({ islands, view }: State, afterContingency: boolean): void {
  const flows = islands.map(({ flow }) => flow).filter(({ status }) => status !== 'unenergised');
  const main = flows.sort((a, b) => b.buses.length - a.buses.length).at(0);
  if (main?.status !== 'diverged') return;
  const cause =
    main.reason === 'shortfall'
      ? `lacks ${Number(main.shortfallMw.toFixed(1))} MW of generation`
      : 'has no power flow solution';
  const when = afterContingency ? 'after the contingency, ' : '';
  const island = `the island of bus ${view.grid.buses.id(main.buses[0])}`;
  throw new InputError(
    `${when}${island} ${cause}, so there is no state to search for remedies from`,
  );
}

function propose(problem: Problem, request: Request, options: RemediesOptions, focus?: Focus) {
  const { grid, settings, goal, searches } = problem;
  // From the stored voltages, as `powerflow` does: with reactive limits the start can matter.
  const confirm = (actions: Action[]) =>
    goal.judge(
      actions,
      supposing(grid, changesOf(actions), () => new State(grid, settings).figures),
    );
  const solved = request.actions.map((action) => confirm([action]));
  const listed = solved.filter((outcome) => outcome !== undefined);
  const unsolvedActions = request.actions.flatMap(({ name }, k) => (solved[k] ? [] : name!));

  const { top = 5, steps = 5 } = options;
  const relief = shortlist(findRelief(problem, listed), top)
    .flatMap(({ actions }) => confirm(actions) ?? [])
    .filter((outcome) => improves(outcome, goal.start));
  const restorations = searches.includes('restoration')
    ? findRestorations(problem, { ...request, steps, around: focus?.bus }).slice(0, top)
    : [];
  const restoring = restorations.flatMap((found) => {
    const outcome = confirm(found.actions);
    return outcome?.harms.length === 0 ? { ...found, ...outcome } : [];
  });
  const ranked = [...listed, ...relief].sort(bestFirst);
  const isFirst = (outcome: Outcome) =>
    outcome.lostMw === 0 && goal.start.open.length > 0 && improves(outcome, goal.start);
  const proposals = [
    ...ranked.filter(isFirst),
    ...restoring,
    ...ranked.filter((one) => !isFirst(one)),
  ];
  return { proposals, unsolvedActions };
}

/** The best, and among them the best of each make, so that an operator has a real choice. */
function shortlist(outcomes: Outcome[], top: number): Outcome[] {
  const firstOfEach = (keyFor: (outcome: Outcome) => string, all: Outcome[]) => {
    const seen = new Set<string>();
    return all.filter((outcome) => seen.size < seen.add(keyFor(outcome)).size);
  };
  const steps = ({ actions }: Outcome) =>
    changesOf(actions)
      .map((change) => keyOf(change) + JSON.stringify(change.attributes))
      .sort()
      .join();
  const ranked = firstOfEach(steps, outcomes.sort(bestFirst));
  const makes = firstOfEach(
    ({ actions }) =>
      actions
        .map(({ kind }) => kind)
        .sort()
        .join(),
    ranked,
  );
  const singles = makes.filter(({ actions, lostMw }) => actions.length === 1 || lostMw > 0);
  const shedding = ranked.filter(({ lostMw }) => lostMw > 0);
  return [...new Set([...ranked.slice(0, 1), ...shedding, ...singles, ...ranked])].slice(0, top);
}

function report(near: Figures, elsewhere: Figures | undefined) {
  const parts = elsewhere ? [near, elsewhere] : [near];
  const all = (name: 'maxLoading' | 'minVm' | 'unservedMw' | 'slackExcessMw') =>
    parts.map((part) => part[name]);
  const finite = (value: number) => (Number.isFinite(value) ? value : null);
  const total = (values: number[]) => toWatt(values.reduce((a, b) => a + b));
  const slackExcessMw = total(all('slackExcessMw'));
  return {
    maxLoading: finite(Math.max(...all('maxLoading'))),
    minVm: finite(Math.min(...all('minVm'))),
    violations: parts
      .flatMap((part) => part.violations)
      .sort((a, b) => violationSeverity(b) - violationSeverity(a)),
    unservedMw: total(all('unservedMw')),
    ...(slackExcessMw > 0 && { slackExcessMw }),
  };
}

function toRemedy(
  { grid, before, goal }: Problem,
  outcome: Outcome | Restoration,
  elsewhere?: Figures,
): Remedy {
  const { actions, figures, harms, lostMw } = outcome;
  const restoredMw = toWatt(before.figures.unservedMw - figures.unservedMw);
  const name = actions.find((action) => action.name)?.name;
  const isRestoration = 'isWhole' in outcome;
  return {
    kinds: [...new Set(actions.map(({ kind }) => kind))],
    ...(name && { name }),
    description: describeActions(grid, actions),
    events: changesOf(actions).map(toEvent),
    cures: isRestoration ? outcome.isWhole : cures(outcome) && goal.start.open.length > 0,
    ...report(figures, elsewhere),
    newViolations: harms,
    lostMw,
    ...(restoredMw > 0 && { restoredMw }),
    ...(isRestoration && outcome.interruptedMw > 0 && { interruptedMw: outcome.interruptedMw }),
  };
}
