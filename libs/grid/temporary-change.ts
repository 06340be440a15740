import type { Grid } from './grid.js';
import { IN_SERVICE, type Statuses, type Table } from './table.js';

/** A grid's statuses with every element as it normally is. Good until one is added or removed. */
export type NormalState = Map<Table, Statuses>;

export function normalStateOf({ buses, equipment }: Grid): NormalState {
  return new Map([buses, ...equipment].map((table) => [table, table.normalStatuses()]));
}

class TemporaryChange {
  private readonly undoSteps: (() => void)[] = [];

  setInService(table: Table, slot: number, inService: boolean): void {
    const was = table.status[slot];
    table.writeStatus(slot, inService ? was | IN_SERVICE : was & ~IN_SERVICE);
    this.undoSteps.push(() => table.writeStatus(slot, was));
  }

  /** Takes constant time, however many elements are abnormal. */
  setNormal(normal: NormalState): void {
    for (const [table, statuses] of normal) {
      const present = table.swapStatuses(statuses);
      this.undoSteps.push(() => table.swapStatuses(present));
    }
  }

  undo(): void {
    while (this.undoSteps.length > 0) this.undoSteps.pop()!();
  }
}

/**
 * Lets `look` switch elements, and switches them back when it returns or throws. No study and no
 * checkpoint hears of it, so `look` must be synchronous. Calls may nest.
 *
 *     temporarily((change) => {
 *       change.setInService(grid.lines, line, false);
 *       return solveIsland(grid, buses);
 *     });
 */
export function temporarily<T>(look: (change: Omit<TemporaryChange, 'undo'>) => T): T {
  const change = new TemporaryChange();
  try {
    return look(change);
  } finally {
    change.undo();
  }
}
