import { AdjacencyBuilder, type Adjacency, type WeightedAdjacency } from '../arrays/adjacency.js';
import type { Blocks } from './blocks.js';
import { fit } from '../arrays/lists.js';

/**
 * One block as a graph of its own, each vertex weighing as much as hangs on it. The head is the
 * last vertex. The buffers are reused by the next `load`.
 */
export class BlockGraph extends AdjacencyBuilder implements WeightedAdjacency {
  weights = new Float64Array(0);
  /** Each vertex's number in the whole graph. */
  vertices = new Int32Array(0);
  /** The inverse of `vertices`. It is never cleared, so an entry counts only if both agree. */
  private places = new Int32Array(0);
  private headNeighbours = new Int32Array(0);

  load({ count, offsets, targets }: Adjacency, blocks: Blocks, block: number): void {
    const head = blocks.size(block) - 1;
    const weights = (this.weights = fit(this.weights, head));
    const vertices = (this.vertices = fit(this.vertices, head));
    const places = (this.places = fit(this.places, count));
    const headNeighbours = (this.headNeighbours = fit(this.headNeighbours, head));
    for (let v = 0; v < head; v++) {
      vertices[v] = blocks.members[blocks.starts[block] + v];
      weights[v] = blocks.memberWeights[vertices[v]];
      places[vertices[v]] = v;
    }
    vertices[head] = blocks.heads[block];
    weights[head] = blocks.headWeights[block];
    places[vertices[head]] = head;

    // A hub may head thousands of blocks, so its arcs are found from the members' side.
    let headDegree = 0;
    this.clear();
    for (let v = 0; v < head; v++) {
      for (let arc = offsets[vertices[v]]; arc < offsets[vertices[v] + 1]; arc++) {
        const w = places[targets[arc]];
        if (w > head || vertices[w] !== targets[arc]) continue;
        this.addArc(w);
        if (w === head) headNeighbours[headDegree++] = v;
      }
      this.endVertex();
    }
    for (let i = 0; i < headDegree; i++) this.addArc(headNeighbours[i]);
    this.endVertex();
  }
}
