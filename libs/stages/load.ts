import type { Grid } from '../grid/grid.js';
import { chunksOf } from '../grid/chunk.js';
import type { Control, Edition } from './messages.js';

/** The control messages by which a grid enters the log. `load` names this attempt. */
export function* loadMessages(grid: Grid, edition: Edition, load: string): Generator<Control> {
  yield { type: 'load-begin', load, attributes: grid.attributes };
  for (const chunk of chunksOf(grid, grid.buses.inOrder())) {
    yield { type: 'load-section', load, section: chunk };
  }
  yield { type: 'load-end', load, edition };
}
