// What a worker thread can be asked to do for an attack.
import type { Adjacency, WeightedAdjacency } from '../../graph/arrays/adjacency.js';
import { Brandes } from '../../graph/betweenness/brandes.js';
import { Cascade, type Removals } from '../../graph/removal/cascade.js';
import { scoreHere } from '../../graph/removal/pieces.js';
import { randomDigests, type RunDigest, type Target } from './losses.js';

interface Range {
  from: number;
  to: number;
}

const kernel = new Brandes();

/** The betweenness that is due to the pairs whose lower vertex is in the range. */
export function scoreRange({
  block,
  from,
  to,
}: Range & { block: WeightedAdjacency }): Float64Array {
  const scores = new Float64Array(block.count);
  block.weights.fill(0, 0, from);
  kernel.score(block, scores, new Uint8Array(block.count).fill(1, from, to));
  return scores;
}

export function cascade(graph: Adjacency): Removals {
  const run = new Cascade(graph, { recording: true });
  scoreHere(run.run());
  return run.removals();
}

export function randomRuns({ target, from, to }: Range & { target: Target }): RunDigest[] {
  return randomDigests(target, from, to);
}
