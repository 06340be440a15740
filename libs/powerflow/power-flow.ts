// The power flow of a whole grid, in the shape that users receive.
import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from '../grid/grid.js';
import { NETTED_MW } from '../grid/bus-load.js';
import { numberIn, type Table } from '../grid/table.js';
import { busBranch, type BusBranch } from '../topology/bus-branch/bus-branch.js';
import { IslandSearch } from '../grid/island-search.js';
import { RADIANS } from './branch.js';
import { checkFlowOptions, requireElectricalData, requireSlack } from './requests.js';
import type { PowerFlow, PowerFlowOptions } from './schemas.js';
import { solveIsland, type Solution } from './solve-island.js';
import type { Ratings } from './ratings.js';
import { loadOutMw, toWatt } from './supply.js';
import { RATED, LimitChecker, toViolation, worstFirst, type LimitViolation } from './violations.js';

function connectedMw(grid: Grid): number {
  const { buses, loads } = grid;
  const [own, netted] = [buses.column('loadMw'), buses.column(NETTED_MW)];
  let mw = 0;
  for (let bus = 0; bus < buses.ids.length; bus++) {
    const draws =
      loads.terminals.first(bus) !== NONE || numberIn(own, bus) > 0 || numberIn(netted, bus) > 0;
    if (draws && buses.inService(bus)) mw += grid.demandMw(bus);
  }
  return mw;
}

/** Positive load that is on no electrical bus in service, and should be. */
export function disconnectedMw({ grid, source }: BusBranch): number {
  if (grid === source) return loadOutMw(grid);
  return toWatt(loadOutMw(source) + connectedMw(source) - connectedMw(grid));
}

type Rows = Pick<PowerFlow, 'buses' | 'lines' | 'generators'>;

const bySlot = <Row>(table: Table) => new Array<Row>(table.ids.length);

/** Solves every energised island. */
export function powerFlow(source: Grid, options: PowerFlowOptions = {}): PowerFlow {
  checkFlowOptions(options);
  requireElectricalData(source);
  const view = busBranch(source);
  const { grid } = view;
  requireSlack(grid, options);
  const { buses, lines, generators } = grid;
  const rows: Rows = { buses: bySlot(buses), lines: bySlot(lines), generators: bySlot(generators) };
  const islands: PowerFlow['islands'] = [];
  const violations: LimitViolation[] = [];
  let unservedMw = disconnectedMw(view);
  for (const members of new IslandSearch(grid).around(buses.inOrder())) {
    const island = solveIsland(grid, members, options);
    const { status, reason, solution, localControl } = island;
    const checker = solution && new LimitChecker(solution.network, RATED);
    if (status === 'unenergised') unservedMw += island.loadMw;
    islands.push({
      id: buses.id(members[0]),
      status,
      ...(reason && { reason }),
      iterations: island.iterations,
      startupSteps: island.startupSteps,
      reference: island.reference === NONE ? null : buses.id(island.reference),
      buses: members.length,
      loadMw: island.loadMw,
      capacityMw: island.capacityMw,
      shortfallMw: island.shortfallMw,
      ...(solution?.slackExcessMw && { slackExcessMw: solution.slackExcessMw }),
      ...(localControl && { localControl }),
      lossesMw: solution && checker ? record(solution, checker.ratings, rows) : null,
    });
    if (!solution || !checker) continue;
    const check = checker.check(solution.flows, solution.newton?.vm);
    for (const violation of check.violations) violations.push(violation);
  }
  const unsolved = { fromMw: null, fromMvar: null, toMw: null, toMvar: null, loading: null };
  return {
    islands,
    buses: busRows(view, rows),
    lines: lines.inOrder().map((line) => rows.lines[line] ?? { id: lines.id(line), ...unsolved }),
    generators: generators
      .inOrder()
      .map((unit) => rows.generators[unit] ?? { id: generators.id(unit), mw: null, mvar: null }),
    violations: violations.sort(worstFirst).map((violation) => toViolation(grid, violation)),
    lossesMw: islands.some(({ status }) => status === 'diverged')
      ? null
      : islands.reduce((mw, island) => mw + (island.lossesMw ?? 0), 0),
    unservedMw,
  };
}

/** A busbar section has the voltage of its electrical bus. */
function busRows(view: BusBranch, rows: Rows): Rows['buses'] {
  const { buses } = view.source;
  const listed: Rows['buses'] = [];
  for (const node of buses.inOrder()) {
    const bus = view.busOf(node);
    const row = bus === NONE ? undefined : rows.buses[bus];
    // An electrical bus has the id and the order of one of its nodes.
    if (row && view.grid.buses.order[bus] === buses.order[node]) listed.push(row);
    else if (view.counts(node))
      listed.push({ id: buses.id(node), vm: row ? row.vm : null, vaDeg: row ? row.vaDeg : null });
  }
  return listed;
}

/** Writes an island's rows, and returns its losses in MW. */
function record(
  { network, vm, va, flows, units, newton }: Solution,
  ratings: Ratings,
  rows: Rows,
): number {
  const { grid, baseMva, buses, lines, nodeOfBus, openEnds } = network;
  const origin = va[network.nodeAt(network.reference)];
  for (let place = 0; place < buses.length; place++) {
    const node = nodeOfBus[place];
    const angle = va[node] - origin;
    // Only the phasor counts in AC, and an iteration may have wound it round.
    const turns = newton ? Math.round(angle / (2 * Math.PI)) : 0;
    const vaDeg = angle / RADIANS - 360 * turns;
    rows.buses[buses[place]] = { id: grid.buses.id(buses[place]), vm: vm[node], vaDeg };
  }
  let losses = 0;
  for (let line = 0; line < lines.length; line++) {
    const loading = ratings.loading(flows, line, vm);
    const rise = newton && openEnds.size > 0 && openEnds.get(line);
    losses += flows[4 * line] + flows[4 * line + 2];
    const row: Rows['lines'][number] = {
      id: grid.lines.id(lines[line]),
      fromMw: flows[4 * line] * baseMva,
      fromMvar: newton ? flows[4 * line + 1] * baseMva : null,
      toMw: flows[4 * line + 2] * baseMva,
      toMvar: newton ? flows[4 * line + 3] * baseMva : null,
      loading: Number.isNaN(loading) ? null : loading,
    };
    if (rise) row.openEndVm = rise * vm[network.nodeOfEnd[2 * line]];
    rows.lines[lines[line]] = row;
  }
  for (const { slot, mw, mvar, atLimit } of units) {
    const id = grid.generators.id(slot);
    rows.generators[slot] = { id, mw, mvar: newton ? mvar : null };
    if (atLimit) rows.generators[slot].atLimit = true;
  }
  return losses * baseMva;
}
