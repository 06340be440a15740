// Finding and describing single elements.
import { NONE } from '../../graph/arrays/lists.js';
import { elementKinds, type ElementKind } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';
import { path } from '../../studies/islanding/queries.js';
import { readKey, readSupposed } from './element-keys.js';
import type { ElementDetails, Named } from './schemas.js';
import { temporarily } from '../../grid/temporary-change.js';

const MATCHES = 12;
const ATTACHED = 50;

function locate(grid: Grid, { kind, id }: { kind: ElementKind; id: string }): [Table, number] {
  const table = grid.table(kind);
  const slot = table.resolve(id);
  if (slot === NONE) throw new InputError(`unknown ${kind} ${quote(id)}`);
  return [table, slot];
}

function named(grid: Grid, table: Table, slot: number): Named {
  return {
    kind: table.kind,
    id: table.id(slot),
    name: table.name(slot),
    buses: grid.busIds(table, slot),
    inService: table.inService(slot),
    normallyInService: table.normallyInService(slot),
  };
}

/** Looks at the grid under the switchings that a query's `change` names. */
export function supposing<T>(grid: Grid, changes: string[] = [], look: () => T): T {
  return temporarily((change) => {
    for (const supposed of changes.map(readSupposed)) {
      change.setInService(...locate(grid, supposed), supposed.action === 'restore');
    }
    return look();
  });
}

/** Whole matches come first, then beginnings, then the rest. "line 7" looks among lines, too. */
export function search(grid: Grid, text: string): Named[] {
  const wanted = text.trim().toLowerCase();
  const ranks: Named[][] = [[], [], []];
  for (const kind of elementKinds) {
    const table = grid.table(kind);
    const words = wanted.startsWith(`${kind} `) ? wanted.slice(kind.length).trim() : wanted;
    const rankOf = (label = '') => {
      const at = label.toLowerCase().indexOf(words);
      return at < 0 ? ranks.length : at > 0 ? 2 : label.length > words.length ? 1 : 0;
    };
    table.ids.forEach((id, slot) => {
      if (id === undefined) return;
      const rank = ranks.at(Math.min(rankOf(id), rankOf(table.name(slot))));
      if (rank && rank.length < MATCHES) rank.push(named(grid, table, slot));
    });
  }
  return ranks.flat().slice(0, MATCHES);
}

export function describe(grid: Grid, key: string): Omit<ElementDetails, 'history'> {
  const [table, slot] = locate(grid, readKey(key));
  const details = { ...named(grid, table, slot), attributes: table.ownAttributes(slot) };
  if (table.kind !== 'bus') return { ...details, attached: [] };
  const attached = [grid.generators, grid.loads, grid.lines, grid.switches].flatMap((others) =>
    others
      .at(slot)
      .slice(0, ATTACHED)
      .map((other) => named(grid, others, other)),
  );
  if (grid.generators.count === 0) return { ...details, attached };
  const { buses, lines } = path(grid, { from: details.id });
  return { ...details, attached, supply: { buses, lines } };
}
