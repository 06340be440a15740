import { DisjointSets } from '../../graph/connectivity/disjoint-sets.js';
import { Random } from '../../graph/random/random.js';
import { LOAD_POWERS, ownLoad } from '../../grid/bus-load.js';
import { InputError } from '../../grid/errors.js';
import { Grid } from '../../grid/grid.js';
import { checkChoice, checkWhole } from '../../grid/options.js';
import { isNodeBreaker } from '../../topology/bus-branch/bus-branch.js';
import { ARRANGEMENTS, LAYOUTS, usualLayout, type Layout } from './layouts.js';
import { freeId, statusOf, VoltageLevel, type Substation } from './voltage-level.js';

export interface SubstationOptions {
  seed?: number;
  /** For every bus. By default each gets one that suits its voltage and its circuits. */
  layout?: Layout;
}

/**
 * A bus-branch grid as a node-breaker one with the same electrical buses. Equipment keeps its ids,
 * a bus's id goes to its first busbar, and its load becomes a load of that id.
 */
export function withSubstations(source: Grid, { seed = 1, layout }: SubstationOptions = {}): Grid {
  checkWhole('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  if (layout !== undefined) checkChoice('layout', layout, LAYOUTS);
  if (isNodeBreaker(source)) {
    throw new InputError('the grid has switches or nodes already; give a bus-branch grid');
  }
  const { buses, lines, generators, loads } = source;
  const random = new Random(seed);
  const substations = substationsOf(source);
  const grid = new Grid();
  grid.attributes = structuredClone(source.attributes);
  // This describes the file that the source came from.
  delete grid.attributes.fileReading;

  // By terminal of each table: the node on which it hangs.
  const [lineNodes, unitNodes, loadNodes]: string[][] = [[], [], []];
  const busLoads: [bus: number, node: string][] = [];
  for (const bus of buses.inOrder()) {
    const circuits: ((node: string) => void)[] = [];
    for (const line of lines.at(bus)) {
      for (const end of [0, 1]) {
        if (lines.bus(line, end) === bus)
          circuits.push((node) => (lineNodes[2 * line + end] = node));
      }
    }
    for (const unit of generators.at(bus)) circuits.push((node) => (unitNodes[unit] = node));
    for (const load of loads.at(bus)) circuits.push((node) => (loadNodes[load] = node));
    if (LOAD_POWERS.some((names) => ownLoad(source, bus, names) !== 0)) {
      circuits.push((node) => busLoads.push([bus, node]));
    }
    const chosen = layout ?? usualLayout(buses.number('kv', bus, 0), circuits.length, random);
    const level = new VoltageLevel(source, bus, grid, substations[bus]);
    ARRANGEMENTS[chosen](level, circuits.length).forEach((node, index) => circuits[index](node));
  }

  for (const line of lines.inOrder()) {
    const attributes = { ...lines.ownAttributes(line), ...statusOf(lines, line) };
    grid.addLine(lines.id(line), lineNodes[2 * line], lineNodes[2 * line + 1], attributes);
  }
  for (const unit of generators.inOrder()) {
    const attributes = { ...generators.ownAttributes(unit), ...statusOf(generators, unit) };
    grid.addGenerator(generators.id(unit), unitNodes[unit], attributes);
    // A unit goes on holding its voltage when switching parts it from the first busbar.
    const busType = buses.text('busType', generators.bus(unit));
    if (busType === 'pv' || busType === 'reference') {
      grid.buses.assign(grid.buses.find(unitNodes[unit]), { busType: 'pv' });
    }
  }
  for (const load of loads.inOrder()) {
    const attributes = { ...loads.ownAttributes(load), ...statusOf(loads, load), inBusLoad: null };
    grid.addLoad(loads.id(load), loadNodes[load], attributes);
  }
  for (const [bus, node] of busLoads) {
    const [mw, mvar] = LOAD_POWERS.map((names) => ownLoad(source, bus, names));
    grid.addLoad(freeId(buses.id(bus), grid.loads), node, { name: buses.name(bus), mw, mvar });
  }
  return grid;
}

/** By bus. Buses that transformers join share one, named after the bus of the highest voltage. */
function substationsOf({ buses, lines }: Grid): Substation[] {
  const kv = (bus: number) => buses.number('kv', bus, 0);
  const sets = new DisjointSets(buses.ids.length);
  for (const line of lines.inOrder()) {
    const [from, to] = lines.places(line);
    const isTransformer =
      (kv(from) !== kv(to) && kv(from) > 0 && kv(to) > 0) ||
      ![0, 1].includes(lines.number('tap', line, 0)) ||
      lines.number('shiftDeg', line, 0) !== 0;
    if (isTransformer) sets.join(from, to);
  }
  const { labels } = sets.labels();
  const byLabel: Substation[] = [];
  for (const bus of buses.inOrder().sort((a, b) => kv(b) - kv(a))) {
    const place = buses
      .name(bus)
      ?.replace(/\s*[\d.]+\s*kV\s*$/i, '')
      .trim();
    byLabel[labels[bus]] ??= {
      id: buses.text('substationId', bus) ?? buses.id(bus),
      name: buses.text('substationName', bus) ?? (place || `Station ${buses.id(bus)}`),
      busbars: 0,
      bays: 0,
    };
  }
  return Array.from(labels, (label) => byLabel[label]);
}
