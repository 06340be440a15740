// One state of a grid, solved, and any number of its contingencies.
import { NONE } from '../../graph/arrays/lists.js';
import type { DcLink, Grid } from '../../grid/grid.js';
import { IslandSearch } from '../../grid/island-search.js';
import { closedSideOf } from '../../powerflow/branch.js';
import { carries, carryingLinks, endsOf } from '../../powerflow/dc-links.js';
import { disconnectedMw } from '../../powerflow/power-flow.js';
import type { ContingencyResult, Security } from '../../powerflow/schemas.js';
import { solveIsland, type IslandFlow, type SolveOptions } from '../../powerflow/solve-island.js';
import { toWatt } from '../../powerflow/supply.js';
import {
  excessOf,
  isNewOrWorse,
  ROUNDING,
  toViolation,
  worstFirst,
  type Bounds,
} from '../../powerflow/violations.js';
import { busBranch, type BusBranch } from '../../topology/bus-branch/bus-branch.js';
import { FaultCases } from '../faults/fault-cases.js';
import type { Case } from './contingency-list.js';
import { FlowSummary } from './flow-summary.js';
import { OutageStudy, type BatchOutage, type Method, type SolverCounts } from './outage-study.js';
import { without, type Outage } from './outage.js';
import { boundsOf, flowOptionsOf, type SecuritySettings } from './settings.js';
import { solveSwitched } from './switched-state.js';

/** Islands whose factors are kept at once, apart from the large ones, which always are. */
const KEPT_STUDIES = 64;
const LARGE_BUSES = 200;

const finite = (value: number) => (Number.isFinite(value) ? value : null);

function stateOf(summary: FlowSummary) {
  const { diverged, islands, unservedMw, shortfallMw, maxLoading, minVm } = summary;
  const slackExcessMw = diverged > 0 ? 0 : toWatt(summary.slackExcessMw);
  return {
    status: diverged > 0 ? ('diverged' as const) : ('converged' as const),
    islands,
    unservedMw,
    shortfallMw,
    ...(slackExcessMw > 0 && { slackExcessMw }),
    maxLoading: diverged > 0 ? null : finite(maxLoading),
    minVm: diverged > 0 ? null : finite(minVm),
  };
}

interface BaseIsland {
  buses: number[];
  /** By the ratings that hold after a contingency. */
  summary: FlowSummary;
}

export class SecurityAnalysis {
  readonly base: Security['base'];
  readonly counts: SolverCounts = { kernel: 0, scalar: 0 };
  readonly view: BusBranch;
  /** The energised islands that have no power flow. */
  readonly unsolved: IslandFlow[] = [];
  private readonly grid: Grid;
  private readonly options: SolveOptions;
  private readonly bounds: Bounds;
  private readonly total = new FlowSummary();
  private readonly search: IslandSearch;
  private readonly links: DcLink[];
  private readonly islandOfBus: BaseIsland[];
  /** The solved islands, worst first, to find the worst that a contingency leaves alone. */
  private readonly byLoading: BaseIsland[];
  private readonly byVm: BaseIsland[];
  private readonly largeStudies = new Map<BaseIsland, OutageStudy>();
  private readonly smallStudies = new Map<BaseIsland, OutageStudy>();
  private faults: FaultCases | undefined;

  constructor(
    source: Grid,
    settings: SecuritySettings = {},
    private readonly method: Method = {},
  ) {
    const { total } = this;
    const grid = (this.grid = (this.view = busBranch(source)).grid);
    const bounds = (this.bounds = { ...boundsOf(settings), ...method.margins });
    const solved: BaseIsland[] = [];
    let localControl = false;
    this.options = flowOptionsOf(settings);
    this.search = new IslandSearch(grid);
    this.links = carryingLinks(grid);
    this.islandOfBus = new Array<BaseIsland>(grid.buses.ids.length);
    total.unservedMw = disconnectedMw(this.view);
    for (const buses of this.search.around(grid.buses.inOrder())) {
      const flow = solveIsland(grid, buses, this.options);
      const island = { buses, summary: new FlowSummary().addIsland(flow, bounds) };
      for (const bus of buses) this.islandOfBus[bus] = island;
      total.addIsland(flow, { ...bounds, rating: 'permanent' });
      localControl ||= flow.localControl;
      if (flow.solution) solved.push(island);
      if (flow.status === 'diverged') this.unsolved.push(flow);
      if (buses.length < LARGE_BUSES) continue;
      this.largeStudies.set(
        island,
        new OutageStudy(grid, this.search, flow, bounds, method, this.counts),
      );
    }
    this.byLoading = solved.toSorted((a, b) => b.summary.maxLoading - a.summary.maxLoading);
    this.byVm = solved.toSorted((a, b) => a.summary.minVm - b.summary.minVm);
    const violations = total.violations
      .sort(worstFirst)
      .map((violation) => toViolation(grid, violation));
    this.base = { ...stateOf(total), ...(localControl && { localControl }), violations };
  }

  run(contingency: Case): ContingencyResult {
    return this.runAll([contingency])[0];
  }

  /** Those that touch one island go to its study together. */
  runAll(cases: Case[]): ContingencyResult[] {
    const results = new Array<ContingencyResult>(cases.length);
    const groups = new Map<BaseIsland, { index: number; outage: BatchOutage }[]>();
    cases.forEach((one, index) => {
      const outage = this.inView(one);
      const parts = outage ? [...this.split(outage)] : [];
      if (outage && parts.length === 1) {
        const [[island]] = parts;
        if (!groups.get(island)?.push({ index, outage })) groups.set(island, [{ index, outage }]);
      } else if (!outage || one.fault) results[index] = this.runSwitched(one);
      else {
        const pieces = parts.map(([island, part]) => this.studyOf(island).run(part, one));
        results[index] = this.combine(
          one,
          parts.map(([island]) => island),
          pieces,
        );
      }
    });
    for (const [island, group] of groups) {
      const summaries = this.studyOf(island).runMany(group.map(({ outage }) => outage));
      group.forEach(({ index }, k) => {
        const [one, summary] = [cases[index], summaries[k]];
        results[index] = summary ? this.combine(one, [island], [summary]) : this.runSwitched(one);
      });
    }
    return results;
  }

  /** Undefined if it changes the electrical buses, other than by taking some out whole. */
  private inView(one: Case): BatchOutage | undefined {
    const { grid, view, method } = this;
    if (one.fault) return method.scalar ? undefined : this.faultCases().busOutage(one.fault, grid);
    return one.switches?.length || (one.buses.length > 0 && grid !== view.source) ? undefined : one;
  }

  private faultCases(): FaultCases {
    return (this.faults ??= new FaultCases(this.view.source));
  }

  /** The whole grid, when `islands` have become `pieces`. */
  private combine(
    { label }: Case,
    islands: BaseIsland[],
    pieces: FlowSummary[],
  ): ContingencyResult {
    const { total } = this;
    const after = new FlowSummary();
    const change = (name: 'islands' | 'unservedMw' | 'shortfallMw' | 'slackExcessMw') =>
      islands.reduce((sum, { summary }, k) => sum + pieces[k][name] - summary[name], 0);
    for (const piece of pieces) after.addCheck(piece).diverged += piece.diverged;
    for (const ranking of [this.byLoading, this.byVm]) {
      const untouched = ranking.find((island) => !islands.includes(island));
      if (untouched) after.addCheck({ ...untouched.summary, violations: [] });
    }
    after.islands = total.islands + change('islands');
    after.shortfallMw = toWatt(total.shortfallMw + change('shortfallMw'));
    after.slackExcessMw = total.slackExcessMw + change('slackExcessMw');
    return this.describe(label, after, change('unservedMw'), this.grid);
  }

  private describe(
    label: Case['label'],
    after: FlowSummary,
    lostMw: number,
    grid: Grid,
  ): ContingencyResult {
    after.unservedMw = toWatt(this.total.unservedMw + lostMw);
    const violations = after.violations
      .filter((violation) => isNewOrWorse(violation))
      .sort(worstFirst)
      .map((violation) => ({
        ...toViolation(grid, violation),
        base: finite(violation.base),
        ...(excessOf(violation, violation.value) <= ROUNDING &&
          this.method.margins && { within: true }),
      }));
    return { ...label, ...stateOf(after), lostMw: toWatt(lostMw), violations };
  }

  /** A contingency that changes the electrical buses themselves. */
  private runSwitched(one: Case): ContingencyResult {
    const { view, options, bounds, total } = this;
    const { source } = view;
    this.counts.scalar++;
    const studyAt = (bus: number) => this.islandOfBus[bus] && this.studyOf(this.islandOfBus[bus]);
    const solve = (switched: Grid) => {
      const after = solveSwitched(switched, { view, options, bounds, studyAt });
      return this.describe(one.label, after, total.servedMw - after.servedMw, switched);
    };
    if (one.fault) return this.faultCases().during(one.fault, solve);
    return without(source, one, () => solve(busBranch(source).grid));
  }

  /** Its part in each island that it touches, if only by ending a DC link. */
  private split(contingency: Outage): Map<BaseIsland, Outage> {
    const { grid, links } = this;
    const parts = new Map<BaseIsland, Outage>();
    const partAt = (bus: number) => {
      const island = this.islandOfBus[bus];
      if (!parts.has(island))
        parts.set(island, { lines: [], buses: [], generators: [], loads: [] });
      return parts.get(island)!;
    };
    for (const bus of contingency.buses) partAt(bus).buses.push(bus);
    for (const kind of ['lines', 'generators', 'loads'] as const) {
      for (const slot of contingency[kind] ?? []) {
        const side = kind === 'lines' ? closedSideOf(grid, slot) : NONE;
        const bus = grid[kind].bus(slot, side === NONE ? 0 : side);
        if (this.islandOfBus[bus]) partAt(bus)[kind]!.push(slot);
      }
    }
    if (links.length === 0) return parts;
    const ended = without(grid, contingency, () => links.filter((link) => !carries(grid, link)));
    for (const link of ended) endsOf(grid, link).forEach(partAt);
    return parts;
  }

  private studyOf(island: BaseIsland): OutageStudy {
    const { grid, search, smallStudies, options, bounds } = this;
    let study = this.largeStudies.get(island) ?? smallStudies.get(island);
    if (study) return study;
    if (smallStudies.size === KEPT_STUDIES) smallStudies.clear();
    const flow = solveIsland(grid, island.buses, options);
    study = new OutageStudy(grid, search, flow, bounds, this.method, this.counts);
    smallStudies.set(island, study);
    return study;
  }
}
