// The search for what ends violations: single actions, then pairs, then shedding.
import { changesOf, supposing, type Action } from './action.js';
import { bestFirst, cures, curesFreely, improves, LEAST_RELIEF, type Outcome } from './goal.js';
import type { Problem } from './problem.js';
import { Stage, type Breadth } from './stage.js';
import { State } from './state.js';

const SINGLES: Breadth = { openings: 48, others: 16 };
const SECONDS: Breadth = { openings: 16, others: 4 };
/** From this size on, only one first action is followed up in place of four. */
const LARGE_LINES = 3000;

/** Every outcome that is better than doing nothing, in no order. `listed` are those of the user's actions. */
export function findRelief(problem: Problem, listed: Outcome[]): Outcome[] {
  const { goal, before, searches } = problem;
  const stage = Stage.at(problem, before, goal.start);
  if (stage === undefined) return [];
  const singles = actionsAt(problem, stage, goal.start, SINGLES);
  const found = singles.filter((one) => improves(one, goal.start));
  const isCured = () => [...listed, ...found].some(curesFreely);
  const curedBySwitching = found.some((one) => cures(one) && one.actions[0].kind === 'switching');
  const shedAt: [Stage, Action[]][] = [[stage, []]];
  if (!curedBySwitching && !listed.some(curesFreely)) {
    for (const first of firstActions(problem, [...listed, ...singles], isCured())) {
      after(problem, first.actions, (next, from) => {
        // With a cure in hand, only two switching actions could cost less.
        const narrowed = isCured()
          ? { ...problem, searches: searches.filter((kind) => kind === 'switching') }
          : problem;
        const seconds = actionsAt(narrowed, next, from, SECONDS);
        found.push(...seconds.filter((one) => improves(one, from) && improves(one, goal.start)));
        if (shedAt.length === 1 && from.harms.length === 0) shedAt.push([next, first.actions]);
      });
    }
  }
  if (isCured() || !searches.includes('shedding')) return found;
  const shed = shedAt.flatMap(
    ([at, done]) => supposing(problem.grid, changesOf(done), () => at.adjust('shedding')) ?? [],
  );
  const least = shed
    .filter((one) => improves(one, goal.start))
    .sort(bestFirst)
    .at(0);
  return least ? [...found, withSetPoints(problem, least)] : found;
}

/** Shedding raises voltages, so it may take set points to finish. */
function withSetPoints(problem: Problem, shed: Outcome): Outcome {
  let best = shed;
  if (cures(shed) || !problem.searches.includes('voltage')) return shed;
  after(problem, shed.actions, (stage) => {
    const outcome = stage.adjust('voltage');
    if (outcome && improves(outcome, shed)) best = outcome;
  });
  return best;
}

function actionsAt(
  { searches }: Problem,
  stage: Stage,
  from: Outcome,
  breadth: Breadth,
): Outcome[] {
  const outcomes = searches.includes('switching') ? stage.switching(breadth) : [];
  const hasVoltage = from.open.some(({ kind }) => kind === 'voltage');
  for (const kind of ['voltage', 'redispatch'] as const) {
    const isDone = from.actions.some((action) => action.kind === kind);
    if (!searches.includes(kind) || isDone || (kind === 'voltage' && !hasVoltage)) continue;
    const outcome = stage.adjust(kind);
    if (outcome) outcomes.push(outcome);
  }
  return outcomes;
}

/** The best that fall short, and the one that does most for the targets at the cost of another limit. */
function firstActions(
  { goal, grid }: Problem,
  outcomes: Outcome[],
  onlySwitching: boolean,
): Outcome[] {
  const useful = outcomes.filter(
    (one) =>
      !cures(one) &&
      one.lostMw === 0 &&
      goal.targetsLeft(one) < Math.max(1e-9, goal.start.remaining - LEAST_RELIEF) &&
      (!onlySwitching || one.actions[0].kind === 'switching'),
  );
  const best = useful.toSorted((a, b) => a.remaining - b.remaining);
  if (grid.lines.count > LARGE_LINES) return best.slice(0, 1);
  const boldest = useful.toSorted((a, b) => goal.targetsLeft(a) - goal.targetsLeft(b));
  return [...new Set([...best.slice(0, 3), ...boldest.slice(0, 1)])];
}

function after(
  problem: Problem,
  done: Action[],
  look: (stage: Stage, from: Outcome) => void,
): void {
  const { grid, settings, before, goal, budget } = problem;
  if (!budget.take()) return;
  supposing(grid, changesOf(done), () => {
    const state = new State(grid, settings, before);
    const from = goal.judge(done, state.figures);
    const stage = from && Stage.at(problem, state, from);
    if (stage) look(stage, from);
  });
}
