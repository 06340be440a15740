// Maximum flow and minimum cut between two sets of vertices, by blocking flows: Dinitz, "Algorithm
// for solution of a problem of maximum flow in networks with power estimation" (1970). Levels are
// counted back from the sinks, so the last search leaves the cut that is nearest to them.

import { NONE } from '../arrays/lists.js';
import type { Multigraph } from '../arrays/multigraph.js';
import { edgeOf, oppositeOf } from '../arrays/ends.js';

export interface MinimumCut {
  value: number;
  edges: number[];
  /** The vertices on the sinks' side: the fewest that any minimum cut leaves there. */
  sinkSide: Int32Array;
}

/**
 * The sets must be disjoint and without repeats. Capacities are by edge, 1 if absent, and may be
 * infinite. Returns undefined if no cut is finite.
 */
export function minimumCut(
  graph: Multigraph,
  sources: number[],
  sinks: number[],
  capacities?: Float64Array,
): MinimumCut | undefined {
  const flow = new Flow(graph, sources, capacities);
  while (flow.findLevels(sinks)) {
    for (const source of sources) if (!flow.saturate(source)) return undefined;
  }
  const { offsets, targets, halves } = graph;
  const sinkSide = flow.queue.subarray(0, flow.found);
  const edges: number[] = [];
  for (const v of sinkSide) {
    for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
      const enters = flow.level[targets[arc]] === NONE && graph.allows(oppositeOf(halves[arc]));
      if (enters) edges.push(edgeOf(halves[arc]));
    }
  }
  edges.sort((a, b) => a - b);
  const value = edges.reduce((sum, edge) => sum + (capacities?.[edge] ?? 1), 0);
  return { value, edges, sinkSide };
}

class Flow {
  /** By vertex: hops to a sink over halves with room left. */
  readonly level: Int32Array;
  readonly queue: Int32Array;
  found = 0;
  /** By half. */
  private readonly room: Float64Array;
  private readonly isSource: Uint8Array;
  private readonly nextArc: Int32Array;
  private readonly path: Int32Array;

  constructor(
    private readonly graph: Multigraph,
    private readonly sources: number[],
    capacities?: Float64Array,
  ) {
    const { count, oneWay } = graph;
    this.level = new Int32Array(count);
    this.queue = new Int32Array(count);
    this.nextArc = new Int32Array(count + 1);
    this.path = new Int32Array(count);
    this.isSource = new Uint8Array(count);
    for (const source of sources) this.isSource[source] = 1;
    const room = (this.room = new Float64Array(2 * graph.from.length));
    for (let edge = 0; edge < graph.from.length; edge++) {
      room[2 * edge] = capacities ? capacities[edge] : 1;
      if (!oneWay || oneWay[edge] === 0) room[2 * edge + 1] = room[2 * edge];
    }
  }

  /** Returns whether any source can still reach a sink. */
  findLevels(sinks: number[]): boolean {
    const { level, queue, room, isSource } = this;
    const { offsets, targets, halves } = this.graph;
    level.fill(NONE);
    this.nextArc.set(offsets);
    let found = 0;
    let missing = this.sources.length;
    for (const sink of sinks) level[(queue[found++] = sink)] = 0;
    for (let done = 0; done < found && missing > 0; done++) {
      const v = queue[done];
      for (let arc = offsets[v], end = offsets[v + 1]; arc < end; arc++) {
        const w = targets[arc];
        if (level[w] !== NONE || room[oppositeOf(halves[arc])] === 0) continue;
        level[w] = level[v] + 1;
        if (isSource[w] === 1) missing--;
        else queue[found++] = w;
      }
    }
    this.found = found;
    return missing < this.sources.length;
  }

  /** Fills every path that descends the levels from a source. False if one has no bound. */
  saturate(source: number): boolean {
    const { level, room, nextArc, path } = this;
    const { offsets, targets, halves } = this.graph;
    let depth = 0;
    while (level[source] !== NONE) {
      const v = depth === 0 ? source : targets[path[depth - 1]];
      if (level[v] === 0) {
        depth = this.augment(depth);
        if (depth === NONE) return false;
        continue;
      }
      const end = offsets[v + 1];
      const next = level[v] - 1;
      let arc = nextArc[v];
      while (arc < end && (level[targets[arc]] !== next || room[halves[arc]] === 0)) arc++;
      nextArc[v] = arc;
      if (arc < end) {
        path[depth++] = arc;
      } else {
        level[v] = NONE;
        depth--;
      }
    }
    return true;
  }

  /** Returns how much of the path lies before its first full arc, or NONE if none can fill. */
  private augment(length: number): number {
    const { room, path } = this;
    const { halves } = this.graph;
    let narrowest = NONE;
    let amount = Infinity;
    for (let i = 0; i < length; i++) {
      if (room[halves[path[i]]] < amount) amount = room[halves[path[(narrowest = i)]]];
    }
    if (narrowest === NONE) return NONE;
    for (let i = 0; i < length; i++) {
      room[halves[path[i]]] -= amount;
      room[oppositeOf(halves[path[i]])] += amount;
    }
    return narrowest;
  }
}
