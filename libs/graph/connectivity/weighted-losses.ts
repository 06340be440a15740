import type { Blocks } from './blocks.js';

/** The pairs that are lost with a vertex or a bridge, where each vertex stands for some number of ends. */
export function weightedLosses(
  { count, starts, members, heads }: Blocks,
  vertices: number,
  weightOf: (vertex: number) => number,
): Pick<Blocks, 'vertexLossPairs' | 'bridgeLossPairs'> {
  const pairs = (ends: number) => ends * (ends - 1);
  const hanging = new Float64Array(vertices).map((_, v) => weightOf(v));
  const pairsBelow = new Float64Array(vertices);
  const behind = new Float64Array(count);
  // A block comes after all that hangs on its members.
  for (let b = 0; b < count; b++) {
    for (let i = starts[b]; i < starts[b + 1]; i++) behind[b] += hanging[members[i]];
    hanging[heads[b]] += behind[b];
    pairsBelow[heads[b]] += pairs(behind[b]);
  }
  const total = hanging[0];
  return {
    vertexLossPairs: (v) => pairs(total) - pairsBelow[v] - pairs(total - hanging[v]) || 0,
    bridgeLossPairs: (b) => 2 * behind[b] * (total - behind[b]),
  };
}
