// The model and the limits of a security analysis, apart from its contingencies.
import { InputError } from '../../grid/errors.js';
import { checkChoice, checkNumber } from '../../grid/options.js';
import { RATINGS } from '../../powerflow/ratings.js';
import { checkFlowOptions } from '../../powerflow/requests.js';
import type { PowerFlowOptions, SecurityOptions } from '../../powerflow/schemas.js';
import { RATED, type Bounds } from '../../powerflow/violations.js';

export type SecuritySettings = Omit<SecurityOptions, 'include' | 'contingencies'>;

const SETTINGS = [
  'distributedSlack',
  'reactiveLimits',
  'remoteControl',
  'slack',
  'rating',
  'loadingLimit',
  'defaultMinVm',
  'defaultMaxVm',
] as const;

export const SECURITY_FIELDS = ['include', 'contingencies', ...SETTINGS];

/** Checks them, and drops everything else. */
export function settingsOf(options: SecuritySettings): SecuritySettings {
  const { rating = 'permanent', loadingLimit, defaultMinVm, defaultMaxVm } = options;
  checkFlowOptions(flowOptionsOf(options));
  checkChoice('rating', rating, RATINGS);
  checkNumber('loadingLimit', loadingLimit, 0);
  checkNumber('defaultMinVm', defaultMinVm, 0, 2);
  checkNumber('defaultMaxVm', defaultMaxVm, 0, 2);
  if ((defaultMinVm ?? -Infinity) >= (defaultMaxVm ?? Infinity)) {
    throw new InputError('defaultMinVm must be below defaultMaxVm');
  }
  const given = SETTINGS.filter((name) => options[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, options[name]]));
}

export function flowOptionsOf(settings: SecuritySettings): PowerFlowOptions {
  const { distributedSlack, reactiveLimits, remoteControl, slack } = settings;
  return { distributedSlack, reactiveLimits, remoteControl, slack, dc: false };
}

/** Those that hold after a contingency. */
export function boundsOf(settings: SecuritySettings): Bounds {
  const { loadingLimit = RATED.loading, rating, defaultMinVm, defaultMaxVm } = settings;
  return { ...RATED, loading: loadingLimit, rating, defaultMinVm, defaultMaxVm };
}
