// Questions about a grid as it stands. None changes it; bad options throw an InputError.
import type { Grid } from '../../grid/grid.js';
import { findMinCut } from './min-cut.js';
import { findNeighbourhood, findPath } from './paths.js';
import type {
  MinCutOptions,
  MinCutResult,
  NeighbourhoodOptions,
  NeighbourhoodResult,
  PathOptions,
  PathResult,
} from './schemas.js';
import { gridTopology } from './topology.js';

export { contingencies } from './contingencies.js';
export { evaluateContingencies } from './evaluate.js';

/** The lines of least capacity whose loss parts `to` from `from`, or from all generation. */
export function minCut(grid: Grid, options: MinCutOptions): MinCutResult {
  return findMinCut((buses) => gridTopology(grid, buses), options);
}

/** A shortest path or, without `to`, the supply path to the nearest generator. */
export function path(grid: Grid, options: PathOptions): PathResult {
  return findPath((buses) => gridTopology(grid, buses), options);
}

export function neighbourhood(grid: Grid, options: NeighbourhoodOptions): NeighbourhoodResult {
  return findNeighbourhood((buses) => gridTopology(grid, buses), options);
}
