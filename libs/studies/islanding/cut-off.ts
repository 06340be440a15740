import { limits } from '../../grid/limits.js';
import type { Network } from './supply-graph.js';

const countedByVertex = new WeakMap<Network, Map<number, number[]>>();

/** The ids of the first buses, as users count them, that lie at some ascending vertices. */
export function firstBusIds(network: Network, vertices: Int32Array): string[] {
  const { scope, vertexOf } = network;
  const named = limits.namedCutOffBuses;
  const ids: string[] = [];
  if (vertexOf === undefined) {
    for (let i = 0; i < vertices.length && ids.length < named; i++) {
      if (network.buses[vertices[i]] > 0) ids.push(scope.busId(vertices[i]));
    }
    return ids;
  }
  let counted = countedByVertex.get(network);
  if (counted === undefined) {
    const lists = (counted = new Map<number, number[]>());
    scope.busCounts.forEach((count, v) => {
      if (count > 0 && !lists.get(vertexOf[v])?.push(v)) lists.set(vertexOf[v], [v]);
    });
    countedByVertex.set(network, lists);
  }
  const found = Int32Array.from(Array.from(vertices).flatMap((v) => counted.get(v) ?? []));
  return Array.from(found.sort().subarray(0, named), (v) => scope.busId(v));
}
