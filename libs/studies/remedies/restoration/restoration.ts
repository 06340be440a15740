// The search for the switching that brings back the most load, in the fewest steps, within limits.
import { remedyLimits } from '../../../grid/limits/remedies.js';
import { toWatt } from '../../../powerflow/supply.js';
import { supposing, switched, type Action } from '../action.js';
import type { Outcome } from '../goal.js';
import type { Problem } from '../problem.js';
import { State } from '../state.js';
import { SupplyTree, type Permissions, type Sections } from './sections.js';
import { sequencesOf, type Sequence } from './sequences.js';

/** Of the sequences that restore as much in as many steps, so many are solved to find the best. */
const MOST_EQUALS = 200;
/** Of those, so many are proposed. */
const PROPOSED = 3;

export interface Restoration extends Outcome {
  restoredMw: number;
  interruptedMw: number;
  /** It brings back all of its area that is not faulted. */
  isWhole: boolean;
}

export interface RestorationRequest extends Omit<Permissions, 'forbidden'> {
  steps: number;
  /** The id of a node: only its area. */
  around?: string;
}

/** For each dark area, its best. Each is checked with the other areas still dark. */
export function findRestorations(problem: Problem, request: RestorationRequest): Restoration[] {
  const { grid, forbidden, budget, before } = problem;
  if (before.figures.unservedMw === 0) return [];
  const tree = new SupplyTree(grid, { ...request, forbidden });
  const node = request.around === undefined ? undefined : grid.buses.find(request.around);
  const areas = tree.darkAreas().filter(({ nodes }) => node === undefined || nodes.includes(node));
  budget.cutShort ||= areas.length > remedyLimits.restorationAreas;
  const byArea = areas
    .slice(0, remedyLimits.restorationAreas)
    .map(({ nodes }) => restore(problem, tree.sectionsOf(nodes), request.steps));
  return [
    ...byArea.flatMap((found) => found.slice(0, 1)),
    ...byArea.flatMap((found) => found.slice(1)),
  ];
}

/** A longer sequence must restore more than the best shorter one. */
function restore(problem: Problem, sections: Sections, mostSteps: number): Restoration[] {
  let best: Restoration[] = [];
  let looked = 0;
  for (let steps = 1; steps <= mostSteps && !best.at(0)?.isWhole; steps++) {
    const levels = new Map<number, Sequence[]>();
    for (const sequence of sequencesOf(sections, steps)) {
      if (++looked > remedyLimits.restorationSequences) {
        problem.budget.cutShort = true;
        break;
      }
      const mw = sequence ? toWatt(sequence.restoredMw) : 0;
      if (mw <= (best.at(0)?.restoredMw ?? 0)) continue;
      if (!levels.get(mw)?.push(sequence!)) levels.set(mw, [sequence!]);
    }
    for (const [mw, sequences] of [...levels].sort(([a], [b]) => b - a)) {
      const found = check(problem, sequences, toWatt(sections.darkMw - mw) === 0);
      if (found.length === 0) continue;
      best = found;
      break;
    }
  }
  return best;
}

function check(problem: Problem, sequences: Sequence[], isWhole: boolean): Restoration[] {
  const { grid, settings, before, goal, budget } = problem;
  const found: Restoration[] = [];
  for (const sequence of sequences.sort((a, b) => a.interruptedMw - b.interruptedMw)) {
    const { opened, closed } = sequence;
    const [restoredMw, interruptedMw] = [sequence.restoredMw, sequence.interruptedMw].map(toWatt);
    if (found.length === MOST_EQUALS || interruptedMw > (found.at(0)?.interruptedMw ?? Infinity))
      break;
    if (!budget.take()) break;
    const changes = [
      ...opened.map(({ table, slot }) => switched(table, slot, 'outage')),
      ...closed.map(({ table, slot }) => switched(table, slot, 'restore')),
    ];
    const action: Action = { kind: 'restoration', changes };
    const { figures } = supposing(grid, changes, () => new State(grid, settings, before));
    const outcome = goal.judge([action], figures);
    if (outcome?.harms.length === 0) found.push({ ...outcome, restoredMw, interruptedMw, isWhole });
  }
  const loadingOf = ({ figures }: Outcome) => Math.round(100 * Math.max(0, figures.maxLoading));
  return found
    .sort((a, b) => loadingOf(a) - loadingOf(b) || b.figures.minVm - a.figures.minVm)
    .slice(0, PROPOSED);
}
