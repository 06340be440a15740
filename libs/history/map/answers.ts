// The map's questions that need nothing but the grid at a moment.
import type { Thresholds } from '../../alerts/thresholds.js';
import type { Grid } from '../../grid/grid.js';
import { namesOf, search } from './elements.js';
import type { NamesOptions, SearchOptions, SubstationOptions } from './schemas.js';
import { substationAt } from './substation.js';

/** Undefined for a question of another kind. The gateway has checked the options. */
export function mapAnswer(
  name: string,
  options: unknown,
  { grid, seq, thresholds }: { grid: Grid; seq: number; thresholds: Thresholds },
): object | undefined {
  if (name === 'search') return { matches: search(grid, (options as SearchOptions).text) };
  if (name === 'names') return { matches: namesOf(grid, options as NamesOptions) };
  if (name !== 'substation') return undefined;
  return { seq, ...substationAt(grid, options as SubstationOptions, thresholds) };
}
