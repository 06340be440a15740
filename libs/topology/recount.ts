// The totals of a grid from scratch, for those who need no engine to keep them current.
import { NONE } from '../graph/arrays/lists.js';
import { DisjointSets } from '../graph/connectivity/disjoint-sets.js';
import type { Grid } from '../grid/grid.js';
import { IN_SERVICE, NORMALLY_IN_SERVICE, numberIn } from '../grid/table.js';
import { BusSums } from './bus-sums.js';
import { Nodes } from './nodes.js';
import { addTotals, type Totals } from './totals.js';

/** The same as `new Engine(grid).totals()`. */
export function recount(grid: Grid): Totals {
  const { buses, lines, generators, switches } = grid;
  const nodes = Nodes.of(grid);
  const totals = { ...addTotals([]), lines: lines.count, generators: generators.count };
  const live = islandsOf(grid, IN_SERVICE);
  const isNormal = ![buses, lines, switches].some((table) => table.hasAbnormal());
  const normal = isNormal ? live : islandsOf(grid, NORMALLY_IN_SERVICE);
  const sizes = sizesOf(grid, nodes, live, IN_SERVICE);
  totals.islands = sizes.length;
  totals.largestIsland = sizes.reduce((a, b) => Math.max(a, b), 0);
  totals.connectivity = pairsIn(sizes);
  totals.normalConnectivity = pairsIn(
    isNormal ? sizes : sizesOf(grid, nodes, normal, NORMALLY_IN_SERVICE),
  );
  addBuses(grid, nodes, live, totals);
  for (const line of lines.inOrder()) {
    if (!nodes.isOut(lines, line)) continue;
    totals.linesOut++;
    if (nodes.isOutage(lines, line)) totals.outages++;
  }
  return totals;
}

type Islands = ReturnType<DisjointSets['labels']>;

const pairsIn = (sizes: Int32Array) => sizes.reduce((pairs, size) => pairs + size * (size - 1), 0);

function islandsOf({ buses, lines, switches }: Grid, state: number): Islands {
  const sets = new DisjointSets(buses.ids.length);
  for (const { ids, status, terminals } of [switches, lines]) {
    for (let slot = 0; slot < ids.length; slot++) {
      if (!(status[slot] & state)) continue;
      const from = terminals.bus(2 * slot);
      const to = terminals.bus(2 * slot + 1);
      if (buses.status[from] & buses.status[to] & state) sets.join(from, to);
    }
  }
  return sets.labels();
}

/** Of the islands that have a bus which counts. */
function sizesOf({ buses }: Grid, nodes: Nodes, { labels, count }: Islands, state: number) {
  const sizes = new Int32Array(count);
  for (let bus = 0; bus < labels.length; bus++) {
    if (buses.status[bus] & state && nodes.counts(bus)) sizes[labels[bus]]++;
  }
  return sizes.filter((size) => size > 0);
}

function addBuses(grid: Grid, nodes: Nodes, { labels, count }: Islands, totals: Totals): void {
  const { buses, generators, loads } = grid;
  const sums = new BusSums(grid, nodes);
  const loadMw = buses.column('loadMw');
  const loadWatts = new Float64Array(count);
  const energised = new Uint8Array(count);
  for (let bus = 0; bus < labels.length; bus++) {
    if (buses.ids[bus] === undefined) continue;
    const inService = buses.inService(bus);
    if (nodes.counts(bus)) totals.buses++;
    if (nodes.counts(bus) && !inService) totals.busesOut++;
    if (buses.isOutage(bus)) totals.outages++;
    const isBare = generators.terminals.first(bus) === NONE && loads.terminals.first(bus) === NONE;
    if (isBare && numberIn(loadMw, bus, 0) === 0) continue;
    sums.of(bus);
    totals.outages += sums.outages;
    totals.outWatts += sums.outWatts + (inService ? 0 : sums.loadWatts);
    if (inService) loadWatts[labels[bus]] += sums.loadWatts;
    if (sums.sources > 0) energised[labels[bus]] = 1;
  }
  loadWatts.forEach((watts, island) => (totals.darkWatts += energised[island] ? 0 : watts));
}
