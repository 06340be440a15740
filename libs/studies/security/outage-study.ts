// What further outages would do to one island.
import { NONE } from '../../graph/arrays/lists.js';
import { doubles } from '../../graph/arrays/slab.js';
import type { Grid } from '../../grid/grid.js';
import { temporarily } from '../../grid/temporary-change.js';
import { acFlows, loadingOf, TieFlows } from '../../powerflow/flows.js';
import type { IslandSearch } from '../../grid/island-search.js';
import { placeOf } from '../../powerflow/network.js';
import {
  solveIsland,
  SUSPECT_VM,
  type Guess,
  type IslandFlow,
  type Solution,
} from '../../powerflow/solve-island.js';
import { supplyOf, type Supply } from '../../powerflow/supply.js';
import { Variant } from '../../powerflow/variant.js';
import {
  LimitChecker,
  type Bounds,
  type LimitViolation,
  type LimitCheck,
} from '../../powerflow/violations.js';

/** Slots of elements that are lost together. */
export interface Outage {
  lines: number[];
  buses: number[];
  generators: number[];
}

/** The state of a number of islands, taken together. */
export class FlowSummary implements LimitCheck {
  islands = 0;
  diverged = 0;
  unservedMw = 0;
  shortfallMw = 0;
  maxLoading = -Infinity;
  minVm = Infinity;
  violations: LimitViolation[] = [];

  addIsland(island: IslandFlow, bounds: Bounds): this {
    const { solution } = island;
    this.addSupply(island);
    if (island.status === 'diverged') this.diverged++;
    if (solution === undefined) return this;
    return this.addCheck(
      new LimitChecker(solution.network, bounds).check(solution.flows, solution.vm),
    );
  }

  addSupply({ reference, loadMw, shortfallMw }: Supply): this {
    this.islands++;
    if (reference === NONE) this.unservedMw += loadMw;
    this.shortfallMw += shortfallMw;
    return this;
  }

  addCheck({ maxLoading, minVm, violations }: LimitCheck): this {
    this.maxLoading = Math.max(this.maxLoading, maxLoading);
    this.minVm = Math.min(this.minVm, minVm);
    for (const violation of violations) this.violations.push(violation);
    return this;
  }
}

/** What solving in the base's own network needs. */
interface BaseCase {
  solution: Solution;
  variant: Variant;
  checker: LimitChecker;
  flows: Float64Array;
  ties?: TieFlows;
}

export class OutageStudy {
  private readonly baseCase: BaseCase | undefined;
  private readonly guess: Guess | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly search: IslandSearch,
    private readonly base: IslandFlow,
    private readonly bounds: Bounds,
  ) {
    const { solution } = base;
    if (solution?.newton === undefined) return;
    const { network } = solution;
    const variant = new Variant(solution.newton);
    this.baseCase = {
      solution,
      variant,
      checker: new LimitChecker(network, bounds),
      flows: doubles(solution.flows.length),
      ties: network.ties.length > 0 ? new TieFlows(network) : undefined,
    };
    this.guess = {
      vm: (bus) => variant.vm[network.nodeAt(bus)],
      va: (bus) => variant.va[network.nodeAt(bus)],
    };
  }

  /** The pieces of the island after an outage of elements that are in it and in service. */
  run(outage: Outage): FlowSummary {
    const opened = this.openedBy(outage);
    const summary = temporarily((change) => {
      for (const kind of ['lines', 'buses', 'generators'] as const) {
        for (const slot of outage[kind]) change.setInService(this.grid[kind], slot, false);
      }
      return this.solvePieces(outage, opened);
    });
    for (const violation of summary.violations) violation.base = this.valueBefore(violation);
    return summary;
  }

  private openedBy({ lines, buses }: Outage): number[] {
    if (buses.length === 0) return lines;
    const { terminals } = this.grid.lines;
    const opened = new Set(lines);
    for (const bus of buses) {
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        if (this.grid.conducts(terminals.line(t))) opened.add(terminals.line(t));
      }
    }
    return [...opened];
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

  private solvePieces(outage: Outage, opened: number[]): FlowSummary {
    const { grid, base, bounds, guess } = this;
    const summary = new FlowSummary();
    for (const bus of outage.buses) {
      summary.unservedMw += Math.max(0, grid.buses.number('loadMw', bus, 0));
    }
    const pieces = this.piecesCutOff(outage, opened);
    for (const buses of pieces) {
      const piece = solveIsland(grid, buses, { guess });
      // A side that falls short gives no figures, but those of the rest still hold.
      if (piece.starved) summary.addSupply(piece);
      else summary.addIsland(piece, bounds);
    }

    const gone = new Set([...outage.buses, ...pieces.flat()]);
    const rest = gone.size === 0 ? base.buses : base.buses.filter((bus) => !gone.has(bus));
    if (rest.length === 0) return summary;
    const supply = gone.size + outage.generators.length === 0 ? base : supplyOf(grid, rest);
    if (supply.reference === NONE) return summary.addSupply(supply);
    if (supply.starved || !this.keepsNodes(outage, opened, supply)) {
      return summary.addIsland(solveIsland(grid, rest, { guess }), bounds);
    }
    const check = this.solveInPlace(outage, opened, gone, supply.reference);
    if (check) return summary.addSupply(supply).addCheck(check);
    return summary.addIsland(solveIsland(grid, rest, { flatStart: true }), bounds);
  }

  /** Whether the base's network can show the outage. With ties, it shows only other lines' loss. */
  private keepsNodes(outage: Outage, opened: number[], supply: Supply): boolean {
    if (this.baseCase === undefined) return false;
    if (this.baseCase.ties === undefined) return true;
    const { lines, nodeOfEnd } = this.baseCase.solution.network;
    const joinsTwoNodes = (line: number) => nodeOfEnd[2 * line] !== nodeOfEnd[2 * line + 1];
    return (
      outage.buses.length + outage.generators.length === 0 &&
      supply.reference === this.base.reference &&
      opened.every((slot) => joinsTwoNodes(placeOf(lines, slot)))
    );
  }

  private solveInPlace(outage: Outage, opened: number[], gone: Set<number>, reference: number) {
    const { solution, variant, checker, flows, ties } = this.baseCase!;
    const newton = solution.newton!;
    try {
      for (const line of opened) variant.openLine(line);
      for (const bus of gone) variant.dropBus(bus);
      const reread = outage.generators.map((unit) => this.grid.generators.bus(unit));
      if (reference !== this.base.reference) reread.push(reference, this.base.reference);
      for (const bus of reread) variant.rereadBus(bus, bus === reference);
      if (!variant.converge()) return undefined;
      acFlows(solution.network, newton.voltage, flows);
      if (ties) ties.addTo(flows, solution.dispatch.outputs(newton), newton.vm);
      const check = checker.check(flows, newton.vm);
      return check.minVm >= SUSPECT_VM ? check : undefined;
    } finally {
      variant.undo();
    }
  }

  private valueBefore({ kind, slot }: LimitViolation): number {
    if (this.baseCase === undefined) return NaN;
    const { network, flows, vm } = this.baseCase.solution;
    return kind === 'overload'
      ? loadingOf(network, flows, placeOf(network.lines, slot))
      : vm[network.nodeAt(slot)];
  }
}
