import { IN_SERVICE, type Table } from './table.js';

class TemporaryChange {
  private readonly undoSteps: (() => void)[] = [];

  setInService(table: Table, slot: number, inService: boolean): void {
    const was = table.status[slot];
    table.writeStatus(slot, inService ? was | IN_SERVICE : was & ~IN_SERVICE);
    this.undoSteps.push(() => table.writeStatus(slot, was));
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
