// AC security analysis of a whole grid: the base case, then each contingency from it.
import type { Grid } from '../../grid/grid.js';
import { checkFields } from '../../grid/options.js';
import { requireElectricalData, requireSlack } from '../../powerflow/requests.js';
import type { Security, SecurityOptions } from '../../powerflow/schemas.js';
import { busBranch } from '../../topology/bus-branch/bus-branch.js';
import { SecurityAnalysis } from './analysis.js';
import { casesOf, type Case } from './contingency-list.js';
import { SECURITY_FIELDS, settingsOf, type SecuritySettings } from './settings.js';

export { SecurityAnalysis };
export type Progress = (done: number, total: number) => void;

const PROGRESS_STEPS = 100;
/** A large grid's contingencies are solved at least this many at once, to fill the batches. */
const SLICE = { least: 768, fromBuses: 200 };

/** Checks what is asked. Any thread that has the grid, with the same slots, can run the cases. */
export function planSecurity(
  grid: Grid,
  options: SecurityOptions,
): { cases: Case[]; settings: SecuritySettings } {
  checkFields('the options', options, SECURITY_FIELDS);
  requireElectricalData(grid);
  const settings = settingsOf(options);
  const view = busBranch(grid);
  requireSlack(view.grid, settings);
  return { cases: casesOf(grid, options, view), settings };
}

export function security(
  grid: Grid,
  options: SecurityOptions = {},
  onProgress?: Progress,
): Security {
  const { cases, settings } = planSecurity(grid, options);
  const analysis = new SecurityAnalysis(grid, settings);
  const least = grid.buses.count < SLICE.fromBuses ? 1 : SLICE.least;
  const stride = Math.max(least, Math.ceil(cases.length / PROGRESS_STEPS));
  const contingencies: Security['contingencies'] = [];
  for (let first = 0; first < cases.length; first += stride) {
    contingencies.push(...analysis.runAll(cases.slice(first, first + stride)));
    onProgress?.(contingencies.length, cases.length);
  }
  return { base: analysis.base, contingencies };
}
