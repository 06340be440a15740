// What further outages would do to one island.
import { NONE } from '../../graph/arrays/lists.js';
import type { DcLink, Grid } from '../../grid/grid.js';
import type { IslandSearch } from '../../grid/island-search.js';
import { carries, carryingLinks, endsOf } from '../../powerflow/dc-links.js';
import { placeOf } from '../../powerflow/network.js';
import { slackOf } from '../../powerflow/requests.js';
import { BatchSolver } from '../../powerflow/simd/batch-solver.js';
import type { ChargingLine, Loss } from '../../powerflow/simd/change.js';
import { solveIsland, type IslandFlow, type SolveOptions } from '../../powerflow/solve-island.js';
import { supplyOf, type Supply } from '../../powerflow/supply.js';
import type { Bounds } from '../../powerflow/violations.js';
import { BaseCase } from './base-case.js';
import { FlowSummary } from './flow-summary.js';
import { without, type Outage } from './outage.js';
import { RemainingSupply } from './batch/remaining-supply.js';

export { FlowSummary, type Outage };

/** An island's largest piece after an outage, which its base case's network can show. */
interface Remainder extends Loss {
  supply: Supply;
}

/** `charging` are those of its lines that stay closed at one end. */
export type BatchOutage = Outage & { charging?: ChargingLine[] };

/** How contingencies are solved, which does not change the violations that are found. */
export interface Method {
  /** Without the kernel. */
  scalar?: boolean;
  /**
   * Leaves a contingency as soon as it plainly breaks no limit. Its `maxLoading` and `minVm` are then
   * good to about 1e-3; one that has violations is still solved in full.
   */
  quick?: boolean;
  /** Also lists, as `within`, what comes this near to its limit. */
  margins?: Pick<Bounds, 'loadingMargin' | 'vmMargin'>;
}

/** How many contingencies each solver has taken. */
export type SolverCounts = Record<'kernel' | 'scalar', number>;

/** A smaller island is done before the kernel would be set up. */
const LEAST_KERNEL_NODES = 30;

export class OutageStudy {
  readonly baseCase: BaseCase | undefined;
  /** Those of the pieces after an outage. */
  readonly options: SolveOptions;
  /** The DC links that carry power to or from it. */
  private readonly links: DcLink[] = [];
  private kernel: { solver: BatchSolver | undefined } | undefined;
  private readonly remaining: RemainingSupply | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly search: IslandSearch,
    private readonly base: IslandFlow,
    private readonly bounds: Bounds,
    private readonly method: Method = {},
    private readonly counts: SolverCounts = { kernel: 0, scalar: 0 },
  ) {
    const { solution, options, localControl } = base;
    this.baseCase = solution?.newton && new BaseCase(solution, options, bounds);
    const remoteControl = localControl ? false : options.remoteControl;
    this.options = { ...options, remoteControl, guess: this.baseCase, keepControl: !!solution };
    if (solution === undefined) return;
    this.remaining = new RemainingSupply(grid, base);
    const isInside = (bus: number) => this.isInside(bus);
    this.links = carryingLinks(grid).filter((link) => endsOf(grid, link).some(isInside));
  }

  /** The pieces of the island after its part of an outage. The rest can bear on its DC links. */
  run(outage: Outage, whole = outage): FlowSummary {
    const opened = this.openedBy(outage);
    const summary = new FlowSummary();
    without(this.grid, whole, () => {
      const remainder = this.separate(outage, opened, summary);
      if (remainder) this.solveRemainder(remainder, summary);
    });
    return this.compared(summary);
  }

  /**
   * As `run` for each, in the kernel. What that declines is solved alone, unless it leaves lines
   * charging, which only the kernel can show in the base case's network: then it gives undefined.
   */
  runMany(outages: BatchOutage[]): (FlowSummary | undefined)[] {
    const { grid, base, batch, counts } = this;
    const pending = outages.map((outage) => {
      const opened = this.openedBy(outage);
      const summary = new FlowSummary();
      return without(grid, outage, () => {
        const remainder = this.separate(outage, opened, summary);
        const keepsReference = remainder?.supply.reference === base.reference;
        const change = keepsReference ? batch?.read(remainder, outage.charging) : undefined;
        return { outage, summary, remainder, change };
      });
    });
    const checks = batch?.solve(pending.flatMap(({ change }) => change ?? [])) ?? [];
    let next = 0;
    return pending.map(({ outage, summary, remainder, change }) => {
      const check = change && checks[next++];
      if (!check && outage.charging?.length) return undefined;
      counts[check ? 'kernel' : 'scalar']++;
      if (check) summary.addSupply(remainder!.supply).addCheck(check);
      else if (remainder) without(grid, outage, () => this.solveRemainder(remainder, summary));
      return this.compared(summary);
    });
  }

  /** Made when first needed. */
  private get batch(): BatchSolver | undefined {
    const { baseCase, method } = this;
    if (baseCase && !method.scalar && baseCase.solution.network.size >= LEAST_KERNEL_NODES) {
      const { solution, options, checker } = baseCase;
      const baseValue = method.quick ? baseCase.valueOf.bind(baseCase) : undefined;
      this.kernel ??= { solver: BatchSolver.create(solution, options, checker, baseValue) };
    }
    return this.kernel?.solver;
  }

  private compared(summary: FlowSummary): FlowSummary {
    for (const violation of summary.violations)
      violation.base = this.baseCase?.valueOf(violation) ?? NaN;
    return summary;
  }

  /** The lines that conduct now, and would not. */
  private openedBy({ lines, buses }: Outage): number[] {
    const { grid } = this;
    const all =
      buses.length === 0
        ? lines
        : [...new Set([...lines, ...buses.flatMap((bus) => grid.lines.at(bus))])];
    return all.filter((line) => grid.conducts(line));
  }

  /** Every piece but the largest. */
  private piecesCutOff(outage: Outage, opened: number[]): number[][] {
    const { lines } = this.grid;
    const ends = opened.flatMap((line) => [lines.bus(line, 0), lines.bus(line, 1)]);
    if (opened.length === 1 && outage.buses.length === 0) {
      const side = this.search.smallerSide(ends[0], ends[1]);
      return side ? [side] : [];
    }
    return [...this.search.around(ends)].sort((a, b) => b.length - a.length).slice(1);
  }

  /** Adds to `summary` all but the piece that it returns. */
  private separate(outage: Outage, opened: number[], summary: FlowSummary): Remainder | undefined {
    const { grid, base, bounds, options } = this;
    const { loads = [], generators } = outage;
    for (const bus of outage.buses) summary.unservedMw += grid.demandMw(bus);
    for (const load of loads) summary.unservedMw += Math.max(0, grid.loads.number('mw', load, 0));
    const pieces = this.piecesCutOff(outage, opened);
    for (const buses of pieces) {
      const piece = solveIsland(grid, buses, options);
      // A side that falls short gives no figures, but those of the rest still hold.
      if (piece.starved) summary.addSupply(piece);
      else summary.addIsland(piece, bounds);
    }

    const gone = [...outage.buses, ...pieces.flat()];
    if (gone.length === base.buses.length) return undefined;
    const ended = this.links.filter((link) => !carries(grid, link));
    const reloaded = [
      ...loads.map((load) => grid.loads.bus(load)),
      ...ended.flatMap((link) => endsOf(grid, link)).filter((bus) => this.isInside(bus)),
    ];
    const lines = [...new Set([...opened, ...outage.lines])];
    const loss = { opened: lines, gone, generators, reloaded };
    const supply =
      this.remaining?.after(loss) ?? supplyOf(grid, this.busesBut(gone), slackOf(grid, options));
    const remainder = { ...loss, supply };
    if (supply.reference === NONE) summary.addSupply(supply);
    else if (!supply.starved && this.baseCase?.keepsNodes(remainder)) return remainder;
    else summary.addIsland(solveIsland(grid, this.busesBut(gone), options), bounds);
    return undefined;
  }

  private solveRemainder(remainder: Remainder, summary: FlowSummary): void {
    const { supply, gone } = remainder;
    const check = this.baseCase!.solve(remainder, supply.reference);
    // Where the path may decide between solutions, that of a power flow of this state stands.
    const options = { ...this.options, flatStart: !check, unlikely: !check };
    const afresh = check?.isFirm ? undefined : solveIsland(this.grid, this.busesBut(gone), options);
    if (check && !afresh?.solution) summary.addSupply(supply).addCheck(check);
    else summary.addIsland(afresh!, this.bounds);
  }

  private isInside(bus: number): boolean {
    return placeOf(this.base.solution!.network.buses, bus) !== NONE;
  }

  private busesBut(gone: number[]): number[] {
    const { buses } = this.base;
    const skipped = new Set(gone);
    return gone.length === 0 ? buses : buses.filter((bus) => !skipped.has(bus));
  }
}
