import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { seeded } from '../../generators/synthesis/seed.js';
import type { WeightedGraph } from './weighted-graph.js';

export interface DenseOptions {
  vertices: number;
  edges: number;
  seed?: number;
}

const COMMUNITIES = 6;
/** How many times likelier an edge is inside a community than between two. */
const AFFINITY = 8;
/** Weights between communities are smaller by this. */
const WEAKNESS = 0.05;

/**
 * A test graph with exactly so many edges: interleaved communities that are weakly tied, with
 * weights spread over two orders of magnitude within each kind of edge.
 */
export function denseGraph({ vertices: count, edges, seed }: DenseOptions): WeightedGraph {
  const random = seeded(seed);
  const pairs = (count * (count - 1)) / 2;
  const whole = [count, edges].every((size) => Number.isInteger(size) && size > 0);
  if (!whole || edges > Math.min(pairs, limits.elements)) {
    throw new InputError(`no simple graph within the limits has ${count} vertices, ${edges} edges`);
  }
  let odds = pairs;
  for (let v = 0; v < count; v++) odds += (AFFINITY - 1) * Math.floor(v / COMMUNITIES);
  const offsets = new Int32Array(count + 1);
  const targets = new Int32Array(edges);
  const weights = new Float64Array(edges);
  // Each pair is drawn against the odds that are left, which makes the total exact.
  for (let v = 0, made = 0, pairsLeft = pairs; v < count; offsets[++v] = made) {
    for (let w = v + 1; w < count; w++, pairsLeft--) {
      const inside = (w - v) % COMMUNITIES === 0;
      const share = inside ? AFFINITY : 1;
      if (edges - made === pairsLeft || random.next() * odds < share * (edges - made)) {
        const weight = 100 ** random.next() * (inside ? 1 : WEAKNESS);
        targets[made] = w;
        weights[made++] = Math.round(1000 * weight) / 1000;
      }
      odds -= share;
    }
  }
  return { count, offsets, targets, weights };
}
