// A voltage level as a graph, cut at its busbars into cells.
import type { Feeder } from './drawing.js';
import type { Substation } from './schemas.js';

/** A node, or a second place for one where a wire must stand between two things. */
export interface Vertex {
  node: string;
  edges: Edge[];
  feeders: Feeder[];
}

export interface Edge {
  ends: [Vertex, Vertex];
  /** Its place in the substation's `switches`; absent for a plain wire. */
  switch?: number;
}

/** Vertices that hang together, and the bars that they hang on. */
export interface Cell {
  roots: Vertex[];
  vertices: Vertex[];
}

/** From one bar to another: `edges[i]` joins `vertices[i]` to the next. */
export interface Path {
  vertices: Vertex[];
  edges: Edge[];
}

export const across = ({ ends }: Edge, vertex: Vertex): Vertex => ends[ends[0] === vertex ? 1 : 0];
export const neighbours = (vertex: Vertex): Vertex[] => vertex.edges.map((e) => across(e, vertex));
export const feedersOf = (cell: Cell): Feeder[] => cell.vertices.flatMap(({ feeders }) => feeders);

function join(a: Vertex, b: Vertex, index?: number): void {
  const edge: Edge = { ends: [a, b], switch: index };
  a.edges.push(edge);
  b.edges.push(edge);
}

function twinOf(vertex: Vertex): Vertex {
  const twin: Vertex = { node: vertex.node, edges: [], feeders: [] };
  join(vertex, twin);
  return twin;
}

/** Gives each feeder of a bar a cell of its own. */
export function detachFeeders(bar: Vertex): void {
  for (const feeder of bar.feeders.splice(0)) twinOf(bar).feeders.push(feeder);
}

/** The cells that hang on some roots, without passing a stop. */
export function cellsOn(roots: Vertex[], stops: Set<Vertex>): Cell[] {
  const seen = new Set<Vertex>();
  const cells: Cell[] = [];
  for (const start of roots.flatMap(neighbours)) {
    if (stops.has(start) || seen.has(start)) continue;
    const [inside, touched] = [new Set([start]), new Set<Vertex>()];
    for (const vertex of inside) {
      seen.add(vertex);
      for (const next of neighbours(vertex)) (stops.has(next) ? touched : inside).add(next);
    }
    cells.push({ roots: [...touched], vertices: [...inside] });
  }
  return cells;
}

const arms = ({ edges, feeders }: Vertex) => edges.length + feeders.length;

/** What is left of some vertices once every dead end is cut back. */
function loopsIn(group: Vertex[]): Set<Vertex> {
  const core = new Set(group);
  const pending = [...group];
  for (const vertex of pending) {
    const linked = neighbours(vertex).filter((next) => core.has(next));
    if (linked.length < 2 && core.delete(vertex)) pending.push(...linked);
  }
  return core;
}

/** Where there is no busbar: the corners of a ring, or else the node at which most things meet. */
function standIns(group: Vertex[]): Vertex[] {
  const corners = [...loopsIn(group)].filter((vertex) => arms(vertex) > 2);
  return corners.length > 0 ? corners : [group.reduce((a, b) => (arms(b) > arms(a) ? b : a))];
}

/** The other corners of a ring that has a busbar at just one. A bay with a bypass has only one such. */
function ringCorners({ roots, vertices }: Cell): Vertex[] {
  const ring = loopsIn([...roots, ...vertices]);
  const isLink = (vertex: Vertex) => neighbours(vertex).filter((n) => ring.has(n)).length === 2;
  if (roots.length > 1 || !ring.has(roots[0]) || ![...ring].every(isLink)) return [];
  const corners = vertices.filter((vertex) => ring.has(vertex) && arms(vertex) > 2);
  return corners.length > 1 ? corners : [];
}

/** A transfer bus, which files seldom mark: three or more bays lead from it back to the busbars. */
function isTransferBus(vertex: Vertex, bars: Set<Vertex>): boolean {
  if (vertex.edges.length < 3 || bars.has(vertex)) return false;
  const bays = cellsOn([vertex], new Set([...bars, vertex]));
  return bays.filter(({ roots }) => roots.length > 1).length > 2;
}

export function cellsOfLevel(
  station: Substation,
  level: number,
): { bars: Vertex[]; cells: Cell[] } {
  const nodes = station.nodes.filter((node) => node.level === level);
  const byId = new Map<string, Vertex>(
    nodes.map(({ id }) => [id, { node: id, edges: [], feeders: [] }]),
  );
  station.switches.forEach(({ from, to }, index) => {
    const [a, b] = [byId.get(from), byId.get(to)];
    if (a && b) join(a, a === b ? twinOf(b) : b, index);
  });
  station.equipment.forEach(({ terminals }, index) =>
    terminals.forEach(({ node }, terminal) => byId.get(node)?.feeders.push({ index, terminal })),
  );

  const bars = new Set(nodes.filter(({ busbar }) => busbar).map(({ id }) => byId.get(id)!));
  const seen = new Set<Vertex>();
  for (const start of byId.values()) {
    if (seen.has(start)) continue;
    const group = new Set([start]);
    for (const vertex of group) for (const next of neighbours(vertex)) group.add(next);
    for (const vertex of group) seen.add(vertex);
    if (![...group].some((vertex) => bars.has(vertex)))
      for (const bar of standIns([...group])) bars.add(bar);
  }
  for (const vertex of byId.values()) if (isTransferBus(vertex, bars)) bars.add(vertex);
  for (const corner of cellsOn([...bars], bars).flatMap(ringCorners)) bars.add(corner);
  for (const bar of bars) {
    detachFeeders(bar);
    // A switch straight from one bar to another needs a vertex to make a cell of.
    for (const edge of bar.edges.filter((one) => bars.has(across(one, bar)))) {
      const twin = twinOf(bar);
      edge.ends[edge.ends.indexOf(bar)] = twin;
      twin.edges.push(...bar.edges.splice(bar.edges.indexOf(edge), 1));
    }
  }
  return { bars: [...bars], cells: cellsOn([...bars], bars) };
}

/** The way through a cell from one of its two bars to the other, if there is exactly one. */
export function pathThrough({ roots, vertices }: Cell): Path | undefined {
  if (roots.length !== 2) return undefined;
  const [start, end] = roots;
  const open = new Set([...vertices, end]);
  const reachedBy = new Map<Vertex, Edge | undefined>([[start, undefined]]);
  for (const vertex of reachedBy.keys()) {
    for (const edge of vertex === end ? [] : vertex.edges) {
      if (open.delete(across(edge, vertex))) reachedBy.set(across(edge, vertex), edge);
    }
  }
  const path: Path = { vertices: [end], edges: [] };
  for (let edge = reachedBy.get(end); edge; edge = reachedBy.get(path.vertices[0])) {
    path.edges.unshift(edge);
    path.vertices.unshift(across(edge, path.vertices[0]));
  }
  const onPath = new Set(path.vertices);
  const inner = path.vertices.slice(1, -1);
  const branches = cellsOn(inner, onPath);
  const isOnly =
    inner.every((vertex) => neighbours(vertex).filter((next) => onPath.has(next)).length === 2) &&
    branches.every((branch) => branch.roots.length === 1);
  return isOnly ? path : undefined;
}

export const reversed = ({ vertices, edges }: Path): Path => ({
  vertices: vertices.toReversed(),
  edges: edges.toReversed(),
});
