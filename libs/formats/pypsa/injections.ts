// PyPSA's generators, storage, loads, shunts, links and processes.
import type { Attributes } from '../../grid/attributes.js';
import { IslandSearch } from '../../grid/island-search.js';
import { limits } from '../../grid/limits.js';
import { dcLink } from '../../grid/serialized-graph.js';
import { addToBus } from '../electrical.js';
import type { FrameRow } from '../pandapower/frames.js';
import type { Folder } from './folder.js';
import { isActive, type Network } from './network.js';

const FOLLOWING = { gridForming: false, voltageControl: 'fixed-q' };

/** The MW and Mvar that a component feeds into its bus, or with `direction` −1 draws from it. */
function setPower(row: FrameRow, direction = 1): { mw: number; mvar: number } {
  const sign = row.number('sign', direction) * direction;
  return { mw: row.number('p_set', 0) * sign || 0, mvar: row.number('q_set', 0) * sign || 0 };
}

function unitAttributes(network: Network, row: FrameRow, lowest: number): Attributes {
  const nominal = /^inf$/i.test(row.text('p_nom') ?? '')
    ? limits.megawatts
    : network.capacity(row, 'p_nom');
  const [minMw, maxMw] = [row.number('p_min_pu', lowest), row.number('p_max_pu', 1)]
    .map((share) => share * (nominal ?? 0) * row.number('sign', 1))
    .map((mw) => Math.max(-limits.megawatts, Math.min(limits.megawatts, mw)))
    .sort((a, b) => a - b);
  return {
    name: row.index,
    fuel: row.text('carrier'),
    ...setPower(row),
    ...(nominal ? { minMw: minMw || undefined, maxMw } : {}),
    inService: isActive(row),
  };
}

/** Returns the buses that lie in a sub-network with a slack. */
export async function readGenerators(network: Network, folder: Folder): Promise<Set<string>> {
  const { grid } = network;
  const { buses, generators } = grid;
  const units: { slot: number; bus: number; control: string }[] = [];
  await folder.each('generators', (row) => {
    const bus = network.bus(row);
    const attributes = { ...unitAttributes(network, row, 0), vm: network.setPoints.get(bus) };
    const slot = grid.addGenerator(row.index, bus, attributes);
    const control = row.text('control') ?? 'PQ';
    if (isActive(row)) units.push({ slot, bus: buses.find(bus), control });
    else if (control !== 'PQ') {
      const effect = "PyPSA's pf still lets them hold their bus, so voltages will differ";
      network.remarks.simplify('inactive Slack and PV generators, as out of service', 1, effect);
    }
    network.remarks.count('generators');
  });
  for (const { bus, control } of units) if (control !== 'PQ') buses.assign(bus, { busType: 'pv' });

  // A sub-network's slack is its first generator that asks to be, or else its first.
  const supplied = new Set<string>();
  const search = new IslandSearch(grid);
  const slacks = new Set<number>();
  for (const { slot, bus } of [...units.filter(({ control }) => control === 'Slack'), ...units]) {
    if (supplied.has(buses.id(bus))) continue;
    for (const member of search.of(bus)) supplied.add(buses.id(member));
    slacks.add(slot);
    buses.assign(bus, { busType: 'reference' });
    generators.assign(slot, { externalGrid: true });
  }
  for (const { slot, bus, control } of units) {
    const besideRegulator = control === 'PQ' && buses.notes.get(bus)?.busType !== undefined;
    if (besideRegulator && !slacks.has(slot))
      generators.assign(slot, { voltageControl: 'fixed-q' });
  }
  return supplied;
}

export function readStorage(network: Network, row: FrameRow, kind: string): void {
  const attributes = { ...unitAttributes(network, row, -1), ...FOLLOWING };
  network.grid.addGenerator(`${kind}:${row.index}`, network.bus(row), attributes);
  network.remarks.count('generators');
}

export function readLoad(network: Network, row: FrameRow): void {
  const power = setPower(row, -1);
  const attributes = { name: row.index, ...power, inService: isActive(row) };
  network.grid.addBusLoad(row.index, network.bus(row), attributes);
  network.remarks.count('loads');
  network.remarks.count('loadMw', power.mw);
}

export function readShunt(network: Network, row: FrameRow): void {
  const bus = network.bus(row);
  const [shuntMw, shuntMvar] = ['g', 'b'].map((part) => row.number(part, 0) * network.kv(bus) ** 2);
  if (isActive(row)) return addToBus(network.grid, bus, { shuntMw, shuntMvar });
  const effect = "PyPSA's pf still counts them, so voltages near them will differ";
  network.remarks.passOver('inactive shunt_impedances', 1, effect);
}

/** A link or a process: `p_set`, times a factor at each of its buses. */
export function readLink(
  network: Network,
  row: FrameRow,
  kind: 'link' | 'process',
  supplied: Set<string>,
): void {
  const { grid, remarks } = network;
  const inService = isActive(row);
  const setMw = row.number('p_set', 0);
  const ports: { bus: string; mw: number; port: number }[] = [];
  for (let port = 0; port < 2 || row.has(`bus${port}`); port++) {
    if (port >= 2 && row.text(`bus${port}`) === undefined) continue;
    const efficiency = port === 0 ? -1 : row.number(`efficiency${port > 1 ? port : ''}`, 1);
    const factor = kind === 'link' ? efficiency : row.number(`rate${port}`, port === 0 ? -1 : 1);
    ports.push({ bus: network.bus(row, `bus${port}`), mw: factor * setMw || 0, port });
  }
  if (!inService && setMw !== 0) {
    const effect = "PyPSA's pf still counts their p_set, so flows will differ";
    remarks.simplify('inactive links and processes, as out of service', 1, effect);
  }
  const [from, to] = ports;
  const id = kind === 'link' ? row.index : `process:${row.index}`;
  const joinsGrids = supplied.has(from.bus) === supplied.has(to.bus);
  if (joinsGrids) {
    const link = { id, from: from.bus, to: to.bus, inService, fromMw: -from.mw || 0, toMw: to.mw };
    (grid.attributes.dcLinks ??= []).push(dcLink(grid, link, 0));
    const effect = 'they carry their p_set, join no islands, and take no line events';
    remarks.simplify('links and processes, as DC links', 1, effect);
  }
  // A DC link would be dead for good with one end at, say, a hydrogen store.
  for (const { bus, mw, port } of ports.slice(joinsGrids ? 2 : 0)) {
    const attributes = { name: row.index, mw, ...FOLLOWING, injectionType: 'converter', inService };
    grid.addGenerator(`${kind}:${row.index}:${port}`, bus, attributes);
    remarks.simplify(
      'ends of links beyond the second or to a sub-network without a generator, as fixed injections',
      1,
      'they keep their power when another end goes dark',
    );
  }
}
