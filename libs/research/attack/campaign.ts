// The stages of an attack, which run the same way with threads and without.
import { degree } from '../../graph/arrays/adjacency.js';
import { Cascade, type CascadeWatcher, type Removals } from '../../graph/removal/cascade.js';
import { scoreAll, type Scoring } from '../../graph/removal/pieces.js';
import { squaredSizesAfter } from '../../graph/removal/removal-curve.js';
import { orderByScore } from '../../graph/removal/score-order.js';
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkChoice, checkNumber, checkWhole } from '../../grid/options.js';
import { NORMALLY_IN_SERVICE } from '../../grid/table.js';
import { busGraph, type BusGraph } from '../../grid/bus-graph.js';
import { LARGEST_SEED } from '../../graph/random/random.js';
import { digest, follow, lossGauge, randomOrder, summarise } from './losses.js';
import type { RunDigest, Target } from './losses.js';
import type { AttackOptions, AttackResult } from './schemas.js';
import { DEFAULT_TOP, strategies } from './strategies.js';
import { busBranch, viewOf } from '../../topology/bus-branch/bus-branch.js';

export interface AttackProgress {
  removed: number;
  buses: number;
  loss: number;
}

/** A result, and all the steps of which it lists the first. */
export interface WholeAttack {
  result: AttackResult;
  /** The slots of the electrical buses, in order of removal. */
  slots: Int32Array;
  /** Entry k is the loss after k removals. */
  losses: Float64Array;
}

export class Campaign implements Target {
  readonly graph: BusGraph;
  readonly normal: Target['normal'];
  /** The electrical buses, to which all slots refer. */
  private readonly grid: Grid;

  constructor(
    given: Grid,
    readonly options: AttackOptions,
  ) {
    check(options);
    const grid = (this.grid = busBranch(given).grid);
    this.graph = busGraph(grid);
    const { source } = viewOf(grid);
    if (![source.buses, source.lines, source.switches].some((table) => table.hasAbnormal())) return;
    const normal = busGraph(busBranch(source, NORMALLY_IN_SERVICE).grid, NORMALLY_IN_SERVICE);
    this.normal = { squares: squaredSizesAfter(normal, new Int32Array(0))[0], buses: normal.count };
  }

  /** The order of removal. `known` holds the cascades of components that were run elsewhere. */
  *plan(known: Removals[] = [], onProgress?: (now: AttackProgress) => void): Scoring<Int32Array> {
    const { graph } = this;
    switch (this.options.strategy) {
      case 'random':
        return randomOrder(this, 0);
      case 'degree':
        return orderByScore(new Float64Array(graph.count).map((_, v) => degree(graph, v)));
      case 'betweenness':
        return orderByScore(yield* scoreAll(graph));
      case 'cascading': {
        const cascade = new Cascade(graph);
        for (const removals of known) cascade.adopt(removals);
        return yield* cascade.run(this.watcher(onProgress));
      }
    }
  }

  conclude(planned: Int32Array, laterRuns: RunDigest[]): WholeAttack {
    const { graph, grid, options } = this;
    const run = follow(this, planned);
    const { losses } = run;
    const slots = new Int32Array(run.order.length);
    for (let k = 0; k < slots.length; k++) slots[k] = graph.slots[run.order[k]];
    const result = {
      strategy: options.strategy,
      buses: graph.count,
      removed: slots.length,
      initialLoss: losses[0],
      steps: Array.from({ length: Math.min(slots.length, options.top ?? DEFAULT_TOP) }, (_, k) => ({
        bus: grid.buses.id(slots[k]),
        loss: losses[k + 1],
      })),
      ...summarise(graph.count, [digest(graph.count, run), ...laterRuns]),
    };
    return { result, slots, losses };
  }

  private watcher(onProgress?: (now: AttackProgress) => void): CascadeWatcher {
    const { stopAfter = Infinity, stopAtLoss = Infinity } = this.options;
    let lossAt: ReturnType<typeof lossGauge> | undefined;
    return (removed, squares) => {
      lossAt ??= lossGauge(this, squares);
      const loss = lossAt(removed, squares);
      onProgress?.({ removed, buses: this.graph.count, loss });
      return removed >= stopAfter || loss >= stopAtLoss ? 'stop' : undefined;
    };
  }
}

function check(options: AttackOptions): void {
  checkChoice('strategy', options?.strategy, strategies);
  checkWhole('seed', options.seed, 0, LARGEST_SEED);
  checkWhole('runs', options.runs, 1, limits.attackRuns);
  checkWhole('top', options.top, 0);
  checkChoice('countSelf', options.countSelf ?? false, [true, false]);
  checkWhole('stopAfter', options.stopAfter, 1);
  checkNumber('stopAtLoss', options.stopAtLoss, 0, 1);
  if ((options.runs ?? 1) > 1 && options.strategy !== 'random') {
    throw new InputError(`only the random strategy takes runs; ${options.strategy} has one order`);
  }
}
