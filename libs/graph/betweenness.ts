// Exact betweenness by hops in a connected graph whose vertices carry weights: a pair s, t counts
// weight(s)·weight(t) times. Brandes, "A faster algorithm for betweenness centrality" (2001).

import type { WeightedAdjacency } from './adjacency.js';
import { fit } from './lists.js';

/** Only ratios of path counts matter, so counting from here nearly doubles a double's range. */
const ONE_PATH = 2 ** -900;
const FAR = 0x3fffffff;

export class Betweenness {
  private distance = new Int32Array(0);
  private queue = new Int32Array(0);
  private from = new Int32Array(0);
  private to = new Int32Array(0);
  private paths = new Float64Array(0);
  private onward = new Float64Array(0);
  private targetWeights = new Float64Array(0);

  /**
   * Fills `scores` with each vertex's betweenness: each unordered pair once, ends excluded.
   * Given `sources`, a flag by vertex, only pairs with a flagged end count.
   */
  score(graph: WeightedAdjacency, scores: Float64Array, sources?: Uint8Array): void {
    const { count, offsets, targets, weights } = graph;
    const distance = (this.distance = fit(this.distance, count));
    const queue = (this.queue = fit(this.queue, count));
    const from = (this.from = fit(this.from, offsets[count]));
    const to = (this.to = fit(this.to, offsets[count]));
    const paths = (this.paths = fit(this.paths, count));
    const onward = (this.onward = fit(this.onward, count));
    const targetWeights = (this.targetWeights = fit(this.targetWeights, count));
    for (let v = 0; v < count; v++) {
      targetWeights[v] = sources?.[v] === 0 ? weights[v] : weights[v] / 2;
      scores[v] = paths[v] = onward[v] = 0;
      distance[v] = FAR;
    }
    for (let s = 0; s < count; s++) {
      if (sources?.[s] === 0) continue;
      let steps = 0;
      queue[0] = s;
      distance[s] = 0;
      for (let head = 0, tail = 1; head < tail; head++) {
        const v = queue[head];
        const next = distance[v] + 1;
        for (let arc = offsets[v], end = offsets[v + 1]; arc < end; arc++) {
          const w = targets[arc];
          const d = distance[w];
          const fresh = (next - d) >> 31;
          queue[tail] = w;
          tail -= fresh;
          distance[w] = d + ((next - d) & fresh);
          from[steps] = v;
          to[steps] = w;
          steps += (next - 1 - d) >>> 31;
        }
      }
      paths[s] = ONE_PATH;
      for (let i = 0; i < steps; i++) paths[to[i]] += paths[from[i]];
      for (let i = steps - 1; i >= 0; i--) {
        const w = to[i];
        onward[from[i]] += onward[w] + targetWeights[w] / paths[w];
      }
      onward[s] = 0;
      const weight = weights[s];
      for (let v = 0; v < count; v++) {
        scores[v] += weight * (paths[v] * onward[v]);
        paths[v] = onward[v] = 0;
        distance[v] = FAR;
      }
    }
    for (let v = 0; v < count; v++) {
      if (!Number.isFinite(scores[v])) {
        throw new RangeError('betweenness: two buses are joined by over 2^1923 shortest paths');
      }
    }
  }
}
