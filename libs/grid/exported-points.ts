// The point map that an exported grid brings along. It is kept beside the grid, because a grid's
// attributes must fit one record of the log, and a map may hold a million points.
import type { Attributes } from './attributes.js';
import type { Grid } from './grid.js';
import { isObject } from './json.js';

const maps = new WeakMap<Grid, unknown>();

/** Not yet checked. */
export const exportedPoints = (grid: Grid): unknown => maps.get(grid);

/** Returns the attributes without the map. */
export function setPointsAside(grid: Grid, attributes: Attributes): Attributes {
  if (!isObject(attributes.exportedAt)) return attributes;
  const { points, ...exportedAt } = attributes.exportedAt;
  maps.set(grid, points);
  return { ...attributes, exportedAt };
}
