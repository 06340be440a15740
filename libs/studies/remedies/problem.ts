import type { Grid } from '../../grid/grid.js';
import type { SecuritySettings } from '../security/settings.js';
import type { Budget } from './budget.js';
import type { Goal } from './goal.js';
import type { Kind } from './kinds.js';
import type { State } from './state.js';

/** What all parts of one search share. */
export interface Problem {
  /** With the contingency applied. */
  grid: Grid;
  settings: SecuritySettings;
  before: State;
  goal: Goal;
  budget: Budget;
  /** Keys, such as line:7. */
  forbidden: Set<string>;
  searches: readonly Kind[];
}
