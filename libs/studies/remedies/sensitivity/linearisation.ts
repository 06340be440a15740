// An island's AC equations about their solution. A vector has two numbers for each node: P and Q
// going in, and angle and relative change of magnitude coming out.
import { edgeOf, oppositeOf } from '../../../graph/arrays/ends.js';
import { NONE } from '../../../graph/arrays/lists.js';
import { ANGLE, placeOf, PQ, PV, type Network } from '../../../powerflow/network.js';
import type { Newton } from '../../../powerflow/newton.js';
import type { Ratings } from '../../../powerflow/ratings.js';
import type { Violation } from '../../../powerflow/schemas.js';
import type { Solution } from '../../../powerflow/solve-island.js';
import { violationSeverity } from '../../../powerflow/violations.js';
import { senseOf } from '../goal.js';
import { solveTransposed } from './inverse.js';

/** A limit that a search follows. Its excess is on the scale of a violation's severity. */
export interface Watch {
  /** The place of its line, or NONE; and the node of its bus, or NONE. */
  line: number;
  node: number;
  /** The excess is `scale` times the value less `bound`. */
  scale: number;
  bound: number;
  /** What it is at the solution. */
  excess: number;
  /** Of a line: the more loaded end, and the change of the excess with the P and Q there. */
  end: number;
  byFlow: [number, number];
  /** The change of the excess with each injection. In place of a Q that is free: with the set point. */
  byInjection: Float64Array;
}

export class Linearisation {
  readonly network: Network;
  readonly newton: Newton;

  /** The Jacobian must have been factored at the solution. */
  constructor(
    readonly solution: Solution,
    private readonly ratings: Ratings,
  ) {
    this.network = solution.network;
    this.newton = solution.newton!;
  }

  /** Whether an injection has an equation, which it has not where a generator takes it up. */
  isScheduled(at: number): boolean {
    const kind = this.network.kind[at >> 1];
    return at % 2 === 0 ? kind <= PV : kind === PQ || kind === ANGLE;
  }

  /** Of the near node, then of the far one. */
  placesOf(end: number): number[] {
    const { nodeOfEnd } = this.network;
    const [near, far] = [2 * nodeOfEnd[end], 2 * nodeOfEnd[oppositeOf(end)]];
    return [near, near + 1, far, far + 1];
  }

  /** The change of the P, and then of the Q, into a line's end with each of its `placesOf`. */
  flowSlopes(end: number): number[] {
    const { nodeOfEnd, endAdmittance } = this.network;
    const { flows, vm } = this.solution;
    const [near, far] = [nodeOfEnd[end], nodeOfEnd[oppositeOf(end)]];
    const ownP = vm[near] ** 2 * endAdmittance[4 * end];
    const ownQ = -(vm[near] ** 2) * endAdmittance[4 * end + 1];
    const [p, q] = [flows[2 * end] - ownP, flows[2 * end + 1] - ownQ];
    const [a, b] = [this.moves(near), this.moves(far)];
    return [-q, a * (2 * ownP + p), q, b * p, p, a * (2 * ownQ + q), -p, b * q];
  }

  /** The voltages' answer to some injections, given as pairs of a place and a power. */
  respond(injections: [number, number][]): Float64Array {
    const x = new Float64Array(2 * this.network.size);
    for (const [at, power] of injections) if (this.isScheduled(at)) x[at] += power;
    this.newton.lu.solve(x);
    return x;
  }

  /** The change of a watch's excess under those injections. */
  effect({ byInjection }: Watch, injections: [number, number][]): number {
    let sum = 0;
    for (const [at, power] of injections) if (this.isScheduled(at)) sum += byInjection[at] * power;
    return sum;
  }

  /** Undefined for a violation in another island. `bound` is the value that would do. */
  watch(violation: Violation, bound: number): Watch | undefined {
    const { grid, lines, buses, nodeOfBus, size } = this.network;
    const sense = senseOf(violation);
    const place =
      sense === 'overload'
        ? placeOf(lines, grid.lines.find(violation.line!))
        : placeOf(buses, grid.buses.find(violation.bus!));
    if (place === NONE) return undefined;
    const weight = violationSeverity({ ...violation, value: violation.limit + 1 });
    const watch: Watch = {
      line: sense === 'overload' ? place : NONE,
      node: sense === 'overload' ? NONE : nodeOfBus[place],
      scale: sense === 'low' ? -weight : weight,
      bound,
      excess: 0,
      end: NONE,
      byFlow: [0, 0],
      byInjection: new Float64Array(2 * size),
    };
    const { flows, vm } = this.solution;
    watch.excess = this.excessOf(watch, flows, vm);
    if (sense === 'overload') this.readLoading(watch);
    else
      watch.byInjection[2 * watch.node + 1] = watch.scale * vm[watch.node] * this.moves(watch.node);
    solveTransposed(this.newton.lu, watch.byInjection);
    return watch;
  }

  /** In any solution of the same network. */
  excessOf({ line, node, scale, bound }: Watch, flows: Float64Array, vm: Float64Array): number {
    return scale * ((line === NONE ? vm[node] : this.ratings.loading(flows, line, vm)) - bound);
  }

  /** 0 for a node that is held from afar, whose second unknown is not its magnitude. */
  private moves(node: number): number {
    return this.newton.remote?.heldVm[node] ? 0 : 1;
  }

  private readLoading(watch: Watch): void {
    const { flows, vm } = this.solution;
    const { mva, current } = this.ratings;
    const { nodeOfEnd } = this.network;
    const limitAt = (end: number) => Math.min(mva[end], current[end] * vm[nodeOfEnd[end]]);
    const loadingAt = (end: number) =>
      Math.hypot(flows[2 * end], flows[2 * end + 1]) / limitAt(end);
    const from = 2 * watch.line;
    const end = (watch.end =
      loadingAt(from) >= loadingAt(oppositeOf(from)) ? from : oppositeOf(from));
    const scale = 1 / (loadingAt(end) * limitAt(end) ** 2 || Infinity);
    const [byP, byQ] = (watch.byFlow = [scale * flows[2 * end], scale * flows[2 * end + 1]]);
    if (this.network.susceptance[edgeOf(end)] === 0) return;
    const [slopes, places] = [this.flowSlopes(end), this.placesOf(end)];
    places.forEach((at, k) => (watch.byInjection[at] += byP * slopes[k] + byQ * slopes[4 + k]));
    if (limitAt(end) < mva[end])
      watch.byInjection[places[1]] -= loadingAt(end) * this.moves(nodeOfEnd[end]);
  }
}

/** As a goal's `remaining`, if each watch changed by so much. */
export function remainingAfter(watches: Watch[], changeOf: (watch: Watch) => number): number {
  let [sum, worst] = [0, -Infinity];
  for (const watch of watches) {
    const excess = watch.excess + changeOf(watch);
    sum += Math.max(0, excess) ** 2;
    worst = Math.max(worst, excess);
  }
  // Among those that would do, the one with more to spare comes first.
  return worst > 0 ? Math.sqrt(sum) : worst;
}
