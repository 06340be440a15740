import { NONE } from '../arrays/lists.js';
import type { Multigraph } from '../arrays/multigraph.js';
import { edgeOf } from '../arrays/ends.js';

/**
 * A depth-first forest with low points. A vertex's *place* is its rank in preorder, so the
 * subtree at place `p` is the places from `p` up to `p + size[p]`. Directions are ignored.
 */
export class SearchForest {
  /** By vertex. */
  readonly place: Int32Array;
  /** These are by place. */
  readonly vertex: Int32Array;
  readonly size: Int32Array;
  readonly root: Int32Array;
  readonly parent: Int32Array;
  readonly parentEdge: Int32Array;
  /** The first place that the subtree reaches without the edge to its parent. */
  readonly low: Int32Array;
  /** By edge: the place at its lower end, or NONE if it is not in the forest. */
  readonly below: Int32Array;

  constructor(readonly graph: Multigraph) {
    const { count, offsets, targets, halves } = graph;
    const place = (this.place = new Int32Array(count).fill(NONE));
    const vertex = (this.vertex = new Int32Array(count));
    const size = (this.size = new Int32Array(count));
    const root = (this.root = new Int32Array(count));
    const parent = (this.parent = new Int32Array(count).fill(NONE));
    const parentEdge = (this.parentEdge = new Int32Array(count).fill(NONE));
    const low = (this.low = new Int32Array(count));
    const below = (this.below = new Int32Array(graph.from.length).fill(NONE));
    const nextArc = offsets.slice();
    let placed = 0;
    for (let start = 0; start < count; start++) {
      if (place[start] !== NONE) continue;
      let p = placed++;
      place[start] = root[p] = low[p] = p;
      vertex[p] = start;
      while (p !== NONE) {
        const v = vertex[p];
        if (nextArc[v] === offsets[v + 1]) {
          size[p] = placed - p;
          const up = parent[p];
          if (up !== NONE && low[p] < low[up]) low[up] = low[p];
          p = up;
          continue;
        }
        const arc = nextArc[v]++;
        const w = targets[arc];
        const edge = edgeOf(halves[arc]);
        if (place[w] === NONE) {
          const child = placed++;
          place[w] = low[child] = below[edge] = child;
          vertex[child] = w;
          root[child] = root[p];
          parent[child] = p;
          parentEdge[child] = edge;
          p = child;
        } else if (place[w] < low[p] && edge !== parentEdge[p]) {
          low[p] = place[w];
        }
      }
    }
  }

  isBridge(edge: number): boolean {
    const p = this.below[edge];
    return p !== NONE && this.low[p] === p;
  }

  /** Whether `place` lies in the subtree at `top`. */
  holds(top: number, place: number): boolean {
    return place >= top && place < top + this.size[top];
  }
}
