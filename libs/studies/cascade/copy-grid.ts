import { Grid } from '../../grid/grid.js';

/** A grid with the same slots, for a study to change as it likes. */
export function copyGrid(grid: Grid): Grid {
  const copy = new Grid();
  copy.attributes = grid.attributes;
  for (const table of [grid.buses, ...grid.equipment]) {
    const into = copy.table(table.kind);
    table.ids.forEach((id, slot) => {
      if (id !== undefined)
        into.insertAt(slot, id, table.status[slot], table.places(slot), table.order[slot]);
    });
    table.columns.forEach((column, name) => into.columns.set(name, column.slice()));
    table.notes.forEach((notes, slot) => into.setNotes(slot, notes));
  }
  return copy;
}
