// Brings every island of a grid into balance, by its generators and then by shedding.
import { NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { IslandSearch } from '../../grid/island-search.js';
import { limits } from '../../grid/limits.js';
import { carryingLinks } from '../../powerflow/dc-links.js';
import {
  solveIsland,
  type Guess,
  type Solution,
  type SolveOptions,
} from '../../powerflow/solve-island.js';
import { isForming, supplyOf, unitsAt } from '../../powerflow/supply.js';
import { busBranch, type BusBranch } from '../../topology/bus-branch/bus-branch.js';
import { curtail, shedLoad } from './injections.js';
import type { CascadeStage } from './schemas.js';

const TOLERANCE_MW = 1e-3;

export interface Balance {
  /** The electrical buses, whose slots the solutions use. */
  view: BusBranch;
  islands: number;
  solutions: Solution[];
  servedMw: number;
  shedMw: number;
  unsolved: CascadeStage['unsolved'];
}

const demandOf = (grid: Grid, nodes: number[]) =>
  nodes.reduce((mw, node) => mw + grid.demandMw(node), 0);

/** Changes the grid: load is shed, and an island without a solution loses its generators. */
export function rebalance(source: Grid, options: SolveOptions, byNode?: Guess): Balance {
  return new Rebalancer(source, options, byNode).run();
}

class Rebalancer {
  /** Made again after a change of power, which leaves its slots as they are. */
  private view: BusBranch;
  private readonly options: SolveOptions;
  private shedMw = 0;
  private readonly unsolved: Balance['unsolved'] = [];

  constructor(
    private readonly source: Grid,
    options: SolveOptions,
    byNode?: Guess,
  ) {
    this.view = busBranch(source);
    const nodeOf = (bus: number) => source.buses.find(this.view.grid.buses.id(bus));
    const guess = byNode && {
      vm: (bus: number) => byNode.vm(nodeOf(bus)),
      va: (bus: number) => byNode.va(nodeOf(bus)),
    };
    this.options = { ...options, guess };
  }

  run(): Balance {
    const { source, unsolved } = this;
    const { grid } = this.view;
    const links = carryingLinks(grid).length;
    const islands = [...new IslandSearch(grid).around(grid.buses.inOrder())];
    const solutions: Solution[] = [];
    let servedMw = 0;
    for (const buses of islands) {
      if (supplyOf(this.view.grid, buses).reference === NONE) continue;
      const nodes = buses.flatMap((bus) => this.view.nodesOf(bus));
      const solution = this.balance(buses, nodes);
      const loadMw = demandOf(source, nodes);
      if (solution) {
        solutions.push(solution);
        servedMw += loadMw;
        continue;
      }
      unsolved.push({ id: grid.buses.id(buses[0]), buses: buses.length, loadMw });
      for (const unit of nodes.flatMap((node) => unitsAt(source, node)))
        source.generators.setInService(unit, false);
      this.view = busBranch(source);
      // The islands at the far ends of its DC links must do without them.
      if (carryingLinks(this.view.grid).length < links) return this.run();
    }
    const { view, shedMw } = this;
    return { view, islands: islands.length, solutions, servedMw, shedMw, unsolved };
  }

  private balance(buses: number[], nodes: number[]): Solution | undefined {
    const { source, options } = this;
    const { shortfallMw } = supplyOf(this.view.grid, buses);
    if (shortfallMw > 0) this.shed(nodes, shortfallMw);
    else {
      const { solution, options: used } = solveIsland(this.view.grid, buses, options);
      if (solution && isWithinLimits(solution)) return solution;
      if (!solution && used.distributedSlack) return undefined;
    }
    let runBack = false;
    for (let round = 0; round < limits.rebalanceRounds; round++) {
      const { solution } = solveIsland(this.view.grid, buses, {
        ...options,
        distributedSlack: true,
      });
      if (solution === undefined || isWithinLimits(solution)) return solution;
      const { untakenMw } = solution.dispatch.slack;
      if (Math.abs(untakenMw) <= TOLERANCE_MW) return solution;
      if (untakenMw > 0) {
        if (this.shed(nodes, untakenMw) === 0) return undefined;
        continue;
      }
      if (!runBack) this.dropLowerLimits(nodes);
      else if (curtail(source, nodes, -untakenMw) === 0) return undefined;
      runBack = true;
      this.view = busBranch(source);
    }
    return undefined;
  }

  private shed(nodes: number[], wantedMw: number): number {
    const mw = shedLoad(this.source, nodes, wantedMw);
    this.shedMw += mw;
    this.view = busBranch(this.source);
    return mw;
  }

  private dropLowerLimits(nodes: number[]): void {
    const { source } = this;
    for (const unit of nodes.flatMap((node) => unitsAt(source, node))) {
      if (isForming(source, unit) && source.generators.number('minMw', unit) > 0)
        source.generators.setNumber('minMw', unit, 0);
    }
  }
}

/** An external grid takes any surplus. */
function isWithinLimits({ slackExcessMw, units, network }: Solution): boolean {
  const leastMw = (slot: number) => network.grid.generators.number('minMw', slot, 0) - TOLERANCE_MW;
  return (
    slackExcessMw === 0 &&
    units.every(
      ({ isSlack, isExternal, mw, slot }) => !isSlack || isExternal || mw >= leastMw(slot),
    )
  );
}
