// Swaps that bring the number of triangles to a target. Each is between links a few hops apart,
// so that it makes no shortcut and leaves the path length much as it was.
import { degree } from '../../graph/arrays/adjacency.js';
import { NONE } from '../../graph/arrays/lists.js';
import type { Random } from '../../graph/random/random.js';
import { triangles } from './shape.js';
import type { Wiring } from './wiring.js';

const TOLERANCE = 0.01;

export class TriangleTuner {
  private readonly marks: Int32Array;
  private stamp = 0;
  /** Stubs looked at, which is what the effort is counted in. */
  private work = 0;

  constructor(
    private readonly wiring: Wiring,
    private readonly random: Random,
  ) {
    this.marks = new Int32Array(wiring.count);
  }

  /** Stops at the target or when the effort is spent. */
  tune(target: number, effort: number): void {
    const { wiring, random } = this;
    let lacking = target - triangles(wiring);
    const slack = Math.max(0.5, TOLERANCE * target);
    for (this.work = 0; this.work < effort && Math.abs(lacking) > slack; this.work += 8) {
      const s = random.below(wiring.stubs);
      const t = this.nearbyLike(s, lacking > 0 ? 2 : 3 + random.below(3));
      if (t === NONE || !wiring.canSwap(s, t)) continue;
      const before = this.trianglesOn(s) + this.trianglesOn(t);
      wiring.swap(s, t);
      const gained = this.trianglesOn(s) + this.trianglesOn(t) - before;
      if (Math.abs(lacking - gained) < Math.abs(lacking)) lacking -= gained;
      else wiring.swap(s, t);
    }
  }

  /** The triangles that a stub's link is in. */
  trianglesOn(stub: number): number {
    const { marks } = this;
    const { offsets, targets, owners } = this.wiring;
    const u = owners[stub];
    const v = targets[stub];
    const stamp = ++this.stamp;
    let shared = 0;
    for (let i = offsets[u]; i < offsets[u + 1]; i++) marks[targets[i]] = stamp;
    for (let i = offsets[v]; i < offsets[v + 1]; i++) if (marks[targets[i]] === stamp) shared++;
    this.work += degree(this.wiring, u) + degree(this.wiring, v);
    return shared;
  }

  /** A stub of the same class whose far end is a random walk of `hops` away from this one's owner. */
  private nearbyLike(stub: number, hops: number): number {
    const { wiring, random } = this;
    const { offsets, targets, classOf } = wiring;
    const home = wiring.owners[stub];
    let far = home;
    for (let hop = 0; hop < hops; hop++) far = targets[wiring.anyStub(far, random)];
    if (far === home) return NONE;
    const low = wiring.firstVertex[classOf[home]];
    const high = wiring.firstVertex[classOf[home] + 1];
    if (high - low === 1) return NONE;
    const first = wiring.anyStub(far, random);
    for (let i = first; ;) {
      this.work++;
      if (targets[i] >= low && targets[i] < high && targets[i] !== home) return wiring.mates[i];
      if (++i === offsets[far + 1]) i = offsets[far];
      if (i === first) return NONE;
    }
  }
}
