import { NONE } from '../../graph/arrays/lists.js';
import { breadthFirst, dijkstra, type PathTree } from '../../graph/paths/shortest-paths.js';
import { InputError } from '../../grid/errors.js';
import { checkFields, choice, wholeNumber } from '../../grid/options.js';
import { lineValues } from './line-values.js';
import { oneId, WEIGHTS } from './options.js';
import type {
  NeighbourhoodOptions,
  NeighbourhoodResult,
  PathOptions,
  PathResult,
} from './schemas.js';
import { vertexOf, type OpenTopology, type Topology } from './topology.js';

export type DistancesOptions = Omit<PathOptions, 'to'>;

function search(topology: Topology, start: number, by: unknown, goals?: Int32Array): PathTree {
  const weight = choice('weight', by, WEIGHTS);
  return weight === 'hops'
    ? breadthFirst(topology.graph, [start], { goals })
    : dijkstra(topology.graph, start, lineValues(topology, weight), { goals });
}

export function findPath(open: OpenTopology, options: PathOptions): PathResult {
  checkFields('options', options, ['from', 'to', 'weight']);
  const from = oneId('from', options.from);
  const to = options.to === undefined ? undefined : oneId('to', options.to);
  const topology = open(to === undefined ? [from] : [from, to]);
  const start = vertexOf('from', topology, from);
  if (to === undefined && !topology.hasGenerators()) {
    throw new InputError('this grid has no generators, so give to');
  }
  const goals = to === undefined ? topology.sources() : new Int32Array(topology.graph.count);
  if (to !== undefined) goals[vertexOf('to', topology, to)] = 1;

  const { reached, distance, via } = search(topology, start, options.weight, goals);
  const end = reached[reached.length - 1];
  if (goals[end] === 0 || !topology.inService(end)) {
    return { found: false, distance: null, buses: [], lines: [], distances: [] };
  }
  const vertices = [end];
  for (let v = end; via[v] !== NONE;) vertices.push((v = topology.graph.otherEnd(via[v], v)));
  vertices.reverse();
  return {
    found: true,
    distance: distance[end],
    buses: vertices.map((v) => topology.busId(v)),
    lines: vertices.slice(1).map((v) => topology.lineId(via[v])),
    distances: vertices.map((v) => distance[v]),
    ...(to === undefined && { generators: topology.sourceIds(end) }),
  };
}

/** By the id of each bus that can be reached, nearest first. */
export function findDistances(open: OpenTopology, options: DistancesOptions): Map<string, number> {
  checkFields('options', options, ['from', 'weight']);
  const from = oneId('from', options.from);
  const topology = open([from]);
  const { reached, distance } = search(topology, vertexOf('from', topology, from), options.weight);
  const inService = reached.filter((v) => topology.inService(v));
  return new Map(Array.from(inService, (v) => [topology.busId(v), distance[v]]));
}

export function findNeighbourhood(
  open: OpenTopology,
  options: NeighbourhoodOptions,
): NeighbourhoodResult {
  checkFields('options', options, ['bus', 'hops']);
  const bus = oneId('bus', options.bus);
  const hops = wholeNumber('hops', options.hops ?? 1, 0);
  const topology = open([bus]);
  const { graph } = topology;
  const { reached, distance } = breadthFirst(graph, [vertexOf('bus', topology, bus)], { hops });
  const lines: string[] = [];
  for (let edge = 0; edge < graph.from.length; edge++) {
    const inside = distance[graph.from[edge]] <= hops && distance[graph.to[edge]] <= hops;
    if (inside && !graph.isLoop(edge)) lines.push(topology.lineId(edge));
  }
  reached.sort((a, b) => distance[a] - distance[b] || a - b);
  return {
    buses: Array.from(reached, (v) => ({ id: topology.busId(v), hops: distance[v] })),
    lines,
  };
}
