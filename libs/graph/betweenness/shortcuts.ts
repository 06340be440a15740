// The shortest ways from each vertex to each member of its separator that stay inside its subtree,
// as in Dibbelt, Strasser and Wagner, "Customizable contraction hierarchies" (2016), and counted.
// A shortest path is one sequence of such shortcuts, first up the tree and then down.
import type { Adjacency } from '../arrays/adjacency.js';
import type { EliminationTree } from './elimination-tree.js';

/** Longer than any path, and twice it is still a small integer. */
export const FAR = 2 ** 28;

/** The shortcuts that are shortest paths of the whole graph, laid out as the tree's separators are. */
export interface Arcs {
  readonly starts: Int32Array;
  readonly above: Int32Array;
  readonly lengths: Int32Array;
  readonly paths: Float64Array;
  /** The weight of the pairs whose paths take the arc. The caller adds it up. */
  readonly flows: Float64Array;
}

export class Shortcuts {
  readonly arcs: Arcs;
  /** By entry of the separators. */
  private readonly lengths: Int32Array;
  private readonly paths: Float64Array;
  /** The entry behind each arc. */
  private readonly entries: Int32Array;

  constructor(
    private readonly tree: EliminationTree,
    graph: Adjacency,
  ) {
    const { count, starts, above } = tree;
    this.lengths = new Int32Array(above.length).fill(FAR);
    this.paths = new Float64Array(above.length);
    this.entries = new Int32Array(above.length);
    this.takeLinks(graph);
    for (let v = count - 1; v > 0; v--) this.bypass(v);
    const distances = this.lengths.slice();
    for (let v = 1; v < count; v++) this.findDistances(v, distances);

    const arcs = (this.arcs = {
      starts: new Int32Array(count + 1),
      above: new Int32Array(above.length),
      lengths: new Int32Array(above.length),
      paths: new Float64Array(above.length),
      flows: new Float64Array(above.length),
    });
    for (let v = 0, arc = 0; v < count; v++) {
      for (let entry = starts[v]; entry < starts[v + 1]; entry++) {
        if (distances[entry] < this.lengths[entry]) continue;
        arcs.above[arc] = above[entry];
        arcs.lengths[arc] = this.lengths[entry];
        arcs.paths[arc] = this.paths[entry];
        this.entries[arc++] = entry;
      }
      arcs.starts[v + 1] = arc;
    }
  }

  /** Adds the flow of each arc to the scores of the vertices inside it. */
  unpack(scores: Float64Array): void {
    const { lengths, paths, arcs } = this;
    const { count, starts, above } = this.tree;
    const flows = new Float64Array(above.length);
    for (let arc = 0; arc < arcs.starts[count]; arc++) flows[this.entries[arc]] = arcs.flows[arc];
    for (let v = 1; v < count; v++) {
      for (let a = starts[v], end = starts[v + 1]; a < end; a++) {
        for (let b = a + 1, across = starts[above[a]]; b < end; b++) {
          while (above[across] !== above[b]) across++;
          if (flows[across] === 0 || lengths[a] + lengths[b] !== lengths[across]) continue;
          const share = flows[across] * ((paths[a] * paths[b]) / paths[across]);
          flows[a] += share;
          flows[b] += share;
          scores[v] += share;
        }
      }
    }
  }

  private takeLinks({ offsets, targets }: Adjacency): void {
    const { count, vertices, places, starts, above } = this.tree;
    const entryTo = new Int32Array(count);
    for (let v = 0; v < count; v++) {
      for (let entry = starts[v]; entry < starts[v + 1]; entry++) entryTo[above[entry]] = entry;
      for (let arc = offsets[vertices[v]]; arc < offsets[vertices[v] + 1]; arc++) {
        const w = places[targets[arc]];
        if (w < v) this.lengths[entryTo[w]] = this.paths[entryTo[w]] = 1;
      }
    }
  }

  /** Offers each two members of a vertex's separator the way through it. */
  private bypass(v: number): void {
    const { lengths, paths } = this;
    const { starts, above } = this.tree;
    for (let a = starts[v], end = starts[v + 1]; a < end; a++) {
      for (let b = a + 1, across = starts[above[a]]; b < end; b++) {
        while (above[across] !== above[b]) across++;
        const length = lengths[a] + lengths[b];
        if (length > lengths[across]) continue;
        paths[across] = (length < lengths[across] ? 0 : paths[across]) + paths[a] * paths[b];
        lengths[across] = length;
      }
    }
  }

  /** From a vertex to its separator, given the distances within the separator. */
  private findDistances(v: number, distances: Int32Array): void {
    const { starts, above } = this.tree;
    for (let a = starts[v], end = starts[v + 1]; a < end; a++) {
      for (let b = a + 1, across = starts[above[a]]; b < end; b++) {
        while (above[across] !== above[b]) across++;
        distances[a] = Math.min(distances[a], distances[b] + distances[across]);
        distances[b] = Math.min(distances[b], distances[a] + distances[across]);
      }
    }
  }
}
