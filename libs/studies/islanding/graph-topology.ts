import { NONE } from '../../graph/arrays/lists.js';
import { Multigraph } from '../../graph/arrays/multigraph.js';
import type { Attributes } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import { fromGraph, type Graph } from '../../grid/graphology.js';
import type { Grid } from '../../grid/grid.js';
import { fromSerializedGraph } from '../../grid/serialized-graph.js';
import { gridTopology, sourceIdsAt, type Topology } from './topology.js';

const indexed = new WeakMap<object, Topology>();

/** A graph that is read once, for many cuts or paths. Make a new one after the graph changes. */
export class GraphIndex {
  constructor(readonly graph: Graph) {
    indexed.set(this, graphTopology(graph));
  }
}

export function topologyOf(source: Graph | GraphIndex): Topology {
  return source instanceof GraphIndex ? indexed.get(source)! : graphTopology(source);
}

/**
 * Keeps a graph's directions, and reads an attribute only when it is asked for. On case9241pegase
 * that is 8 times faster than going through a Grid and a Scope.
 */
function graphTopology(source: Graph): Topology {
  if (hasNodes(source)) return gridTopology(fromGraph(source));
  const busIds = source.nodes();
  const vertices = Object.create(null) as Record<string, number | undefined>;
  busIds.forEach((id, v) => (vertices[id] = v));
  const inService = busIds.map((id) => source.getNodeAttribute(id, 'inService') !== false);
  const lineIds = source.edges();
  const from = new Int32Array(source.size);
  const to = new Int32Array(source.size);
  const oneWay = new Uint8Array(source.size);
  let edge = 0;
  // Looking ids up is most of the cost on a large graph, and edges tend to come grouped by source.
  let lastId: string | undefined;
  let last = NONE;
  source.forEachEdge((_id, attributes: Attributes, fromId, toId, _from, _to, undirected) => {
    if (fromId !== lastId) last = vertices[(lastId = fromId)]!;
    const far = vertices[toId]!;
    from[edge] = last;
    to[edge] = attributes.inService !== false && inService[last] && inService[far] ? far : last;
    oneWay[edge++] = undirected ? 0 : 1;
  });

  // Generators can be given in several ways, which the grid reader knows.
  let compact: Grid | undefined;
  const grid = () => (compact ??= withoutLines(source));
  const sourceIds = (v: number) =>
    inService[v] ? sourceIdsAt(grid(), grid().buses.find(busIds[v])) : [];
  return {
    graph: new Multigraph({ count: busIds.length, from, to, oneWay }),
    vertex: (id) => vertices[id] ?? NONE,
    busId: (v) => busIds[v],
    countedIds: (v) => [busIds[v]],
    demandMw: (v) =>
      source.hasAttribute('loads')
        ? grid().demandMw(grid().buses.find(busIds[v]))
        : Math.max(
            0,
            numberAt('bus', busIds[v], source.getNodeAttributes(busIds[v]), 'loadMw') || 0,
          ),
    lineId: (e) => lineIds[e],
    inService: (v) => inService[v],
    busNumber: (name, v) => numberAt('bus', busIds[v], source.getNodeAttributes(busIds[v]), name),
    lineNumber: (name, e) =>
      numberAt('line', lineIds[e], source.getEdgeAttributes(lineIds[e]), name),
    hasGenerators: () => grid().generators.count > 0,
    sources: () => Int32Array.from(busIds, (_, v) => sourceIds(v).length),
    sourceIds,
  };
}

function hasNodes(source: Graph): boolean {
  const switches: unknown = source.getAttribute('switches');
  if (Array.isArray(switches) && switches.length > 0) return true;
  return source.someNode((_id, attributes: Attributes) => attributes.nodeType === 'node');
}

/** The buses and generators alone, since the lines are most of a large graph. */
function withoutLines(source: Graph): Grid {
  const nodes = source.mapNodes((key, attributes) => ({ key, attributes }));
  return fromSerializedGraph({ attributes: source.getAttributes(), nodes });
}

function numberAt(kind: string, id: string, attributes: Attributes, name: string): number {
  const value = attributes[name];
  if (value === undefined || value === null) return NaN;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(
    `${kind} ${quote(id)}: ${name} must be a finite number, not ${quote(value)}`,
  );
}
