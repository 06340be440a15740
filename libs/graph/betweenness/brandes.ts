// Brandes, "A faster algorithm for betweenness centrality" (2001), with 32 sources sharing each
// search as bits of a word, after Then and others, "The more the merrier: efficient multi-source
// graph traversal" (2014). A source that is done is no longer a target, so each pair is followed
// from one end only.

import type { Adjacency, WeightedAdjacency } from '../arrays/adjacency.js';
import { fit } from '../arrays/lists.js';

/** Only ratios of path counts matter, so counting from here nearly doubles a double's range. */
const ONE_PATH = 2 ** -900;
/** Each source of a search has a lane: a bit in every mask, and a cell in every vertex's row. */
const LANES = 32;
const EVERY_LANE = -1;

export class Brandes {
  /** Lanes in use in this search. */
  private lanes = 0;
  /** Cells in a vertex's row. With few sources, narrow rows stay in the cache. */
  private stride = LANES;
  private readonly laneSources = new Int32Array(LANES);
  private readonly laneWeights = new Float64Array(LANES);
  /** By vertex: 1 for a source that has not had its lane yet. */
  private waiting = new Uint8Array(0);
  private targetWeights = new Float64Array(0);

  /** By vertex: the lanes that reached it at an earlier level, and those arriving at this one. */
  private seen = new Int32Array(0);
  private arriving = new Int32Array(0);
  private frontier = new Int32Array(0);
  private frontierMasks = new Int32Array(0);
  private queue = new Int32Array(0);
  /** Arcs on shortest paths, level by level, as triples: from, to, mask. */
  private steps = new Int32Array(0);
  /** By vertex: the lanes in which it is a target or leads to one. */
  private needed = new Int32Array(0);

  /** By vertex and lane: shortest paths from the source, and the source's dependency per path. */
  private paths = new Float64Array(0);
  private onward = new Float64Array(0);

  /**
   * Fills `scores` with each vertex's betweenness: each unordered pair once, ends excluded.
   * Given `sources`, a flag by vertex, only pairs with a flagged end count.
   * Throws a RangeError if path counts overflow.
   */
  score(graph: WeightedAdjacency, scores: Float64Array, sources?: Uint8Array): void {
    const { count, weights } = graph;
    this.reserve(count);
    let left = 0;
    for (let v = 0; v < count; v++) {
      left += this.waiting[v] = sources ? sources[v] : 1;
      this.targetWeights[v] = weights[v];
      scores[v] = 0;
    }
    this.stride = Math.min(LANES, left);
    for (let v = 0; v < count; v++) {
      if (!this.waiting[v]) continue;
      this.lanes = Math.min(LANES, left);
      left -= this.lanes;
      this.fillLanes(graph, v);
      const end = this.search(graph);
      const start = this.prune(count, end);
      this.countPaths(start, end);
      this.accumulate(start, end);
      this.collect(count, scores);
    }
    for (let v = 0; v < count; v++) {
      if (Number.isFinite(scores[v])) continue;
      throw new RangeError('cannot compute betweenness: over 2^1923 shortest paths join two buses');
    }
  }

  /** Takes the waiting sources nearest to `start`: close sources share most of their steps. */
  private fillLanes({ count, offsets, targets, weights }: WeightedAdjacency, start: number): void {
    const { seen, queue, waiting } = this;
    seen.fill(0, 0, count);
    seen[start] = 1;
    queue[0] = start;
    for (let head = 0, tail = 1, lane = 0; lane < this.lanes; head++) {
      const v = queue[head];
      if (waiting[v]) {
        waiting[v] = 0;
        // Two sources of one search meet from both ends.
        this.targetWeights[v] /= 2;
        this.laneSources[lane] = v;
        this.laneWeights[lane++] = weights[v];
      }
      for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
        if (seen[targets[arc]]) continue;
        seen[targets[arc]] = 1;
        queue[tail++] = targets[arc];
      }
    }
  }

  /** Searches breadth first in every lane, and returns where the recorded steps end. */
  private search({ count, offsets, targets }: Adjacency): number {
    const { seen, arriving, frontier, frontierMasks, queue } = this;
    seen.fill(0, 0, count);
    for (let lane = 0; lane < this.lanes; lane++) {
      frontier[lane] = this.laneSources[lane];
      frontierMasks[lane] = seen[frontier[lane]] = 1 << lane;
    }
    let end = 0;
    for (let width = this.lanes; width > 0;) {
      const steps = (this.steps = fit(this.steps, end + 3 * offsets[count]));
      let tail = 0;
      for (let i = 0; i < width; i++) {
        const v = frontier[i];
        const mask = frontierMasks[i];
        for (let arc = offsets[v], last = offsets[v + 1]; arc < last; arc++) {
          const w = targets[arc];
          const fresh = mask & ~seen[w];
          if (fresh === 0) continue;
          if (arriving[w] === 0) queue[tail++] = w;
          arriving[w] |= fresh;
          steps[end++] = v;
          steps[end++] = w;
          steps[end++] = fresh;
        }
      }
      for (let i = 0; i < tail; i++) {
        const w = (frontier[i] = queue[i]);
        seen[w] |= frontierMasks[i] = arriving[w];
        arriving[w] = 0;
      }
      width = tail;
    }
    return end;
  }

  /** Moves the steps that lead to a target to the end of the record, and returns their start. */
  private prune(count: number, end: number): number {
    const { steps, needed, targetWeights } = this;
    for (let v = 0; v < count; v++) needed[v] = targetWeights[v] > 0 ? EVERY_LANE : 0;
    let start = end;
    for (let i = end - 3; i >= 0; i -= 3) {
      const from = steps[i];
      const to = steps[i + 1];
      const mask = steps[i + 2] & needed[to];
      if (mask === 0) continue;
      needed[from] |= mask;
      steps[--start] = mask;
      steps[--start] = to;
      steps[--start] = from;
    }
    return start;
  }

  private countPaths(start: number, end: number): void {
    const { lanes, stride, steps, paths } = this;
    for (let lane = 0; lane < lanes; lane++)
      paths[this.laneSources[lane] * stride + lane] = ONE_PATH;
    for (let i = start; i < end; i += 3) {
      const from = steps[i] * stride;
      const to = steps[i + 1] * stride;
      for (let mask = steps[i + 2]; mask !== 0;) {
        const lane = 31 - Math.clz32(mask);
        mask ^= 1 << lane;
        paths[to + lane] += paths[from + lane];
      }
    }
  }

  private accumulate(start: number, end: number): void {
    const { lanes, stride, steps, paths, onward, targetWeights } = this;
    for (let i = end - 3; i >= start; i -= 3) {
      const from = steps[i] * stride;
      const to = steps[i + 1] * stride;
      const weight = targetWeights[steps[i + 1]];
      for (let mask = steps[i + 2]; mask !== 0;) {
        const lane = 31 - Math.clz32(mask);
        mask ^= 1 << lane;
        onward[from + lane] += onward[to + lane] + weight / paths[to + lane];
      }
    }
    for (let lane = 0; lane < lanes; lane++) {
      // A source is an end of its paths, not on them; and all its pairs are now counted.
      onward[this.laneSources[lane] * stride + lane] = 0;
      targetWeights[this.laneSources[lane]] = 0;
    }
  }

  /** Adds the lanes' dependencies to the scores, and zeroes the rows for the next search. */
  private collect(count: number, scores: Float64Array): void {
    const { lanes, stride, paths, onward, laneWeights, needed } = this;
    for (let v = 0; v < count; v++) {
      if (needed[v] === 0) continue;
      let sum = 0;
      for (let lane = 0, cell = v * stride; lane < lanes; lane++, cell++) {
        sum += paths[cell] * onward[cell] * laneWeights[lane];
        paths[cell] = onward[cell] = 0;
      }
      scores[v] += sum;
    }
  }

  private reserve(count: number): void {
    if (count < this.queue.length) return;
    this.waiting = fit(this.waiting, count);
    this.targetWeights = fit(this.targetWeights, count);
    this.seen = fit(this.seen, count);
    this.needed = fit(this.needed, count);
    this.arriving = fit(this.arriving, count);
    this.frontier = fit(this.frontier, count);
    this.frontierMasks = fit(this.frontierMasks, count);
    this.queue = fit(this.queue, count);
    this.paths = new Float64Array(this.queue.length * LANES);
    this.onward = new Float64Array(this.queue.length * LANES);
  }
}
