// Regions do not bear on each other, so each solves its own part of a listed contingency.
import { NONE } from '../../../graph/arrays/lists.js';
import type { Grid } from '../../../grid/grid.js';
import type { Contingency } from '../../../powerflow/schemas.js';
import { OUTAGE_KINDS } from '../outage.js';
import type { Batch, Batches } from './batches.js';
import type { ListedPart } from './job.js';

/** An element that is not here belongs to another partition, or has been removed. */
export function listedParts(
  grid: Grid,
  batches: Batches,
  list: Contingency[],
): Map<Batch, ListedPart[]> {
  const byBatch = new Map<Batch, ListedPart[]>();
  list.forEach((contingency, index) => {
    const number = index + 1;
    const { name = `contingency ${number}` } = contingency;
    let counts = true;
    for (const kind of OUTAGE_KINDS) {
      for (const id of contingency[kind] ?? []) {
        const slot = grid[kind].resolve(String(id));
        const batch = slot === NONE ? undefined : batches.at(grid[kind].places(slot)[0]);
        if (batch) {
          const parts = byBatch.get(batch) ?? byBatch.set(batch, []).get(batch)!;
          if (parts.at(-1)?.number !== number) parts.push({ number, part: { name }, counts });
          (parts.at(-1)!.part[kind] ??= []).push(id);
        }
        counts = false;
      }
    }
  });
  return byBatch;
}
