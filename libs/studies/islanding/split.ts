import { NONE } from '../../graph/arrays/lists.js';
import { SearchForest } from '../../graph/connectivity/search-forest.js';
import type { Network } from './supply-graph.js';
import { IslandLoss, type Loss } from './loss.js';
import { edgeOf } from '../../graph/arrays/ends.js';

/**
 * The pieces that one contingency leaves, from sums over subtrees and without a search. Piece 0
 * holds the island's root. Each `at…` call replaces what the last one found.
 */
export class Split extends IslandLoss {
  readonly forest: SearchForest;
  /** The place of the island's root. */
  root = 0;
  /** The place of the bus that is lost, or NONE. */
  private lost = NONE;
  /** The subtrees that come away, in preorder: the first `topCount` of these. */
  private readonly tops: number[] = [];
  private topCount = 0;
  /** Running sums in preorder. */
  private readonly buses: Int32Array;
  private readonly watts: Float64Array;
  private readonly sources: Int32Array;

  constructor(readonly network: Network) {
    super();
    const { count } = network.graph;
    const { vertex } = (this.forest = new SearchForest(network.graph));
    const buses = (this.buses = new Int32Array(count + 1));
    const watts = (this.watts = new Float64Array(count + 1));
    const sources = (this.sources = new Int32Array(count + 1));
    for (let p = 0; p < count; p++) {
      buses[p + 1] = buses[p] + network.buses[vertex[p]];
      watts[p + 1] = watts[p] + network.loadWatts[vertex[p]];
      sources[p + 1] = sources[p] + network.sources[vertex[p]];
    }
  }

  busesUnder(top: number): number {
    return this.buses[top + this.forest.size[top]] - this.buses[top];
  }

  wattsUnder(top: number): number {
    return this.watts[top + this.forest.size[top]] - this.watts[top];
  }

  sourcesUnder(top: number): number {
    return this.sources[top + this.forest.size[top]] - this.sources[top];
  }

  atBus(vertex: number): this {
    const { place, size, low } = this.forest;
    const p = place[vertex];
    const root = this.open(p);
    this.lost = p;
    let buses = this.busesUnder(root) - this.network.buses[vertex];
    let watts = this.wattsUnder(root) - this.network.loadWatts[vertex];
    let sources = this.sourcesUnder(root) - this.network.sources[vertex];
    for (let child = p + 1; child < p + size[p]; child += size[child]) {
      if (low[child] < p) continue;
      this.tops[this.topCount++] = child;
      buses -= this.busesUnder(child);
      watts -= this.wattsUnder(child);
      sources -= this.sourcesUnder(child);
    }
    this.add(buses, watts, sources);
    for (let i = 0; i < this.topCount; i++) this.addBetween(this.tops[i], NONE);
    return this;
  }

  /** The edges must be a minimal cut. Piece 1 is what lies under an odd number of them. */
  atCut(a: number, b = NONE, c = NONE): this {
    const { forest, tops } = this;
    const root = this.open(forest.place[forest.graph.from[a]]);
    this.addTop(a);
    if (b !== NONE) this.addTop(b);
    if (c !== NONE) this.addTop(c);
    let buses = 0;
    let watts = 0;
    let sources = 0;
    for (let i = 0; i < this.topCount; i++) {
      let sign = 1;
      for (let j = 0; j < i; j++) if (forest.holds(tops[j], tops[i])) sign = -sign;
      buses += sign * this.busesUnder(tops[i]);
      watts += sign * this.wattsUnder(tops[i]);
      sources += sign * this.sourcesUnder(tops[i]);
    }
    const rest = this.busesUnder(root) - buses;
    this.add(rest, this.wattsUnder(root) - watts, this.sourcesUnder(root) - sources);
    this.add(buses, watts, sources);
    return this;
  }

  /** The loss of two bridges of one island, which leave three pieces. */
  atBridges(a: number, b: number): Loss {
    const { below } = this.forest;
    const first = Math.min(below[a], below[b]);
    const second = Math.max(below[a], below[b]);
    const root = this.open(first);
    if (this.forest.holds(first, second)) {
      this.addBetween(root, first);
      this.addBetween(first, second);
    } else {
      this.add(
        this.busesUnder(root) - this.busesUnder(first) - this.busesUnder(second),
        this.wattsUnder(root) - this.wattsUnder(first) - this.wattsUnder(second),
        this.sourcesUnder(root) - this.sourcesUnder(first) - this.sourcesUnder(second),
      );
      this.addBetween(first, NONE);
    }
    this.addBetween(second, NONE);
    return this;
  }

  /** The piece that holds a vertex; NONE for the lost bus, and in other islands. */
  pieceOf(vertex: number): number {
    const p = this.forest.place[vertex];
    return this.forest.root[p] === this.root ? this.pieceAt(p) : NONE;
  }

  isCutOff(vertex: number): boolean {
    const piece = this.pieceOf(vertex);
    return piece !== NONE && piece !== this.main;
  }

  /** The vertices outside the main piece, in file order. */
  cutOff(): Int32Array {
    const { size, vertex } = this.forest;
    const bounds = [this.root, this.root + size[this.root]];
    if (this.lost !== NONE) bounds.push(this.lost, this.lost + 1);
    for (const top of this.tops.slice(0, this.topCount)) bounds.push(top, top + size[top]);
    bounds.sort((a, b) => a - b);
    const runs = bounds
      .slice(1)
      .map((end, i) => vertex.subarray(bounds[i], end))
      .filter((run) => run.length > 0 && this.isCutOff(run[0]));
    const vertices = new Int32Array(runs.reduce((sum, run) => sum + run.length, 0));
    let filled = 0;
    for (const run of runs) vertices.set(run, (filled += run.length) - run.length);
    return vertices.sort();
  }

  /** Checks, without labels, that these edges and no others leave what `atCut` cut off. */
  confirm(edges: number[], cutOff: Int32Array): void {
    const { offsets, targets, halves } = this.forest.graph;
    const leaving: number[] = [];
    for (const v of cutOff) {
      for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
        if (!this.isCutOff(targets[arc])) leaving.push(edgeOf(halves[arc]));
      }
    }
    if (leaving.length === edges.length && leaving.every((edge) => edges.includes(edge))) return;
    const ids = edges.map((edge) => this.network.scope.lineId(edge));
    throw new Error(`lines ${ids.join(', ')} were screened as a cut, but are not one`);
  }

  private pieceAt(p: number): number {
    const { forest, tops } = this;
    if (p === this.lost) return NONE;
    let piece = 0;
    if (this.lost === NONE) {
      for (let i = 0; i < this.topCount; i++) if (forest.holds(tops[i], p)) piece ^= 1;
      return piece;
    }
    for (let high = this.topCount; piece < high;) {
      const middle = (piece + high) >> 1;
      if (tops[middle] <= p) piece = middle + 1;
      else high = middle;
    }
    return piece > 0 && forest.holds(tops[piece - 1], p) ? piece : 0;
  }

  private open(place: number): number {
    const root = (this.root = this.forest.root[place]);
    this.lost = NONE;
    this.topCount = 0;
    this.begin(this.busesUnder(root), this.wattsUnder(root), this.sourcesUnder(root));
    return root;
  }

  private addTop(edge: number): void {
    const { tops } = this;
    const top = this.forest.below[edge];
    if (top === NONE) return;
    let i = this.topCount++;
    for (; i > 0 && tops[i - 1] > top; i--) tops[i] = tops[i - 1];
    tops[i] = top;
  }

  /** Adds the subtree at `top`, less the one at `bottom`, as a piece. */
  private addBetween(top: number, bottom: number): void {
    if (bottom === NONE)
      return this.add(this.busesUnder(top), this.wattsUnder(top), this.sourcesUnder(top));
    this.add(
      this.busesUnder(top) - this.busesUnder(bottom),
      this.wattsUnder(top) - this.wattsUnder(bottom),
      this.sourcesUnder(top) - this.sourcesUnder(bottom),
    );
  }
}
