// AC security analysis of a whole grid: the base case, then each contingency from it.
import type { Grid } from '../../grid/grid.js';
import { casesOf, type Case } from './contingency-list.js';
import { IslandSearch } from '../../grid/island-search.js';
import { OutageStudy, FlowSummary, type Outage } from './outage-study.js';
import { loadOutMw } from '../../powerflow/power-flow.js';
import { requireElectricalData } from '../../powerflow/requests.js';
import type { ContingencyResult, Security, SecurityOptions } from '../../powerflow/schemas.js';
import { solveIsland } from '../../powerflow/solve-island.js';
import { isNewOrWorse, RATED, toViolation, worstFirst } from '../../powerflow/violations.js';

export type Progress = (done: number, total: number) => void;

/** Islands whose factors are kept at once, apart from the large ones, which always are. */
const KEPT_STUDIES = 64;
const LARGE_BUSES = 200;
const PROGRESS_STEPS = 100;

const finite = (value: number) => (Number.isFinite(value) ? value : null);

function stateOf({ diverged, islands, unservedMw, shortfallMw, maxLoading, minVm }: FlowSummary) {
  return {
    status: diverged > 0 ? ('diverged' as const) : ('converged' as const),
    islands,
    unservedMw,
    shortfallMw,
    maxLoading: diverged > 0 ? null : finite(maxLoading),
    minVm: diverged > 0 ? null : finite(minVm),
  };
}

interface BaseIsland {
  buses: number[];
  summary: FlowSummary;
}

export class SecurityAnalysis {
  readonly base: Security['base'];
  private readonly total = new FlowSummary();
  private readonly search: IslandSearch;
  private readonly islandOfBus: BaseIsland[];
  /** The solved islands, worst first, to find the worst that a contingency leaves alone. */
  private readonly byLoading: BaseIsland[];
  private readonly byVm: BaseIsland[];
  private readonly largeStudies = new Map<BaseIsland, OutageStudy>();
  private readonly smallStudies = new Map<BaseIsland, OutageStudy>();

  constructor(private readonly grid: Grid) {
    const { total } = this;
    const solved: BaseIsland[] = [];
    this.search = new IslandSearch(grid);
    this.islandOfBus = new Array<BaseIsland>(grid.buses.ids.length);
    total.unservedMw = loadOutMw(grid);
    for (const buses of this.search.around(grid.buses.inOrder())) {
      const flow = solveIsland(grid, buses);
      const island = { buses, summary: new FlowSummary().addIsland(flow, RATED) };
      for (const bus of buses) this.islandOfBus[bus] = island;
      total.addSupply(flow).addCheck(island.summary).diverged += island.summary.diverged;
      if (flow.solution) solved.push(island);
      if (buses.length < LARGE_BUSES) continue;
      this.largeStudies.set(island, new OutageStudy(grid, this.search, flow, RATED));
    }
    this.byLoading = solved.toSorted((a, b) => b.summary.maxLoading - a.summary.maxLoading);
    this.byVm = solved.toSorted((a, b) => a.summary.minVm - b.summary.minVm);
    const violations = total.violations
      .sort(worstFirst)
      .map((violation) => toViolation(grid, violation));
    this.base = { ...stateOf(total), violations };
  }

  run(contingency: Case): ContingencyResult {
    const { total, grid } = this;
    const parts = this.split(contingency);
    const after = new FlowSummary();
    const change = { islands: 0, unservedMw: 0, shortfallMw: 0 };
    for (const [island, outage] of parts) {
      const pieces = this.studyOf(island).run(outage);
      after.addCheck(pieces).diverged += pieces.diverged;
      change.islands += pieces.islands - 1;
      change.unservedMw += pieces.unservedMw - island.summary.unservedMw;
      change.shortfallMw += pieces.shortfallMw - island.summary.shortfallMw;
    }
    for (const ranking of [this.byLoading, this.byVm]) {
      const untouched = ranking.find((island) => !parts.has(island));
      if (untouched) after.addCheck({ ...untouched.summary, violations: [] });
    }
    after.islands = total.islands + change.islands;
    after.unservedMw = toWatt(total.unservedMw + change.unservedMw);
    after.shortfallMw = toWatt(total.shortfallMw + change.shortfallMw);
    const violations = after.violations
      .filter((violation) => isNewOrWorse(violation))
      .sort(worstFirst)
      .map((violation) => ({ ...toViolation(grid, violation), base: finite(violation.base) }));
    return {
      ...contingency.label,
      ...stateOf(after),
      lostMw: toWatt(change.unservedMw),
      violations,
    };
  }

  private split(contingency: Outage): Map<BaseIsland, Outage> {
    const parts = new Map<BaseIsland, Outage>();
    for (const kind of ['lines', 'buses', 'generators'] as const) {
      for (const slot of contingency[kind]) {
        const island = this.islandOfBus[kind === 'buses' ? slot : this.grid[kind].bus(slot)];
        if (!parts.has(island)) parts.set(island, { lines: [], buses: [], generators: [] });
        parts.get(island)![kind].push(slot);
      }
    }
    return parts;
  }

  private studyOf(island: BaseIsland): OutageStudy {
    const { grid, search, smallStudies } = this;
    let study = this.largeStudies.get(island) ?? smallStudies.get(island);
    if (study) return study;
    if (smallStudies.size === KEPT_STUDIES) smallStudies.clear();
    study = new OutageStudy(grid, search, solveIsland(grid, island.buses), RATED);
    smallStudies.set(island, study);
    return study;
  }
}

/** Differences of large sums leave dust, which would read as load lost. */
const toWatt = (mw: number) => Math.max(0, Math.round(1e6 * mw) / 1e6);

export function security(
  grid: Grid,
  options: SecurityOptions = {},
  onProgress?: Progress,
): Security {
  requireElectricalData(grid);
  const cases = casesOf(grid, options);
  const analysis = new SecurityAnalysis(grid);
  const stride = Math.ceil(cases.length / PROGRESS_STEPS);
  const contingencies = cases.map((contingency, index) => {
    const result = analysis.run(contingency);
    const done = index + 1;
    if (done % stride === 0 || done === cases.length) onProgress?.(done, cases.length);
    return result;
  });
  return { base: analysis.base, contingencies };
}
