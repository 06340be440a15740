import { NONE } from '../../graph/arrays/lists.js';
import { TopList } from './top-list.js';
import type { Loss } from './loss.js';
import type { Fault } from '../faults/zones.js';

/** A bus, or up to three lines, with what their loss would cost. */
export interface ContingencyLoss extends Loss {
  vertex: number;
  /** Ascending. */
  edges: number[];
  /** On a node-breaker grid. `vertex` is then its zone. */
  fault?: Fault;
}

export function contingencyLoss(loss: Loss, vertex: number, ...edges: number[]): ContingencyLoss {
  const { lossWatts, lossPairs, busesCutOff } = loss;
  const sorted = edges.filter((edge) => edge !== NONE).sort((a, b) => a - b);
  return { lossWatts, lossPairs, busesCutOff, vertex, edges: sorted };
}

/** Among equal losses: fewer elements first, then lines before buses, then file order. */
export function simplerFirst(a: ContingencyLoss, b: ContingencyLoss): number {
  const order = (a.edges.length || 1) - (b.edges.length || 1) || a.vertex - b.vertex;
  if (order !== 0) return order;
  const i = a.edges.findIndex((edge, index) => edge !== b.edges[index]);
  return i === NONE ? 0 : a.edges[i] - b.edges[i];
}

/** The worst losses by one measure, and then by the other. */
export class Ranking extends TopList<ContingencyLoss> {
  private readonly excess: (watts: number, pairs: number, other: Loss) => number;

  constructor(top: number, rankBy: 'lossMw' | 'lossPairs') {
    const excess = rankBy === 'lossMw' ? byWatts : byPairs;
    super(top, (a, b) => excess(b.lossWatts, b.lossPairs, a) || simplerFirst(a, b));
    this.excess = excess;
  }

  /** False if no loss within these two bounds can be kept. */
  wants(watts: number, pairs: number): boolean {
    return this.last === undefined || this.excess(watts, pairs, this.last) >= 0;
  }

  consider(loss: Loss, vertex: number, a = NONE, b = NONE, c = NONE): void {
    if (this.wants(loss.lossWatts, loss.lossPairs))
      this.offer(contingencyLoss(loss, vertex, a, b, c));
  }
}

function byWatts(watts: number, pairs: number, other: Loss): number {
  return watts - other.lossWatts || pairs - other.lossPairs;
}

function byPairs(watts: number, pairs: number, other: Loss): number {
  return pairs - other.lossPairs || watts - other.lossWatts;
}
