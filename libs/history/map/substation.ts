// One substation with its flows, all of one moment.
import type { Thresholds } from '../../alerts/thresholds.js';
import { chunksOf, installChunk } from '../../grid/chunk.js';
import { InputError } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { linkedRegionsAround } from '../../grid/region.js';
import { powerFlow } from '../../powerflow/power-flow.js';
import { powerFlowObstacle } from '../../powerflow/requests.js';
import type { PowerFlow } from '../../powerflow/schemas.js';
import { liveFlowOptions } from '../../studies/security/live/model.js';
import { describeSubstation } from '../../topology/diagram/describe.js';
import type { Equipment, Substation, Terminal } from '../../topology/diagram/schemas.js';
import { Substations } from '../../topology/diagram/substations.js';
import { LOAD_POWERS, ownLoad } from '../../grid/bus-load.js';
import { readKey } from './element-keys.js';
import { locate, supposing } from './supposing.js';
import type { SubstationOptions, SubstationState } from './schemas.js';

/** More would be neither readable nor quick to lay out. */
const MOST_NODES = 2000;

const byId = <Row extends { id: string }>(rows: Row[]) => new Map(rows.map((row) => [row.id, row]));

/** The regions around some buses as a grid, or the reason why they have no power flow. */
function regionsOf(grid: Grid, members: number[]): Grid | string {
  const buses = [...linkedRegionsAround(grid, members)];
  if (buses.length > limits.mapStudyBuses && !grid.hasSwitches) {
    return `its region holds more than ${limits.mapStudyBuses} buses`;
  }
  let part = grid;
  if (buses.length < grid.buses.count) {
    part = new Grid();
    part.attributes = grid.attributes;
    for (const chunk of chunksOf(grid, buses)) installChunk(part, chunk);
  }
  return powerFlowObstacle(part) ?? part;
}

/** Adds the voltages and flows. Returns false if something that is energised has none. */
function addFlows(grid: Grid, station: Substation, flow: PowerFlow): boolean {
  const [buses, lines, units] = [byId(flow.buses), byId(flow.lines), byId(flow.generators)];
  const nodes = byId(station.nodes);
  const powersAt = ({ type, id }: Equipment, { node, element, end }: Terminal) => {
    if (type === 'shunt' || type === 'dc-link') return [];
    if (element === undefined)
      return LOAD_POWERS.map((names) => ownLoad(grid, grid.buses.find(node), names));
    if (type === 'load')
      return LOAD_POWERS.map(([, name]) => grid.loads.number(name, grid.loads.find(id), 0));
    if (end === undefined) return [units.get(id)?.mw, units.get(id)?.mvar].map((p) => p && -p);
    const line = lines.get(readKey(element).id);
    return [line?.[`${end}Mw`], line?.[`${end}Mvar`], line?.loading];
  };
  for (const node of station.nodes) {
    if (node.busbar) node.vm = buses.get(node.id)?.vm ?? undefined;
  }
  for (const equipment of station.equipment) {
    for (const terminal of equipment.terminals) {
      if (!terminal.inService || !nodes.get(terminal.node)!.energised) continue;
      const [mw, mvar, loading] = powersAt(equipment, terminal).map((value) => value ?? undefined);
      Object.assign(terminal, { mw, mvar, loading });
    }
  }
  const isSolved = (node: Substation['nodes'][number]) => !node.energised || node.vm !== undefined;
  return (
    flow.islands.every(({ status }) => status !== 'diverged') ||
    (station.nodes.some(({ vm }) => vm !== undefined) &&
      station.nodes.filter(({ busbar }) => busbar).every(isSolved))
  );
}

/** The substation that an element is in; for a line, the one at its `from` end. */
export function substationAt(
  grid: Grid,
  { element, change }: SubstationOptions,
  thresholds: Thresholds,
): Omit<SubstationState, 'seq'> {
  return supposing(grid, change, () => {
    const [table, slot] = locate(grid, readKey(element));
    const [bus] = table.places(slot);
    const substations = new Substations(grid);
    const members = substations.of(bus);
    if (members.length > MOST_NODES) {
      throw new InputError(
        `${substations.name(bus)} has ${members.length} nodes, and a diagram holds ${MOST_NODES}`,
      );
    }
    const station = describeSubstation(grid, substations, bus);
    if (station.nodes.every(({ energised }) => energised === false))
      return { ...station, flows: 'unenergised' };
    const regions = regionsOf(grid, members);
    if (typeof regions === 'string') return { ...station, flows: 'not-monitored', reason: regions };
    const solved = addFlows(grid, station, powerFlow(regions, liveFlowOptions(thresholds)));
    return { ...station, flows: solved ? 'solved' : 'no-solution' };
  });
}
