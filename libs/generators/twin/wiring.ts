import { degree, type Adjacency } from '../../graph/arrays/adjacency.js';
import { NONE } from '../../graph/arrays/lists.js';
import type { Random } from '../../graph/random/random.js';

export interface ClassSize {
  degree: number;
  buses: number;
}

/**
 * A simple graph whose degrees are fixed beforehand. Vertices are numbered class by class. Each
 * has one *stub* for each link, and a link is two stubs that are each other's *mate*.
 */
export class Wiring implements Adjacency {
  readonly count: number;
  readonly offsets: Int32Array;
  /** By stub: the vertex at the far end, or NONE while it is free. */
  readonly targets: Int32Array;
  readonly mates: Int32Array;
  readonly owners: Int32Array;
  readonly classOf: Int32Array;
  /** By class, and one more: its first vertex and its first stub. */
  readonly firstVertex: Int32Array;
  readonly firstStub: Int32Array;

  constructor(readonly classes: ClassSize[]) {
    const firstVertex = (this.firstVertex = new Int32Array(classes.length + 1));
    const firstStub = (this.firstStub = new Int32Array(classes.length + 1));
    classes.forEach(({ degree, buses }, c) => {
      firstVertex[c + 1] = firstVertex[c] + buses;
      firstStub[c + 1] = firstStub[c] + degree * buses;
    });
    this.count = firstVertex[classes.length];
    const stubs = firstStub[classes.length];
    const offsets = (this.offsets = new Int32Array(this.count + 1));
    const owners = (this.owners = new Int32Array(stubs));
    this.classOf = new Int32Array(this.count);
    this.targets = new Int32Array(stubs).fill(NONE);
    this.mates = new Int32Array(stubs).fill(NONE);
    classes.forEach(({ degree }, c) => {
      this.classOf.fill(c, firstVertex[c], firstVertex[c + 1]);
      for (let v = firstVertex[c]; v < firstVertex[c + 1]; v++) {
        offsets[v + 1] = offsets[v] + degree;
        for (let stub = offsets[v]; stub < offsets[v + 1]; stub++) owners[stub] = v;
      }
    });
  }

  get stubs(): number {
    return this.mates.length;
  }

  /** The stub of `vertex` that leads to `target`, or NONE. With NONE for a target, a free stub. */
  stubTo(vertex: number, target: number): number {
    const { targets } = this;
    const end = this.offsets[vertex + 1];
    for (let stub = this.offsets[vertex]; stub < end; stub++) {
      if (targets[stub] === target) return stub;
    }
    return NONE;
  }

  /** Whether a link between them would be neither a loop nor a repeat. */
  canLink(u: number, v: number): boolean {
    if (u === v) return false;
    return (degree(this, u) <= degree(this, v) ? this.stubTo(u, v) : this.stubTo(v, u)) === NONE;
  }

  link(s: number, t: number): void {
    this.mates[s] = t;
    this.mates[t] = s;
    this.targets[s] = this.owners[t];
    this.targets[t] = this.owners[s];
  }

  canSwap(s: number, t: number): boolean {
    const { owners, targets } = this;
    return this.canLink(owners[s], targets[t]) && this.canLink(owners[t], targets[s]);
  }

  /** Two stubs trade mates. If they are of one class, the distribution stays; twice undoes it. */
  swap(s: number, t: number): void {
    const mate = this.mates[s];
    this.link(s, this.mates[t]);
    this.link(t, mate);
  }

  anyStub(vertex: number, random: Random): number {
    return this.offsets[vertex] + random.below(degree(this, vertex));
  }

  /** A random stub in the class of this one. */
  anyLike(stub: number, random: Random): number {
    const c = this.classOf[this.owners[stub]];
    return this.firstStub[c] + random.below(this.firstStub[c + 1] - this.firstStub[c]);
  }

  /** Goes back to an earlier copy of `mates`. */
  restore(mates: Int32Array): void {
    this.mates.set(mates);
    for (let stub = 0; stub < mates.length; stub++) this.targets[stub] = this.owners[mates[stub]];
  }
}
