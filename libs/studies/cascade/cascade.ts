import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { checkFields } from '../../grid/options.js';
import type { Case } from '../security/contingency-list.js';
import { OUTAGE_KINDS } from '../security/outage.js';
import { planSecurity } from '../security/security.js';
import { settingsOf } from '../security/settings.js';
import type { Cascade, CascadeOptions } from './schemas.js';
import { CASCADE_SETTINGS, CascadeStudy } from './study.js';

/** What follows from one initial loss, stage by stage. */
export function cascade(grid: Grid, options: CascadeOptions): Cascade {
  checkFields('the options', options, [...OUTAGE_KINDS, ...CASCADE_SETTINGS]);
  const loss = initialLoss(grid, options);
  const study = new CascadeStudy(grid, options);
  const course = study.follow(loss);
  const cutShort = course.status === 'cut-short' ? 'count' : null;
  return { ...course, ...study.model, budget: { maxStages: study.maxStages, cutShort } };
}

function initialLoss(grid: Grid, options: CascadeOptions): Case {
  const { lines, generators, buses, loads, switches } = options;
  const contingencies = [{ lines, generators, buses, loads, switches }];
  try {
    return planSecurity(grid, { ...settingsOf(options), contingencies }).cases[0];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(/^contingency 1/, 'the initial loss'));
  }
}
