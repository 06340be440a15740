// Looking at the grid under the changes that a query's `change` names.
import { NONE } from '../../graph/arrays/lists.js';
import type { ElementKind } from '../../grid/attributes.js';
import { changeLoads, LOAD_POWERS, shareLoad } from '../../grid/bus-load.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';
import { temporarily } from '../../grid/temporary-change.js';
import { readSupposed } from './element-keys.js';

export function locate(
  grid: Grid,
  { kind, id }: { kind: ElementKind; id: string },
): [Table, number] {
  const table = grid.table(kind);
  const slot = table.resolve(id);
  if (slot === NONE) throw new InputError(`unknown ${kind} ${quote(id)}`);
  return [table, slot];
}

/** The grid is as it was when `look` returns or throws. */
export function supposing<T>(grid: Grid, changes: string[] = [], look: () => T): T {
  const saved: [Table, name: string, slot: number, value: number][] = [];
  const save = (table: Table, name: string, slot: number) =>
    saved.push([table, name, slot, table.number(name, slot)]);
  // A bus's whole load and its load elements follow each other.
  const saveLoads = (bus: number) => {
    for (const [whole, part] of LOAD_POWERS) {
      save(grid.buses, whole, bus);
      for (const load of grid.loads.at(bus)) save(grid.loads, part, load);
    }
  };
  try {
    return temporarily((change) => {
      for (const { action, quantity, value, ...element } of changes.map(readSupposed)) {
        const [table, slot] = locate(grid, element);
        const [bus] = table.places(slot);
        const make = () =>
          quantity
            ? table.setNumber(quantity, slot, value!)
            : change.setInService(table, slot, action === 'restore');
        if (quantity) save(table, quantity, slot);
        if (quantity || table === grid.loads) saveLoads(bus);
        if (table === grid.loads) changeLoads(grid, bus, make);
        else make();
        if (quantity && table === grid.buses) shareLoad(grid, bus, { [quantity]: value });
      }
      return look();
    });
  } finally {
    for (const [table, name, slot, value] of saved.reverse()) {
      if (!Object.is(table.number(name, slot), value)) table.setNumber(name, slot, value);
    }
  }
}
