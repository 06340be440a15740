import { edgeOf, sideOf } from './ends.js';

/** Edge `e` runs from `from[e]` to `to[e]`. Parallel edges are distinct; a loop connects nothing. */
export interface EdgeList {
  readonly count: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By edge: 1 if it is directed. Absent in an undirected graph. */
  readonly oneWay?: Uint8Array;
}

/**
 * An edge list in compressed sparse rows, without its loops. Every edge is an arc at both of its
 * ends, directed or not: `halves[arc]` is `2e` at `from[e]`, and `2e + 1` at `to[e]`.
 */
export class Multigraph implements EdgeList {
  readonly count: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly oneWay: Uint8Array | undefined;
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  readonly halves: Int32Array;

  constructor({ count, from, to, oneWay }: EdgeList) {
    const offsets = new Int32Array(count + 1);
    for (let e = 0; e < from.length; e++) {
      if (from[e] === to[e]) continue;
      offsets[from[e]]++;
      offsets[to[e]]++;
    }
    for (let v = 0; v < count; v++) offsets[v + 1] += offsets[v];
    const targets = new Int32Array(offsets[count]);
    const halves = new Int32Array(offsets[count]);
    for (let e = from.length - 1; e >= 0; e--) {
      if (from[e] === to[e]) continue;
      const out = --offsets[from[e]];
      const back = --offsets[to[e]];
      targets[out] = to[e];
      halves[out] = 2 * e;
      targets[back] = from[e];
      halves[back] = 2 * e + 1;
    }
    this.count = count;
    this.from = from;
    this.to = to;
    this.oneWay = oneWay;
    this.offsets = offsets;
    this.targets = targets;
    this.halves = halves;
  }

  /** Whether a half may be travelled, away from the vertex that holds it. */
  allows(half: number): boolean {
    return sideOf(half) === 0 || this.oneWay?.[edgeOf(half)] !== 1;
  }

  isLoop(edge: number): boolean {
    return this.from[edge] === this.to[edge];
  }

  otherEnd(edge: number, vertex: number): number {
    return this.from[edge] ^ this.to[edge] ^ vertex;
  }
}
