// Checks of what the studies are asked, without the cost of loading the schemas.
import { InputError } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { checkFields, refuse } from '../grid/options.js';
import { hasImpedance } from './network.js';
import type { PowerFlowOptions } from './schemas.js';

/** Why a grid can have no power flow at all, or undefined if it can. */
export function powerFlowObstacle(grid: Grid): string | undefined {
  const { ids, count } = grid.lines;
  if (count > 0 && !ids.some((id, line) => id !== undefined && hasImpedance(grid, line))) {
    return 'no line of this grid has an impedance (r or x)';
  }
  return grid.generators.count === 0 ? 'this grid has no generators' : undefined;
}

export function requireElectricalData(grid: Grid): void {
  const obstacle = powerFlowObstacle(grid);
  if (obstacle === undefined) return;
  throw new InputError(`${obstacle}, so it has no power flow; the topological studies still apply`);
}

export function checkFlowOptions(options: PowerFlowOptions): void {
  checkFields('the options', options, ['flatStart', 'dc', 'reactiveLimits', 'distributedSlack']);
  for (const [name, value] of Object.entries<unknown>(options)) {
    if (value !== undefined && typeof value !== 'boolean') refuse(name, 'true or false', value);
  }
  if (options.dc && options.reactiveLimits) {
    throw new InputError('a DC power flow has no reactive power, so it takes no reactive limits');
  }
}
