// Finding and describing single elements.
import { NONE } from '../../graph/arrays/lists.js';
import { elementKinds } from '../../grid/attributes.js';
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { describeElement, isInSubstation } from '../../grid/names.js';
import type { Table } from '../../grid/table.js';
import { path } from '../../studies/islanding/queries.js';
import { Substations, substationName } from '../../topology/diagram/substations.js';
import { Nodes } from '../../topology/nodes.js';
import { readKey } from './element-keys.js';
import { busRows } from './picture.js';
import type { ElementDetails, Named, NamesOptions } from './schemas.js';
import { hasSubstations } from './substation-rows.js';
import { locate } from './supposing.js';

export { supposing } from './supposing.js';

const MATCHES = 12;
const ATTACHED = 50;

function named(grid: Grid, table: Table, slot: number): Named {
  return {
    kind: table.kind,
    id: table.id(slot),
    name: table.name(slot),
    buses: grid.busIds(table, slot),
    ...(table.places(slot).some((bus) => isInSubstation(grid, bus)) &&
      describeElement(grid, table.kind, slot)),
    inService: table.inService(slot),
    normallyInService: table.normallyInService(slot),
  };
}

/** Whole matches come first, then beginnings, then the rest. "line 7" looks among lines, too. */
export function search(grid: Grid, text: string): Named[] {
  const wanted = text.trim().toLowerCase();
  const ranks: Named[][] = [[], [], []];
  const ranker = (kind: string) => {
    const words = wanted.startsWith(`${kind} `) ? wanted.slice(kind.length).trim() : wanted;
    return (label = '') => {
      const at = label.toLowerCase().indexOf(words);
      return at < 0 ? ranks.length : at > 0 ? 2 : label.length > words.length ? 1 : 0;
    };
  };
  const rankOfSite = ranker('substation');
  const listed = new Set<number>();
  let substations: Substations | undefined;
  for (const bus of grid.buses.notes.keys()) {
    const rank = ranks.at(rankOfSite(substationName(grid, bus)));
    if (!rank || rank.length >= MATCHES || listed.has(bus)) continue;
    substations ??= new Substations(grid);
    for (const member of substations.of(bus)) listed.add(member);
    rank.push({
      ...named(grid, grid.buses, substations.lead(bus)),
      substation: substations.name(bus),
    });
  }
  for (const kind of elementKinds) {
    const table = grid.table(kind);
    const rankOf = ranker(kind);
    table.ids.forEach((id, slot) => {
      if (id === undefined) return;
      const rank = ranks.at(Math.min(rankOf(id), rankOf(table.name(slot))));
      if (rank && rank.length < MATCHES) rank.push(named(grid, table, slot));
    });
  }
  return ranks.flat().slice(0, MATCHES);
}

export function namesOf(grid: Grid, { elements = [] }: NamesOptions): Named[] {
  return elements.map(readKey).flatMap(({ kind, id }) => {
    const slot = grid.table(kind).resolve(id);
    return slot === NONE ? [] : [named(grid, grid.table(kind), slot)];
  });
}

function supplyOf(grid: Grid, from: string): ElementDetails['supply'] {
  try {
    const { buses, lines } = path(grid, { from });
    return { buses, lines };
  } catch (error) {
    // Open switches can leave a node on no electrical bus, where no path can start.
    if (error instanceof InputError) return { buses: [], lines: [] };
    throw error;
  }
}

function switchedOff(grid: Grid, table: Table, slot: number): ElementDetails['switchedOff'] {
  if (!grid.hasSwitches || table.kind === 'switch' || !table.inService(slot)) return undefined;
  const nodes = Nodes.of(grid);
  if (!nodes.isOut(table, slot)) return undefined;
  return table.places(slot).some((bus) => nodes.isOff(table, bus, true)) ? 'normally' : 'now';
}

export function describe(grid: Grid, key: string): Omit<ElementDetails, 'history'> {
  const [table, slot] = locate(grid, readKey(key));
  const [bus] = table.places(slot);
  const leadBus = hasSubstations(grid) ? grid.buses.id(new Substations(grid).lead(bus)) : undefined;
  const details = { ...named(grid, table, slot), attributes: table.ownAttributes(slot), leadBus };
  if (table.kind !== 'bus')
    return { ...details, switchedOff: switchedOff(grid, table, slot), attached: [] };
  const attached = [grid.generators, grid.loads, grid.lines, grid.switches].flatMap((others) =>
    others
      .at(slot)
      .slice(0, ATTACHED)
      .map((other) => named(grid, others, other)),
  );
  const [{ state }] = busRows(grid, [slot]);
  if (grid.generators.count === 0) return { ...details, state, attached };
  return { ...details, state, attached, supply: supplyOf(grid, details.id) };
}
