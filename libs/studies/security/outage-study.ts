// What further outages would do to one island.
import { NONE } from '../../graph/arrays/lists.js';
import type { DcLink, Grid } from '../../grid/grid.js';
import type { IslandSearch } from '../../grid/island-search.js';
import { carries, carryingLinks, endsOf } from '../../powerflow/dc-links.js';
import { placeOf } from '../../powerflow/network.js';
import { slackOf } from '../../powerflow/requests.js';
import { solveIsland, type IslandFlow, type SolveOptions } from '../../powerflow/solve-island.js';
import { supplyOf, type Supply } from '../../powerflow/supply.js';
import type { Bounds } from '../../powerflow/violations.js';
import { BaseCase, type BatchSolver, type Loss } from './base-case.js';
import { FlowSummary, type SolvedCheck } from './flow-summary.js';
import { without, type Outage } from './outage.js';

export { FlowSummary, type Outage };

/** An island's largest piece after an outage, which its base case's network can show. */
interface Remainder extends Loss {
  supply: Supply;
  /** Whether its loads or DC links have changed. */
  fixed: boolean;
}

export class OutageStudy {
  readonly baseCase: BaseCase | undefined;
  private readonly batch: BatchSolver | undefined = undefined;
  /** Those of the pieces after an outage. */
  readonly options: SolveOptions;
  /** The DC links that carry power to or from it. */
  private readonly links: DcLink[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly search: IslandSearch,
    private readonly base: IslandFlow,
    private readonly bounds: Bounds,
  ) {
    const { solution, options, localControl } = base;
    this.baseCase = solution?.newton && new BaseCase(solution, options, bounds);
    const remoteControl = localControl ? false : options.remoteControl;
    this.options = { ...options, remoteControl, guess: this.baseCase, keepControl: !!solution };
    if (solution === undefined) return;
    const isInside = (bus: number) => placeOf(solution.network.buses, bus) !== NONE;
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

  /** As `run` for each. What the batch solver declines is solved alone. */
  runMany(outages: Outage[]): FlowSummary[] {
    const { grid, batch, base } = this;
    if (batch === undefined) return outages.map((outage) => this.run(outage));
    const pending = outages.map((outage) => {
      const opened = this.openedBy(outage);
      const summary = new FlowSummary();
      const remainder = without(grid, outage, () => this.separate(outage, opened, summary));
      return { outage, summary, remainder, check: undefined as SolvedCheck | undefined };
    });
    const offered = pending.filter(
      ({ remainder }) => remainder?.supply.reference === base.reference && !remainder.fixed,
    );
    const checks = batch.solve(offered.map(({ remainder }) => remainder!));
    offered.forEach((one, k) => (one.check = checks[k]));
    return pending.map(({ outage, summary, remainder, check }) => {
      if (check) summary.addSupply(remainder!.supply).addCheck(check);
      else if (remainder) without(grid, outage, () => this.solveRemainder(remainder, summary));
      return this.compared(summary);
    });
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
    const rest = this.busesBut(gone);
    if (rest.length === 0) return undefined;
    const fixed = loads.length > 0 || this.links.some((link) => !carries(grid, link));
    const same = gone.length + generators.length === 0 && !fixed && this.baseCase;
    const supply = same ? base : supplyOf(grid, rest, slackOf(grid, options));
    const lines = [...new Set([...opened, ...outage.lines])];
    const remainder = { opened: lines, gone, generators, supply, fixed };
    if (supply.reference === NONE) summary.addSupply(supply);
    else if (!supply.starved && this.baseCase?.keepsNodes(remainder)) return remainder;
    else summary.addIsland(solveIsland(grid, rest, options), bounds);
    return undefined;
  }

  private solveRemainder(remainder: Remainder, summary: FlowSummary): void {
    const { supply, fixed, gone } = remainder;
    const check = this.baseCase!.solve(remainder, supply.reference, fixed);
    if (check) summary.addSupply(supply).addCheck(check);
    else {
      const options = { ...this.options, flatStart: true };
      summary.addIsland(solveIsland(this.grid, this.busesBut(gone), options), this.bounds);
    }
  }

  private busesBut(gone: number[]): number[] {
    const { buses } = this.base;
    const skipped = new Set(gone);
    return gone.length === 0 ? buses : buses.filter((bus) => !skipped.has(bus));
  }
}
