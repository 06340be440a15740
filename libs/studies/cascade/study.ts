// One state of a grid, solved, and any number of cascades from it.
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { IslandSearch } from '../../grid/island-search.js';
import { limits } from '../../grid/limits.js';
import { checkWhole, choice, refuse } from '../../grid/options.js';
import { disconnectedMw } from '../../powerflow/power-flow.js';
import { withSavedOptions } from '../../powerflow/requests.js';
import {
  solveIsland,
  type Guess,
  type Solution,
  type SolveOptions,
} from '../../powerflow/solve-island.js';
import { toWatt } from '../../powerflow/supply.js';
import {
  isNewOrWorse,
  LimitChecker,
  toViolation,
  worstFirst,
  type Bounds,
  type LimitViolation,
} from '../../powerflow/violations.js';
import { busBranch } from '../../topology/bus-branch/bus-branch.js';
import type { Case } from '../security/contingency-list.js';
import { FlowSummary } from '../security/flow-summary.js';
import { boundsOf, flowOptionsOf, SECURITY_FIELDS } from '../security/settings.js';
import { assumptionsOf } from './assumptions.js';
import { copyGrid } from './copy-grid.js';
import { rebalance } from './rebalance.js';
import type { Cascade, CascadeSettings, CascadeStage } from './schemas.js';
import { loseFirst, tripLines } from './trips.js';

export const CASCADE_SETTINGS = [
  ...SECURITY_FIELDS.filter((name) => name !== 'include' && name !== 'contingencies'),
  'trip',
  'spareOverloaded',
  'maxStages',
];

export type Course = Pick<Cascade, 'status' | 'stages' | 'unservedMw' | 'lostMw' | 'violations'>;

export class CascadeStudy {
  readonly maxStages: number;
  readonly model: Pick<Cascade, 'overloadedAtStart' | 'assumptions'>;
  private readonly start: Grid;
  private readonly options: SolveOptions;
  private readonly bounds: Bounds;
  private readonly voltages: Guess;
  /** By line slot: the loadings that are beyond the limit at the start. */
  private readonly overloads = new Map<number, number>();
  private readonly servedMw: number = 0;
  private readonly unservedMw: number;

  /** Throws if an energised island has no solution to start from. */
  constructor(
    grid: Grid,
    private readonly settings: CascadeSettings,
  ) {
    const { maxStages = limits.cascadeStages, spareOverloaded = false } = settings;
    checkWhole('maxStages', maxStages, 0);
    choice('trip', settings.trip, ['all', 'worst']);
    if (typeof spareOverloaded !== 'boolean')
      refuse('spareOverloaded', 'true or false', spareOverloaded);
    this.maxStages = maxStages;
    this.start = copyGrid(grid);
    this.options = withSavedOptions(grid, flowOptionsOf(settings));
    this.bounds = boundsOf(settings);

    const view = busBranch(grid);
    const [vm, va] = [0, 1].map(() => new Float64Array(grid.buses.ids.length).fill(NaN));
    this.voltages = { vm: (node) => vm[node], va: (node) => va[node] };
    this.unservedMw = disconnectedMw(view);
    for (const buses of new IslandSearch(view.grid).around(view.grid.buses.inOrder())) {
      const { status, solution, loadMw, reason } = solveIsland(view.grid, buses, this.options);
      if (status === 'diverged') {
        throw new InputError(
          `the starting state has no power flow (${reason} in the island of bus ${quote(view.grid.buses.id(buses[0]))}), so no cascade can be followed from it`,
        );
      }
      if (solution === undefined) {
        this.unservedMw += loadMw;
        continue;
      }
      for (const bus of buses) {
        const at = solution.network.nodeAt(bus);
        for (const node of view.nodesOf(bus)) {
          [vm[node], va[node]] = [solution.vm[at], solution.va[at]];
          this.servedMw += grid.demandMw(node);
        }
      }
      this.planSlack(solution);
      for (const { kind, slot, value } of this.check([solution]).violations)
        if (kind === 'overload') this.overloads.set(slot, value);
    }
    this.model = {
      overloadedAtStart: grid.lines
        .sort([...this.overloads.keys()])
        .map((slot) => grid.lines.id(slot)),
      assumptions: assumptionsOf(settings, this.options.distributedSlack === true),
    };
  }

  follow(loss: Case): Course {
    const grid = copyGrid(this.start);
    const stages: CascadeStage[] = [];
    let [shedMw, unsolvedMw] = [0, 0];
    for (let trip = loseFirst(grid, loss); ;) {
      const { view, islands, solutions, unsolved, ...balance } = rebalance(
        grid,
        this.options,
        this.voltages,
      );
      const { maxLoading, violations } = this.check(solutions);
      const lostMw = toWatt(this.servedMw - balance.servedMw);
      const unservedMw = toWatt(this.unservedMw + lostMw);
      shedMw += balance.shedMw;
      for (const { loadMw } of unsolved) unsolvedMw += loadMw;
      stages.push({
        ...trip,
        islands,
        unservedMw,
        shedMw: toWatt(shedMw),
        unsolvedMw: toWatt(unsolvedMw),
        unsolved,
        maxLoading: Number.isFinite(maxLoading) ? maxLoading : null,
      });
      const next = this.tripping(violations.sort(worstFirst));
      if (next.length > 0 && stages.length <= this.maxStages) {
        trip = tripLines(grid, next);
        continue;
      }
      const solved = stages.every((stage) => stage.unsolved.length === 0);
      return {
        status: next.length > 0 ? 'cut-short' : solved ? 'settled' : 'no-solution',
        stages,
        unservedMw,
        lostMw,
        violations: violations.map((violation) => toViolation(view.grid, violation)),
      };
    }
  }

  /** What a slack gives at the start is its plan, and is within its limits whatever the file says. */
  private planSlack({ units }: Solution): void {
    const { generators } = this.start;
    for (const { slot, mw, maxMw, isSlack } of units) {
      if (!isSlack) continue;
      if (maxMw < Infinity) generators.setNumber('maxMw', slot, Math.max(maxMw, mw));
      if (mw < generators.number('minMw', slot, 0)) generators.setNumber('minMw', slot, mw);
      if (!this.options.distributedSlack) generators.setNumber('mw', slot, mw);
    }
  }

  private check(solutions: Solution[]): FlowSummary {
    const summary = new FlowSummary();
    for (const { network, flows, vm } of solutions) {
      const check = new LimitChecker(network, this.bounds).check(flows, vm);
      summary.addCheck({ ...check, slackExcessMw: 0 });
    }
    return summary;
  }

  private tripping(worstFirstViolations: LimitViolation[]): number[] {
    const { trip, spareOverloaded } = this.settings;
    const isSpared = (one: LimitViolation) =>
      spareOverloaded && !isNewOrWorse({ ...one, base: this.overloads.get(one.slot) ?? NaN });
    return worstFirstViolations
      .filter((one) => one.kind === 'overload' && !isSpared(one))
      .slice(0, trip === 'worst' ? 1 : undefined)
      .map(({ slot }) => slot);
  }
}
