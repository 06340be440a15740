import { NONE } from '../../graph/arrays/lists.js';
import type { Multigraph } from '../../graph/arrays/multigraph.js';
import type { Grid } from '../../grid/grid.js';
import { regionsAround } from '../../grid/region.js';
import { Scope } from './scope.js';
import { SupplyGraph } from './supply-graph.js';
import { unknownId } from './options.js';
import { busBranch, countedIds, findBus } from '../../topology/bus-branch/bus-branch.js';

/** What cuts and paths need of a grid or of a graphology graph. Only conducting lines are arcs. */
export interface Topology {
  graph: Multigraph;
  /** NONE for an unknown id. */
  vertex(id: string): number;
  busId(vertex: number): string;
  /** The buses that users count in it: its busbar sections, or itself. */
  countedIds(vertex: number): string[];
  demandMw(vertex: number): number;
  lineId(edge: number): string;
  inService(vertex: number): boolean;
  /** NaN where the attribute is absent. */
  busNumber(name: string, vertex: number): number;
  lineNumber(name: string, edge: number): number;
  hasGenerators(): boolean;
  /** By vertex: how many generators there could energise an island. */
  sources(): Int32Array;
  sourceIds(vertex: number): string[];
}

/** Holds only the regions of the given buses, so that a query on one feeder costs that feeder. */
export function gridTopology(source: Grid, busIds?: string[]): Topology {
  const view = busBranch(source);
  const { grid } = view;
  const { buses, lines, generators } = grid;
  const seeds = busIds?.map((id) => findBus(view, id)).filter((bus) => bus !== NONE);
  const scope = seeds ? Scope.of(grid, [...regionsAround(grid, seeds)]) : Scope.whole(grid);
  const network = new SupplyGraph(scope);
  return {
    graph: network.graph,
    vertex: (id) => (findBus(view, id) === NONE ? NONE : scope.vertex(findBus(view, id))),
    countedIds: (vertex) => countedIds(view, scope.buses[vertex]),
    demandMw: (vertex) => grid.demandMw(scope.buses[vertex]),
    busId: (vertex) => scope.busId(vertex),
    lineId: (edge) => scope.lineId(edge),
    inService: (vertex) => network.inService[vertex] === 1,
    busNumber: (name, vertex) => buses.number(name, scope.buses[vertex]),
    lineNumber: (name, edge) => lines.number(name, scope.lines[edge]),
    hasGenerators: () => generators.count > 0,
    sources: () => network.sources,
    sourceIds: (vertex) => sourceIdsAt(grid, scope.buses[vertex]),
  };
}

export function sourceIdsAt(grid: Grid, bus: number): string[] {
  const { generators } = grid;
  const { terminals } = generators;
  const units: number[] = [];
  for (let unit = terminals.first(bus); unit !== NONE; unit = terminals.next(unit)) {
    if (generators.inService(unit) && grid.isSource(unit)) units.push(unit);
  }
  return generators.sort(units).map((unit) => generators.id(unit));
}

/** Opens a topology that holds at least these buses, if they exist. */
export type OpenTopology = (busIds: string[]) => Topology;

export function vertexOf(name: string, topology: Topology, id: string): number {
  const vertex = topology.vertex(id);
  return vertex === NONE ? unknownId(name, 'bus', id) : vertex;
}
