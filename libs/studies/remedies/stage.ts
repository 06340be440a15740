// The actions that could follow one solved state: ranked by its sensitivities, then tried in AC.
import { NONE } from '../../graph/arrays/lists.js';
import { IslandSearch } from '../../grid/island-search.js';
import type { Change } from '../../grid/change.js';
import { acFlows } from '../../powerflow/flows.js';
import type { Violation } from '../../powerflow/schemas.js';
import { FlowSummary } from '../security/flow-summary.js';
import { OutageStudy } from '../security/outage-study.js';
import { boundsOf } from '../security/settings.js';
import { changesOf, keyOf, supposing, switched, type Action } from './action.js';
import { bestFirst, cures, LEAST_RELIEF, limitKey, type Outcome } from './goal.js';
import { planLevers, type Method } from './lever-plan.js';
import { loadLevers, outputLevers, setPointLevers, SLACK } from './levers.js';
import type { Problem } from './problem.js';
import { Linearisation, remainingAfter, type Watch } from './sensitivity/linearisation.js';
import { estimateOpenings } from './sensitivity/opening-estimates.js';
import { State, type Figures, type SolvedIsland } from './state.js';
import type { Survey } from './switching/candidate.js';
import { closingCandidates } from './switching/closings.js';
import { likelyOpenings, tellingNodes, tieOpenings } from './switching/openings.js';
import { splitCandidates } from './switching/splits.js';

/** The worst violations, which the sensitivities follow. */
const MOST_WATCHES = 16;
/** The buses whose splits are estimated. */
const SPLIT_BUSES = 12;
/** Times that a plan of levers is solved and corrected. */
const CORRECTIONS = 5;

/** An excess that nothing reaches. */
const FAR = 1e6;

export type Adjustment = 'voltage' | 'redispatch' | 'shedding';

/** How many candidates are tried: openings, which are quick, and the rest. */
export interface Breadth {
  openings: number;
  others: number;
}

/** The grid must stay in the state for as long as this is used. */
export class Stage {
  private readonly study: OutageStudy;
  private readonly survey: Survey;
  private readonly watches = new Map<string, Watch | undefined>();

  /** It works in the island of the worst open violation. `from` is what has been done so far. */
  static at(problem: Problem, state: State, from: Outcome): Stage | undefined {
    const { grid } = state.view;
    const worst = from.open.at(0);
    if (worst === undefined) return undefined;
    const bus = worst.bus ? grid.buses.find(worst.bus) : undefined;
    const slot = bus ?? grid.lines.find(worst.line!);
    const island = state.islands.find(({ summary }) =>
      summary.violations.some(
        (one) => one.slot === slot && (one.kind === 'overload') === !worst.bus,
      ),
    );
    return island && new Stage(problem, state, island, from);
  }

  private constructor(
    private readonly problem: Problem,
    private readonly state: State,
    private readonly island: SolvedIsland,
    private readonly from: Outcome,
  ) {
    const { view } = state;
    const bounds = boundsOf(problem.settings);
    this.study = new OutageStudy(view.grid, new IslandSearch(view.grid), island.flow, bounds);
    const linear = new Linearisation(island.flow.solution!, this.study.baseCase!.checker.ratings);
    const touched = changesOf(from.actions).filter(({ action }) => action !== 'update');
    const barred = new Set([...problem.forbidden, ...touched.map(keyOf)]);
    this.survey = {
      view,
      linear,
      watches: [],
      openings: new Float64Array(0),
      mayOperate: (table, slot) =>
        barred.size === 0 || !barred.has(keyOf({ kind: table.kind, id: table.id(slot) })),
    };
    this.survey.watches = this.watchesOf(from.open);
  }

  switching(breadth: Breadth): Outcome[] {
    const { survey, study, problem } = this;
    const { lines } = survey.view.source;
    survey.openings = estimateOpenings(survey.linear, survey.watches);
    // An estimate can be off by half, so the bar is lower than that for an outcome.
    const now = remainingAfter(survey.watches, () => 0);
    const below = now - Math.min(now, LEAST_RELIEF) / 4;
    const likely = likelyOpenings(survey, breadth.openings, below);
    const slots = likely.slice(0, problem.budget.take(likely.length));
    const opened = study
      .runMany(slots.map((slot) => ({ lines: [slot], buses: [], generators: [] })))
      .map(
        (summary, k) =>
          summary &&
          this.judge('switching', [switched(lines, slots[k], 'outage')], this.figuresWith(summary)),
      );
    const nodes = tellingNodes(survey, SPLIT_BUSES);
    const ranked = [...closingCandidates(survey), ...splitCandidates(survey, nodes)]
      .filter(({ estimate }) => estimate < below)
      // Of two that would both do, the one with fewer steps is tried first.
      .sort(
        (a, b) =>
          Math.max(0, a.estimate) - Math.max(0, b.estimate) ||
          a.changes.length - b.changes.length ||
          a.estimate - b.estimate,
      )
      .map(({ changes }) => changes);
    const ties = tieOpenings(survey, nodes).map((slot) => [switched(lines, slot, 'outage')]);
    const others = [...ranked.slice(0, breadth.others), ...ties.slice(0, breadth.others)];
    const solved = others.slice(0, problem.budget.take(others.length)).map((changes) => {
      const { figures } = this.solveAfresh(changes);
      return figures.islands > this.state.figures.islands
        ? undefined
        : this.judge('switching', changes, figures);
    });
    return [...opened, ...solved].filter((outcome) => outcome !== undefined);
  }

  /** Plans in the linear model, solves the plan, and plans again with the error that this shows. */
  adjust(kind: Adjustment): Outcome | undefined {
    const method = this.methodOf(kind);
    const watches = [...this.survey.watches];
    let excesses = watches.map(({ excess }) => excess);
    // Set points aim only at voltages, and keep overloads from growing. None is shed for a high one.
    const isAim = ({ line, scale }: Watch) =>
      kind === 'voltage' ? line === NONE : kind === 'redispatch' || line !== NONE || scale < 0;
    const spared = (watch: Watch) =>
      isAim(watch) || (kind === 'voltage' && watch.excess <= 0)
        ? 0
        : kind === 'voltage'
          ? watch.excess + method.margin + LEAST_RELIEF
          : FAR;
    const tried = new Map<string, Outcome | undefined>();
    for (let round = 0; round < CORRECTIONS; round++) {
      const plan = [
        ...planLevers(
          method,
          watches,
          excesses.map((excess, k) => excess - spared(watches[k])),
        ),
      ].filter(([, by]) => Math.abs(by) > 1e-6);
      const changes = plan.flatMap(([lever, amount]) => lever.changes(amount));
      const key = JSON.stringify(changes);
      if (changes.length === 0 || tried.has(key) || !this.problem.budget.take()) break;
      const solved = this.solveAdjusted(changes);
      const outcome = solved && this.judge(kind, changes, solved.figures);
      tried.set(key, outcome);
      if (!solved || !outcome) break;
      watches.push(...this.watchesOf(outcome.open).filter((watch) => !watches.includes(watch)));
      const found = watches.map(solved.excessOf);
      if (cures(outcome) && Math.max(...found) > -3 * method.margin) break;
      excesses = watches.map((watch, k) =>
        plan.reduce((excess, [lever, amount]) => excess - amount * lever.effect(watch), found[k]),
      );
    }
    // Of those that cure, the last is the closest.
    const outcomes = [...tried.values()].filter((outcome) => outcome !== undefined);
    return (
      (kind === 'shedding' ? undefined : outcomes.findLast(cures)) ?? outcomes.sort(bestFirst).at(0)
    );
  }

  private methodOf(kind: Adjustment): Method {
    const { survey } = this;
    if (kind === 'voltage') {
      const levers = setPointLevers(survey, this.study.baseCase!.checker.band);
      return { levers, mostLevers: 3, weightOfRelief: 2, margin: 0.005 };
    }
    const units = outputLevers(survey, this.island.flow.options.distributedSlack === true);
    if (kind === 'redispatch')
      return { levers: units, balancing: units, mostLevers: 4, weightOfRelief: 2, margin: 0.005 };
    const balancing = [SLACK, ...units];
    return {
      levers: loadLevers(survey),
      balancing,
      mostLevers: 30,
      weightOfRelief: 1,
      margin: 0.0005,
    };
  }

  private watchesOf(violations: Violation[]): Watch[] {
    const { watches, survey, problem } = this;
    return violations.slice(0, MOST_WATCHES).flatMap((violation) => {
      const key = limitKey(violation);
      if (!watches.has(key)) {
        const bound = problem.goal.toleratedValue(violation) ?? violation.limit;
        watches.set(key, survey.linear.watch(violation, bound));
      }
      return watches.get(key) ?? [];
    });
  }

  private judge(kind: Action['kind'], changes: Change[], figures: Figures): Outcome | undefined {
    return this.problem.goal.judge([...this.from.actions, { kind, changes }], figures);
  }

  private figuresWith(summary: FlowSummary): Figures {
    const { state, island } = this;
    return state.figuresWith(state.islands.map((one) => (one === island ? summary : one.summary)));
  }

  private solveAfresh(changes: Change[]): State {
    const { grid, settings } = this.problem;
    return supposing(grid, changes, () => new State(grid, settings, this.state));
  }

  /** An update leaves the network as it is, so the watches hold in the new solution. */
  private solveAdjusted(changes: Change[]) {
    const { view, linear } = this.survey;
    const reading = (figures: Figures, flows: Float64Array, vm: Float64Array) => ({
      figures,
      excessOf: (watch: Watch) => linear.excessOf(watch, flows, vm),
    });
    if (view.grid !== view.source) {
      const { figures, islands } = this.solveAfresh(changes);
      const { solution } = islands[this.state.islands.indexOf(this.island)].flow;
      return solution && reading(figures, solution.flows, solution.vm);
    }
    const { network, newton } = linear;
    const { variant, checker, ties } = this.study.baseCase!;
    const { flow, summary } = this.island;
    return supposing(view.grid, changes, () => {
      try {
        variant.redispatch(flow.reference, true);
        if (!variant.converge()) return undefined;
        const flows = new Float64Array(linear.solution.flows.length);
        acFlows(network, newton.voltage, flows);
        ties?.addTo(flows, variant.dispatch.outputs(newton), newton.vm);
        const loadMw = flow.buses.reduce((mw, bus) => mw + view.grid.demandMw(bus), 0);
        const after = new FlowSummary().addSupply({ ...flow, loadMw });
        after.addCheck({
          ...checker.check(flows, newton.vm),
          slackExcessMw: summary.slackExcessMw,
        });
        return reading(this.figuresWith(after), flows, newton.vm.slice());
      } finally {
        variant.undo();
      }
    });
  }
}
