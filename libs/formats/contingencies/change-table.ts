// MATPOWER's change tables. A row is: label, probability, table, row, column, kind of change, value.
import type { Grid } from '../../grid/grid.js';
import type { Source } from '../input/source.js';
import { matpowerConstants as names, matpowerToolbox } from '../matpower/columns.js';
import { runScript } from '../matpower/matlab/script.js';
import { Matrix } from '../matpower/matlab/values.js';
import type { Kind, ListDraft } from './draft.js';

/** By table: the column and the value that take an element out. */
const OUTAGES = new Map<number, [Kind, number, number]>([
  [names.CT_TBRCH, ['lines', names.BR_STATUS, 0]],
  [names.CT_TGEN, ['generators', names.GEN_STATUS, 0]],
  [names.CT_TBUS, ['buses', names.BUS_TYPE, names.NONE]],
]);

export function readChangeTable(source: Source, grid: Grid, draft: ListDraft): void {
  const { outputs, variables, offsets } = runScript(source, matpowerToolbox);
  const name = outputs[0] ?? 'chgtab';
  const changes = variables.get(name);
  if (!(changes instanceof Matrix) || changes.columns !== 7) {
    throw source.fault(
      `not a change table: ${name} must be a matrix of 7 columns`,
      offsets.get(name),
    );
  }
  // Elements are named by their rows in the case, whatever has been removed since.
  const idsByRow = new Map(
    [...OUTAGES.values()].map(([kind]) => {
      const table = grid[kind];
      return [
        kind,
        new Map(table.inOrder().map((slot) => [table.order[slot] + 1, table.id(slot)])),
      ];
    }),
  );
  for (let at = 0; at < changes.rows; at++) {
    const [label, probability, table, row, column, how, value] = changes.numbers.subarray(
      7 * at,
      7 * at + 7,
    );
    const contingency = draft.open(String(label));
    if (probability > 0) contingency.remarks ??= { probability };
    const [kind, statusColumn, out] = OUTAGES.get(table) ?? [];
    const replaces = how === names.CT_REP || (how === names.CT_REL && out === 0);
    if (!kind || column !== statusColumn || value !== out || !replaces || row === 0) {
      draft.leaveOut(contingency, `row ${at + 1} changes column ${column} of table ${table}`);
      continue;
    }
    const id = idsByRow.get(kind)!.get(row);
    if (id !== undefined) draft.add(contingency, { [kind]: [id] });
    else
      draft.faults.add(
        source.fault(`the grid has no row ${row} of ${kind}`, changes.rowOffsets[at]),
      );
  }
}
