import { AdjacencyBuilder } from '../../graph/arrays/adjacency.js';
import { fit, NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { busCount } from '../../topology/bus-branch/rows.js';

/**
 * One island of a grid as the kernels take it. The buffers are reused by the next `load`. A small
 * island of an 879,000-bus grid takes 2 µs; `busGraph` takes 70 ms for the whole, and this 140 ms.
 */
export class IslandGraph extends AdjacencyBuilder {
  /** Each vertex's bus slot. */
  buses = new Int32Array(0);
  /** The inverse of `buses`. It is never cleared, so an entry counts only if both agree. */
  private vertices = new Int32Array(0);
  /** By vertex: the last vertex given an arc to it, which is how parallel lines merge. */
  private linkedTo = new Int32Array(0);
  private found = 0;

  constructor(private readonly grid: Grid) {
    super();
  }

  /** Loads the island of a bus that is in service. */
  load(seed: number): void {
    const { buses, lines } = this.grid;
    const { terminals } = lines;
    this.vertices = fit(this.vertices, buses.ids.length - 1);
    this.clear();
    this.found = 0;
    this.vertexOf(seed);
    for (let v = 0; v < this.found; v++) {
      for (let t = terminals.first(this.buses[v]); t !== NONE; t = terminals.next(t)) {
        const far = terminals.farBus(t);
        if (!lines.inService(terminals.line(t)) || !buses.inService(far)) continue;
        const w = this.vertexOf(far);
        if (w === v || this.linkedTo[w] === v) continue;
        this.linkedTo[w] = v;
        this.addArc(w);
      }
      this.endVertex();
    }
  }

  /** The slot of the line behind a link, or NONE if parallel lines share it. */
  soleLine(from: number, to: number): number {
    const { terminals } = this.grid.lines;
    let line = NONE;
    for (let t = terminals.first(this.buses[from]); t !== NONE; t = terminals.next(t)) {
      if (terminals.farBus(t) !== this.buses[to] || !this.grid.conducts(terminals.line(t)))
        continue;
      if (line !== NONE) return NONE;
      line = terminals.line(t);
    }
    return line;
  }

  /** The slot of the bus that comes first in file order. */
  firstBus(): number {
    const { order } = this.grid.buses;
    const counts = (bus: number) => busCount(this.grid, bus) > 0;
    let first = this.buses.subarray(0, this.count).find(counts) ?? this.buses[0];
    for (let v = 1; v < this.count; v++) {
      if (order[this.buses[v]] < order[first] && counts(this.buses[v])) first = this.buses[v];
    }
    return first;
  }

  private vertexOf(bus: number): number {
    const known = this.vertices[bus];
    if (known < this.found && this.buses[known] === bus) return known;
    const vertex = this.found++;
    if (vertex === this.buses.length) {
      this.buses = fit(this.buses, vertex);
      this.linkedTo = fit(this.linkedTo, vertex);
    }
    this.buses[vertex] = bus;
    this.vertices[bus] = vertex;
    this.linkedTo[vertex] = NONE;
    return vertex;
  }
}
