import { changesOf } from '../../libs/grid/measurements.js';
import type { Operation } from '../../libs/stages/messages.js';
import type { LiveGrid } from '../../libs/studies/live-grid.js';

/** Does what a shard's command does to the grid, if anything. */
export function applyOperation(live: LiveGrid, operation: Operation): void {
  if (operation.type === 'change') live.apply(operation.change);
  else if (operation.type === 'measurements')
    for (const change of changesOf(operation)) live.apply(change);
  else if (operation.type === 'attributes') live.setAttributes(operation.attributes);
  else if (operation.type === 'install') live.install(operation.section);
  else if (operation.type === 'drop') live.dropRegion(operation.bus);
}
