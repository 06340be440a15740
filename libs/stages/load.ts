import { RULES_VERSION } from '../events/rules.js';
import type { Grid } from '../grid/grid.js';
import { chunksOf } from '../grid/chunk.js';
import type { Control, Edition } from './messages.js';

/** What a monitor writes when it starts, to a new log or an old one. */
export const newestRules: Control = { type: 'rules', version: RULES_VERSION };

/** The control messages by which a grid enters the log. `load` names this attempt. */
export function* loadMessages(grid: Grid, edition: Edition, load: string): Generator<Control> {
  yield { type: 'load-begin', load, attributes: grid.attributes };
  for (const chunk of chunksOf(grid, grid.buses.inOrder())) {
    yield { type: 'load-section', load, section: chunk };
  }
  yield { type: 'load-end', load, edition };
}
