// The classes of edges in series: any two of one class are a minimal cut, and no other pair is.
// Each edge outside a spanning forest draws 64 random bits, and each edge in it takes the XOR of
// those that span it. The labels of a cut always XOR to zero, and those of any other set do with
// probability 2⁻⁶⁴. Pritchard and Thurimella, "Fast computation of small cuts via cycle space
// sampling" (2011).

import { NONE } from '../arrays/lists.js';
import type { SearchForest } from './search-forest.js';

export class Series {
  readonly count: number;
  /** By edge: its class, or NONE for a bridge or a loop. */
  readonly of: Int32Array;
  /**
   * Class `c` is `edges[starts[c]]` up to `edges[starts[c + 1]]`. Its edges in the forest lie on
   * one path from the root and come top first; at most one other edge follows them.
   */
  readonly starts: Int32Array;
  readonly edges: Int32Array;

  /** By class: the two words of its label. */
  private readonly labels: Int32Array;
  /** Open addressing from a label to its class. */
  private readonly table: Int32Array;

  constructor(forest: SearchForest, randomWord: () => number) {
    const { graph, place, parent, parentEdge, below } = forest;
    const edgeCount = below.length;
    const of = (this.of = new Int32Array(edgeCount).fill(NONE));
    const labels = (this.labels = new Int32Array(2 * edgeCount));
    const table = (this.table = new Int32Array(4 << (31 - Math.clz32(edgeCount + 1))).fill(NONE));
    const starts = (this.starts = new Int32Array(edgeCount + 1));
    const labelled = new Int32Array(edgeCount);
    let members = 0;
    let count = 0;
    const enter = (edge: number, first: number, second: number): void => {
      const cell = this.cell(first, second);
      if (table[cell] === NONE) {
        labels[2 * count] = first;
        labels[2 * count + 1] = second;
        table[cell] = count++;
      }
      starts[(of[edge] = table[cell])]++;
      labelled[members++] = edge;
    };

    const sums = new Int32Array(2 * graph.count);
    const add = (p: number, first: number, second: number): void => {
      sums[2 * p] ^= first;
      sums[2 * p + 1] ^= second;
    };
    for (let edge = 0; edge < edgeCount; edge++) {
      if (below[edge] !== NONE || graph.isLoop(edge)) continue;
      const first = randomWord() | 0;
      const second = randomWord() | 0;
      add(place[graph.from[edge]], first, second);
      add(place[graph.to[edge]], first, second);
      enter(edge, first, second);
    }
    for (let p = graph.count - 1; p >= 0; p--) {
      if (forest.low[p] === p) continue;
      add(parent[p], sums[2 * p], sums[2 * p + 1]);
      enter(parentEdge[p], sums[2 * p], sums[2 * p + 1]);
    }

    for (let c = 0; c < count; c++) starts[c + 1] += starts[c];
    this.edges = new Int32Array(members);
    for (let i = 0; i < members; i++) this.edges[--starts[of[labelled[i]]]] = labelled[i];
    this.count = count;
  }

  size(series: number): number {
    return this.starts[series + 1] - this.starts[series];
  }

  /** The class that makes a cut of three with these two, or NONE. */
  third(a: number, b: number): number {
    const { labels } = this;
    const cell = this.cell(labels[2 * a] ^ labels[2 * b], labels[2 * a + 1] ^ labels[2 * b + 1]);
    return this.table[cell];
  }

  private cell(first: number, second: number): number {
    const { table, labels } = this;
    const mask = table.length - 1;
    for (let cell = first & mask; ; cell = (cell + 1) & mask) {
      const c = table[cell];
      if (c === NONE || (labels[2 * c] === first && labels[2 * c + 1] === second)) return cell;
    }
  }
}
