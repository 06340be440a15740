import { NONE } from '../../graph/arrays/lists.js';
import type { IslandFlow } from '../../powerflow/solve-island.js';
import type { Supply } from '../../powerflow/supply.js';
import {
  LimitChecker,
  type Bounds,
  type LimitCheck,
  type LimitViolation,
} from '../../powerflow/violations.js';

export interface SolvedCheck extends LimitCheck {
  slackExcessMw: number;
}

/** The state of a number of islands, taken together. */
export class FlowSummary implements SolvedCheck {
  islands = 0;
  diverged = 0;
  servedMw = 0;
  unservedMw = 0;
  shortfallMw = 0;
  slackExcessMw = 0;
  maxLoading = -Infinity;
  minVm = Infinity;
  violations: LimitViolation[] = [];

  addIsland(island: IslandFlow, bounds: Bounds): this {
    const { solution } = island;
    this.addSupply(island);
    if (island.status === 'diverged') this.diverged++;
    if (solution === undefined) return this;
    const check = new LimitChecker(solution.network, bounds).check(solution.flows, solution.vm);
    return this.addCheck({ ...check, slackExcessMw: solution.slackExcessMw });
  }

  addSupply({ reference, loadMw, shortfallMw }: Supply): this {
    this.islands++;
    if (reference === NONE) this.unservedMw += loadMw;
    else this.servedMw += loadMw;
    this.shortfallMw += shortfallMw;
    return this;
  }

  addCheck({ maxLoading, minVm, violations, slackExcessMw }: SolvedCheck): this {
    this.maxLoading = Math.max(this.maxLoading, maxLoading);
    this.minVm = Math.min(this.minVm, minVm);
    this.slackExcessMw += slackExcessMw;
    for (const violation of violations) this.violations.push(violation);
    return this;
  }
}
