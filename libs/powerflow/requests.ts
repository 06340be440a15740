// Checks of what the studies are asked, without the cost of loading the schemas.
import { NONE } from '../graph/arrays/lists.js';
import { InputError, quote } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { isObject } from '../grid/json.js';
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

/** The options that a grid file may set. */
const SAVED = ['flatStart', 'reactiveLimits', 'distributedSlack', 'remoteControl'] as const;

export function withSavedOptions<T extends PowerFlowOptions>(grid: Grid, given: T): T {
  const saved = grid.attributes.flowOptions;
  if (!isObject(saved)) return given;
  const options = { ...given };
  for (const name of SAVED) {
    const value = saved[name];
    if (typeof value === 'boolean') options[name] ??= value;
  }
  return options;
}

/** The slot of the generator that is asked for as the slack, or NONE. */
export function slackOf({ generators }: Grid, { slack }: PowerFlowOptions): number {
  return slack === undefined ? NONE : generators.resolve(String(slack));
}

export function requireSlack(grid: Grid, options: PowerFlowOptions): void {
  if (options.slack === undefined) return;
  const { generators, buses } = grid;
  const slot = slackOf(grid, options);
  if (slot === NONE) throw new InputError(`slack: unknown generator ${quote(options.slack)}`);
  if (generators.inService(slot) && buses.inService(generators.bus(slot))) return;
  throw new InputError(`slack: generator ${quote(options.slack)} is out of service`);
}

export function checkFlowOptions(options: PowerFlowOptions): void {
  checkFields('the options', options, ['dc', ...SAVED, 'slack']);
  const { slack, ...flags } = options;
  for (const [name, value] of Object.entries<unknown>(flags)) {
    if (value !== undefined && typeof value !== 'boolean') refuse(name, 'true or false', value);
  }
  if (!['undefined', 'string', 'number'].includes(typeof slack))
    refuse('slack', "a generator's id", slack);
  if (options.dc && options.reactiveLimits) {
    throw new InputError('a DC power flow has no reactive power, so it takes no reactive limits');
  }
}
