// The order in which one island's line outages are solved. Lines are places in its network.
import { doubles, integers } from '../../../graph/arrays/slab.js';
import { DcModel } from '../../../powerflow/dc.js';
import { Ratings } from '../../../powerflow/ratings.js';
import type { Solution } from '../../../powerflow/solve-island.js';

/**
 * Work is taken from these in turn. A change to the island starts all but the last again, so
 * `oldest` is what carries the study round every line during a storm.
 */
const CYCLE = ['recheck', 'estimate', 'severe', 'recheck', 'estimate', 'severe', 'oldest'] as const;
/** These cost about as much as two outages in AC. An island with no more lines is not estimated. */
const ESTIMATES_PER_TURN = 16;
/** A line whose loading rises by less is not affected. */
const NOTICEABLE = 0.01;

export class ContingencyQueue {
  /** Each queue has its next line last. */
  private readonly queues: Record<(typeof CYCLE)[number], number[]>;
  private readonly taken: Int32Array;
  private ratings: Ratings | undefined;
  private dc: { model: DcModel; factors: Float64Array[]; severity: Float64Array } | undefined;

  constructor(
    private readonly solution: Solution,
    private readonly overloadLoading: number,
    /** By line slot: how pressing it is to check its last result, or 0; and when that was found. */
    urgency: (slot: number) => number,
    checkedAt: (slot: number) => number,
  ) {
    const { flows, network } = solution;
    const all = Array.from(network.lines.keys());
    const urgent = all.map((line) => urgency(network.lines[line]));
    const age = all.map((line) => checkedAt(network.lines[line]));
    const byFlow = all.sort((a, b) => Math.abs(flows[4 * a]) - Math.abs(flows[4 * b]));
    const small = all.length <= ESTIMATES_PER_TURN / 2;
    this.taken = integers(all.length);
    this.queues = {
      recheck: byFlow.filter((line) => urgent[line] > 0).sort((a, b) => urgent[a] - urgent[b]),
      oldest: byFlow.toSorted((a, b) => age[b] - age[a]),
      estimate: small ? [] : byFlow,
      severe: small ? byFlow : [],
    };
  }

  /** Does the work of one turn. Returns a line to solve in AC, if the turn yields one. */
  take(turn: number): number | undefined {
    const name = CYCLE[turn % CYCLE.length];
    const queue = this.queues[name];
    if (name === 'estimate') {
      if (queue.length > 0) this.estimate(queue.splice(-ESTIMATES_PER_TURN));
      return undefined;
    }
    let line = queue.pop();
    while (line !== undefined && this.taken[line]) line = queue.pop();
    if (line !== undefined) this.taken[line] = 1;
    return line;
  }

  /** Outages that seem to overload a line queue at once; the rest, when all have been estimated. */
  private estimate(lines: number[]): void {
    const { queues, solution } = this;
    const count = this.taken.length;
    const { model, factors, severity } = (this.dc ??= {
      model: new DcModel(solution.network),
      factors: [doubles(count), doubles(count)],
      severity: doubles(count),
    });
    for (let first = 0; first < lines.length; first += 2) {
      const pair = lines.slice(first, first + 2);
      model.outageFactors(pair, factors).forEach((known, half) => {
        if (known) severity[pair[half]] = this.worstLoading(pair[half], factors[half]);
      });
    }
    if (queues.estimate.length === 0) queues.severe = [...queues.oldest];
    else queues.severe.push(...lines.filter((line) => severity[line] > this.overloadLoading));
    queues.severe.sort((a, b) => severity[a] - severity[b]);
  }

  /** Moves the active flow by the factors, and leaves the reactive flow as it is. */
  private worstLoading(lost: number, factors: Float64Array): number {
    const { flows, network } = this.solution;
    const ratings = (this.ratings ??= new Ratings(network));
    let worst = 0;
    for (let line = 0; line < factors.length; line++) {
      const rating = ratings.lowest(line);
      const before = flows[4 * line];
      const after = before + factors[line] * flows[4 * lost];
      if (!(Math.abs(after) - Math.abs(before) > NOTICEABLE * rating)) continue;
      worst = Math.max(worst, Math.hypot(after, flows[4 * line + 1]) / rating);
    }
    return worst;
  }
}
