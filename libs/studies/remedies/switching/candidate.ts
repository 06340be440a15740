import type { BusBranch } from '../../../topology/bus-branch/bus-branch.js';
import type { Change } from '../../../grid/change.js';
import type { Table } from '../../../grid/table.js';
import type { Linearisation, Watch } from '../sensitivity/linearisation.js';

/** A switching action, and what the sensitivities say would remain after it. */
export interface Candidate {
  changes: Change[];
  estimate: number;
}

/** What candidates are found from. */
export interface Survey {
  view: BusBranch;
  linear: Linearisation;
  watches: Watch[];
  /** By a line's place: what would remain if it opened. */
  openings: Float64Array;
  /** For a row of the source. */
  mayOperate(table: Table, slot: number): boolean;
}

/** It can neither make nor break a current. */
export const isDisconnector = (table: Table, slot: number): boolean =>
  table.text('switchType', slot) === 'disconnector';

/** An element that is out and normally is not may be faulted or under work, so it is left alone. */
export const isNormallyOpen = (table: Table, slot: number): boolean =>
  !table.inService(slot) && !table.normallyInService(slot);
