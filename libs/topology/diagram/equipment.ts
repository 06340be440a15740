// What hangs on the nodes of a substation.
import { NONE } from '../../graph/arrays/lists.js';
import { ownLoad, LOAD_POWERS } from '../../grid/bus-load.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';
import type { Equipment, Terminal } from './schemas.js';
import { isTransformer, substationName, type Substations } from './substations.js';

const ENDS = ['from', 'to'] as const;
const ALWAYS_IN = { inService: true, normallyInService: true };

/** The buses that only join the three windings of a transformer, and so are part of its symbol. */
export function starPoints(grid: Grid, members: number[]): Set<number> {
  const { lines } = grid;
  const isStar = (bus: number) => {
    const legs = lines.at(bus);
    const transformer = legs.length === 3 ? lines.text('transformerId', legs[0]) : undefined;
    return (
      transformer !== undefined &&
      legs.every((leg) => lines.text('transformerId', leg) === transformer) &&
      new Set(legs.flatMap((leg) => lines.places(leg))).size === 4 &&
      legs.every((leg) => lines.places(leg).every((end) => members.includes(end))) &&
      grid.equipment.every((table) => table === lines || table.at(bus).length === 0) &&
      grid.loadMw(bus) === 0
    );
  };
  return new Set(members.filter(isStar));
}

function terminal(grid: Grid, table: Table, slot: number, end = 0): Terminal {
  return {
    node: grid.buses.id(table.bus(slot, end)),
    element: `${table.kind}:${table.id(slot)}`,
    ...(table.arity === 2 && { end: ENDS[end] }),
    inService: table.inService(slot),
    normallyInService: table.normallyInService(slot),
  };
}

/** A bus's own load and shunt, which have no id. */
function ownEquipment(grid: Grid, bus: number): Equipment[] {
  const node = grid.buses.id(bus);
  const [mw, mvar] = LOAD_POWERS.map((names) => ownLoad(grid, bus, names));
  const found: Equipment[] = [];
  if (mw !== 0 || mvar !== 0)
    found.push({ type: 'load', id: node, name: 'Load', terminals: [{ node, ...ALWAYS_IN }] });
  if (['shuntMw', 'shuntMvar'].some((name) => grid.buses.number(name, bus, 0) !== 0))
    found.push({ type: 'shunt', id: node, name: 'Shunt', terminals: [{ node, ...ALWAYS_IN }] });
  return found;
}

export function equipmentAt(
  grid: Grid,
  substations: Substations,
  levelOf: Map<number, number>,
  stars: Set<number>,
): Equipment[] {
  const { buses, lines, generators, loads } = grid;
  const nodes = buses.sort([...levelOf.keys()]);
  const slotsOf = (table: Table) => table.sort([...new Set(nodes.flatMap((n) => table.at(n)))]);
  const named = (table: Table, slot: number) => ({
    id: table.id(slot),
    name: table.text('name', slot),
  });
  const endsHere = (line: number) =>
    [0, 1]
      .filter((end) => levelOf.has(lines.bus(line, end)))
      .map((end) => terminal(grid, lines, line, end));
  const levelAt = ({ node }: Terminal) => levelOf.get(buses.find(node))!;
  const byVoltage = (terminals: Terminal[]) => terminals.sort((a, b) => levelAt(a) - levelAt(b));
  const far = (bus: number) => ({
    bus: buses.id(bus),
    name: substationName(grid, bus) ?? substations.name(bus),
  });

  const found: Equipment[] = [];
  for (const line of slotsOf(lines)) {
    const ends = lines.places(line);
    if (ends.some((bus) => stars.has(bus))) continue;
    const terminals = byVoltage(endsHere(line));
    const away = ends.find((bus) => !levelOf.has(bus));
    const inner = isTransformer(grid, line) || levelOf.get(ends[0]) !== levelOf.get(ends[1]);
    found.push(
      away === undefined
        ? { ...named(lines, line), type: inner ? 'transformer' : 'series', terminals }
        : { ...named(lines, line), type: 'line', terminals, to: far(away) },
    );
  }
  for (const star of stars) {
    const legs = lines.at(star);
    found.push({
      id: lines.text('transformerId', legs[0])!,
      name: buses.text('name', star)?.replace(/ star point$/, '') ?? lines.text('name', legs[0]),
      type: 'transformer',
      terminals: byVoltage(legs.flatMap(endsHere)),
    });
  }
  for (const unit of slotsOf(generators)) {
    const type = generators.text('injectionType', unit) ? 'injection' : 'generator';
    found.push({ ...named(generators, unit), type, terminals: [terminal(grid, generators, unit)] });
  }
  for (const load of slotsOf(loads))
    found.push({ ...named(loads, load), type: 'load', terminals: [terminal(grid, loads, load)] });
  for (const { id, inService, ...link } of grid.attributes.dcLinks ?? []) {
    ENDS.forEach((end, index) => {
      if (!levelOf.has(buses.find(link[end]))) return;
      const other = buses.find(link[ENDS[1 - index]]);
      const terminals = [{ node: link[end], end, inService, normallyInService: inService }];
      found.push({ id, type: 'dc-link', terminals, ...(other !== NONE && { to: far(other) }) });
    });
  }
  return [...found, ...nodes.flatMap((bus) => ownEquipment(grid, bus))];
}
