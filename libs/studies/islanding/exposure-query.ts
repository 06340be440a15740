import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkFields, wholeNumber } from '../../grid/options.js';
import type { ExposureThresholds } from './exposures.js';
import type { ExposuresOptions, ExposuresResult } from './schemas.js';
import { IslandingStudy } from './study.js';

/** A page of all that the live study finds in this state, worst first, with an alert or without. */
export function exposures(
  grid: Grid,
  options: ExposuresOptions,
  thresholds: ExposureThresholds,
): ExposuresResult {
  checkFields('options', options, ['offset', 'limit']);
  const offset = wholeNumber('offset', options.offset ?? 0, 0);
  const limit = wholeNumber('limit', options.limit ?? 100, 1, limits.exposuresPerPage);
  const { worst, status } = new IslandingStudy(grid, offset + limit).find(thresholds);
  const page = worst.slice(offset).map(({ candidate: { message, figures } }) => {
    const { severity, causes = [], contingencyCount = 0, contingencies = [] } = figures;
    return { message, severity, causes, contingencyCount, contingencies };
  });
  return { total: status.exposures, complete: status.complete, exposures: page };
}
