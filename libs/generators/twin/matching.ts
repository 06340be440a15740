// Matches free stubs at random, class pair by class pair. Where that starves, a neighbour moves to
// an equivalent vertex with a stub to spare, which always succeeds: Gjoka, Tillman and
// Markopoulou, "Construction of simple graphs with a target joint degree matrix and beyond" (2015).
import { NONE } from '../../graph/arrays/lists.js';
import type { Random } from '../../graph/random/random.js';
import type { Wiring } from './wiring.js';

const DRAWS = 8;

export class Matcher {
  /** The free stubs of class `c` are `free[firstStub[c]]` up to `free[ends[c]]`. */
  private readonly free: Int32Array;
  private readonly ends: Int32Array;

  /** Takes the stubs that are free now and that `mayUse`. */
  constructor(
    private readonly wiring: Wiring,
    private readonly random: Random,
    mayUse?: (stub: number, busClass: number) => boolean,
  ) {
    const { firstStub, mates } = wiring;
    const free = (this.free = new Int32Array(wiring.stubs));
    this.ends = firstStub.slice(0, -1).map((end, c) => {
      for (let stub = firstStub[c]; stub < firstStub[c + 1]; stub++) {
        if (mates[stub] === NONE && (mayUse?.(stub, c) ?? true)) free[end++] = stub;
      }
      return end;
    });
  }

  /** Adds a link between two classes, unless a few draws give only loops and repeats. */
  tryLink(a: number, b: number): boolean {
    const { wiring, free, ends } = this;
    for (let draw = 0; draw < DRAWS; draw++) {
      const s = this.draw(a);
      const t = this.draw(b);
      if (wiring.canLink(wiring.owners[s], wiring.owners[t])) {
        wiring.link(s, t);
        return true;
      }
      free[ends[a]++] = s;
      free[ends[b]++] = t;
    }
    return false;
  }

  /** Adds a link between two classes that have room for one. The matcher must hold every free stub. */
  link(a: number, b: number): void {
    if (this.tryLink(a, b)) return;
    const { wiring, random } = this;
    const anyOf = (c: number) => wiring.firstVertex[c] + random.below(wiring.classes[c].buses);
    for (;;) {
      const u = anyOf(a);
      const v = anyOf(b);
      if (wiring.canLink(u, v)) return wiring.link(this.stubAt(u), this.stubAt(v));
    }
  }

  private draw(c: number): number {
    const first = this.wiring.firstStub[c];
    return this.take(c, first + this.random.below(this.ends[c] - first));
  }

  private take(c: number, place: number): number {
    const stub = this.free[place];
    this.free[place] = this.free[--this.ends[c]];
    return stub;
  }

  /** Takes a free stub of this vertex, making one if it has none. */
  private stubAt(vertex: number): number {
    const { wiring } = this;
    const c = wiring.classOf[vertex];
    const own = wiring.stubTo(vertex, NONE);
    if (own !== NONE) return this.take(c, this.free.indexOf(own, wiring.firstStub[c]));
    // The spare stub's owner has fewer neighbours, so one of this vertex's is new to it.
    const spare = this.draw(c);
    for (;;) {
      const stub = wiring.anyStub(vertex, this.random);
      if (!wiring.canLink(wiring.owners[spare], wiring.targets[stub])) continue;
      wiring.link(spare, wiring.mates[stub]);
      wiring.mates[stub] = wiring.targets[stub] = NONE;
      return stub;
    }
  }
}
