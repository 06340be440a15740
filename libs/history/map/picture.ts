// The rows of a map: where each element is, and what is abnormal about it.
import { NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { IN_SERVICE, NORMALLY_IN_SERVICE, type Table } from '../../grid/table.js';
import { Nodes } from '../../topology/nodes.js';
import type { MapBus, MapLine } from './schemas.js';
import { IslandSearch } from '../../grid/island-search.js';

interface Island {
  /** The bus with the lowest order. */
  first: number;
  /** In buses, as users count them. */
  size: number;
  /** In rows of `members`. */
  rows: number;
  energised: boolean;
}

/** What a normal island and a present one have in common. */
interface Piece extends Island {
  live: Island;
}

/** By status: neither now nor normally in service, only now, only normally, both. */
const STATES = ['open', 'closed', 'out', undefined] as const;
const MERCATOR_LIMIT_DEG = 85;

/** The islands, present or normal, found as they are asked for. */
class Islands {
  readonly found: Island[] = [];
  readonly members: number[] = [];
  private readonly index: Int32Array;
  private readonly search: IslandSearch;

  constructor(
    private readonly grid: Grid,
    private readonly state: number,
    private readonly nodes: Nodes | undefined,
  ) {
    this.index = new Int32Array(grid.buses.ids.length);
    this.search = new IslandSearch(grid, state);
  }

  of(bus: number): Island {
    if (this.index[bus] === 0) this.explore(bus);
    return this.found[this.index[bus] - 1];
  }

  private explore(start: number): void {
    const { grid, state, index, members } = this;
    const { buses, generators } = grid;
    const island = { first: start, size: 0, rows: 0, energised: false };
    const number = this.found.push(island);
    for (const bus of this.search.of(start)) {
      index[bus] = number;
      members.push(bus);
      island.rows++;
      if (this.nodes?.counts(bus) !== false) island.size++;
      if (buses.order[bus] < buses.order[island.first]) island.first = bus;
      for (let g = generators.terminals.first(bus); g !== NONE; g = generators.terminals.next(g)) {
        const runs = (generators.status[g] & buses.status[bus] & state) !== 0;
        island.energised ||= runs && grid.isSource(g);
      }
    }
  }
}

/** For each normal island, the present one that holds its main part, by the rule of the alerts. */
function mainParts(grid: Grid, normal: Islands, live: Islands, nodes?: Nodes): Map<Island, Island> {
  const { order } = grid.buses;
  const mains = new Map<Island, Island>();
  let next = 0;
  for (const island of normal.found) {
    const pieces = new Map<Island, Piece>();
    for (const end = next + island.rows; next < end; next++) {
      const bus = normal.members[next];
      if (!grid.buses.inService(bus) || nodes?.counts(bus) === false) continue;
      const now = live.of(bus);
      let piece = pieces.get(now);
      if (!piece) pieces.set(now, (piece = { ...now, live: now, first: bus, size: 0 }));
      piece.size++;
      if (order[bus] < order[piece.first]) piece.first = bus;
    }
    const [main] = [...pieces.values()].sort(
      (a, b) => +b.energised - +a.energised || b.size - a.size || order[a.first] - order[b.first],
    );
    if (main) mains.set(island, main.live);
  }
  return mains;
}

function known(table: Table, name: string, slot: number): number | undefined {
  const value = table.number(name, slot);
  return Number.isNaN(value) ? undefined : value;
}

function position(buses: Table, bus: number): [number | undefined, number | undefined] {
  const [lat, lon] = [known(buses, 'lat', bus), known(buses, 'lon', bus)];
  if (lat === undefined || lon === undefined) {
    return [known(buses, 'x', bus), known(buses, 'y', bus)];
  }
  const radians = (Math.min(Math.abs(lat), MERCATOR_LIMIT_DEG) * Math.sign(lat) * Math.PI) / 180;
  return [lon, Math.round((Math.asinh(Math.tan(radians)) * 180e6) / Math.PI) / 1e6];
}

function sourceAt({ generators }: Grid, bus: number, nodes?: Nodes): MapBus['source'] {
  let source: MapBus['source'];
  for (let g = generators.terminals.first(bus); g !== NONE; g = generators.terminals.next(g)) {
    if (generators.text('injectionType', g)) continue;
    if (nodes ? nodes.isOutage(generators, g) : generators.isOutage(g)) return 'out';
    source = 'running';
  }
  return source;
}

function hasLoadOut({ loads }: Grid, bus: number, nodes?: Nodes): true | undefined {
  for (let load = loads.terminals.first(bus); load !== NONE; load = loads.terminals.next(load))
    if (nodes ? nodes.isOutage(loads, load) : loads.isOutage(load)) return true;
  return undefined;
}

export function busRows(
  grid: Grid,
  drawn: number[],
  nodes = grid.hasSwitches ? Nodes.of(grid) : undefined,
): MapBus[] {
  const { buses } = grid;
  const [normal, live] = [NORMALLY_IN_SERVICE, IN_SERVICE].map(
    (bit) => new Islands(grid, bit, nodes),
  );
  for (const bus of drawn) normal.of(bus);
  const mains = mainParts(grid, normal, live, nodes);
  const largest = live.found.reduce((a, b) => (b.size > a.size ? b : a), live.found[0]);
  return drawn.map((bus) => {
    const [x, y] = position(buses, bus);
    let state: MapBus['state'] = STATES[buses.status[bus]];
    let island: string | undefined;
    if (buses.inService(bus)) {
      const [now, usual] = [live.of(bus), normal.of(bus)];
      if (usual.energised && !now.energised) state = 'dark';
      else if (mains.get(usual) !== now) state = 'cut-off';
      if (now !== largest) island = buses.id(now.first);
    }
    const [name, kv] = [buses.name(bus), known(buses, 'kv', bus)];
    const [source, loadOut] = [sourceAt(grid, bus, nodes), hasLoadOut(grid, bus, nodes)];
    return { id: buses.id(bus), name, x, y, kv, source, loadOut, state, island };
  });
}

/** The lines that have both ends among the buses. */
export function lineRows({ buses, lines }: Grid, drawn: number[], nodes?: Nodes): MapLine[] {
  const inside = new Set(drawn);
  const { terminals } = lines;
  const slots: number[] = [];
  for (const bus of drawn) {
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      if (terminals.isFromEnd(t) && inside.has(terminals.farBus(t))) slots.push(terminals.line(t));
    }
  }
  const statusOf = (line: number) => {
    const isOff = (normally: boolean) =>
      lines.places(line).some((bus) => nodes?.isOff(lines, bus, normally));
    const off = nodes
      ? (isOff(false) ? IN_SERVICE : 0) | (isOff(true) ? NORMALLY_IN_SERVICE : 0)
      : 0;
    return lines.status[line] & ~off;
  };
  return lines.sort(slots).map((line) => ({
    id: lines.id(line),
    name: lines.text('name', line),
    from: buses.id(lines.bus(line, 0)),
    to: buses.id(lines.bus(line, 1)),
    state: STATES[statusOf(line)],
  }));
}
