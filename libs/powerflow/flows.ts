// The flows that follow from a solution.
import { factorPattern } from '../graph/sparse/ordering.js';
import { doubles, integers } from '../graph/arrays/slab.js';
import { BlockLu } from './block-lu.js';
import type { Unit } from './units.js';
import { placeOf, type Network } from './network.js';
import { fixedAt } from './supply.js';
import { edgeOf, oppositeOf, sideOf } from '../graph/arrays/ends.js';

/** Fills `flows` with the P and Q that enter each end of each line, in per unit. Ties come after. */
export function acFlows(network: Network, voltage: Float64Array, flows: Float64Array): void {
  for (let end = 0; end < network.nodeOfEnd.length; end++) endFlow(network, voltage, flows, end);
}

export function endFlow(
  network: Network,
  voltage: Float64Array,
  flows: Float64Array,
  end: number,
): void {
  const { nodeOfEnd, endAdmittance: y } = network;
  const near = nodeOfEnd[end] << 1;
  const far = nodeOfEnd[oppositeOf(end)] << 1;
  const at = end << 2;
  const e = voltage[near];
  const f = voltage[near | 1];
  const re = y[at] * e - y[at | 1] * f + y[at | 2] * voltage[far] - y[at | 3] * voltage[far | 1];
  const im = y[at] * f + y[at | 1] * e + y[at | 2] * voltage[far | 1] + y[at | 3] * voltage[far];
  flows[2 * end] = e * re + f * im;
  flows[2 * end + 1] = f * re - e * im;
}

/** Ties carry what balances each of their buses. Round a loop they share as equal impedances would. */
export class TieFlows {
  /** The vertex of each tied bus, by its place. */
  private readonly vertices = new Map<number, number>();
  private readonly ends: Int32Array;
  private readonly grounds = new Set<number>();
  /** For each end of any line at a tied bus: the end, and the vertex. */
  private readonly attached: [number, number][] = [];
  private readonly lu: BlockLu;

  constructor(private readonly network: Network) {
    const { grid, ties, buses, lines, nodeOfBus } = network;
    const { vertices, grounds } = this;
    const placeAt = (end: number) =>
      placeOf(buses, grid.lines.bus(lines[edgeOf(end)], sideOf(end)));
    const ends = (this.ends = integers(2 * ties.length));
    for (let t = 0; t < ends.length; t++) {
      const place = placeAt(2 * ties[edgeOf(t)] + sideOf(t));
      if (!vertices.has(place)) vertices.set(place, vertices.size);
      ends[t] = vertices.get(place)!;
    }
    const pattern = factorPattern(vertices.size, ends);
    const neighbours = Array.from(pattern.rank, (): number[] => []);
    ends.forEach((vertex, t) => (ends[t] = pattern.rank[vertex]));
    ends.forEach((vertex, t) => neighbours[vertex].push(ends[oppositeOf(t)]));
    const grounded = new Set<number>();
    for (const [place, vertex] of vertices) {
      vertices.set(place, pattern.rank[vertex]);
      if (!grounded.has(nodeOfBus[place])) grounds.add(pattern.rank[vertex]);
      grounded.add(nodeOfBus[place]);
    }
    network.nodeOfEnd.forEach((node, end) => {
      const vertex = grounded.has(node) ? vertices.get(placeAt(end)) : undefined;
      if (vertex !== undefined) this.attached.push([end, vertex]);
    });
    this.lu = new BlockLu(pattern);
    this.lu.factor({
      addRow(vertex, into) {
        for (const half of [0, 3]) {
          into[4 * vertex + half] = grounds.has(vertex) ? 1 : neighbours[vertex].length;
          if (!grounds.has(vertex)) for (const far of neighbours[vertex]) into[4 * far + half]--;
        }
      },
    });
  }

  /** Adds the ties' flows to `flows`. Without `vm` the model is DC, and has no reactive power. */
  addTo(flows: Float64Array, units: Unit[], vm?: Float64Array): void {
    const { grid, buses, ties, baseMva, nodeOfBus } = this.network;
    const excess = doubles(2 * this.vertices.size);
    const feed = (vertex: number | undefined, p: number, q: number) => {
      if (vertex === undefined || this.grounds.has(vertex)) return;
      excess[2 * vertex] += p;
      if (vm) excess[2 * vertex + 1] += q;
    };
    for (const [place, vertex] of this.vertices) {
      const bus = buses[place];
      const square = vm ? vm[nodeOfBus[place]] ** 2 : 1;
      const { mw, mvar } = fixedAt(grid, bus);
      const p = mw - grid.buses.number('shuntMw', bus, 0) * square;
      const q = mvar + grid.buses.number('shuntMvar', bus, 0) * square;
      feed(vertex, p / baseMva, q / baseMva);
    }
    for (const { place, mw, mvar } of units) {
      feed(this.vertices.get(place), mw / baseMva, mvar / baseMva);
    }
    for (const [end, vertex] of this.attached) feed(vertex, -flows[2 * end], -flows[2 * end + 1]);
    this.lu.solve(excess);
    this.ends.forEach((near, t) => {
      const at = 4 * ties[edgeOf(t)] + 2 * sideOf(t);
      const far = this.ends[oppositeOf(t)];
      flows[at] += excess[2 * near] - excess[2 * far];
      flows[at + 1] += excess[2 * near + 1] - excess[2 * far + 1];
    });
  }
}
