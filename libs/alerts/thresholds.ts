import { InputError, quote } from '../grid/errors.js';

export const thresholdRules = {
  islandingBuses: {
    standard: 1,
    maximum: Infinity,
    description: 'raise islanding from this many buses cut off',
  },
  supplyLossMw: {
    standard: 0,
    maximum: Infinity,
    description: 'raise supply-loss above this many MW',
  },
  connectivityLoss: {
    standard: 0.05,
    maximum: 1,
    description: 'raise connectivity-loss above this share lost in the whole grid',
  },
  regionLoss: {
    standard: 0.25,
    maximum: 1,
    description: 'raise connectivity-loss above this share lost in one region',
  },
  criticalMw: {
    standard: 100,
    maximum: Infinity,
    description: 'an alert is critical from this many MW without supply',
  },
  criticalBuses: {
    standard: 100,
    maximum: Infinity,
    description: 'islanding is critical from this many buses cut off',
  },
  criticalLoss: {
    standard: 0.25,
    maximum: 1,
    description: 'connectivity-loss of the whole grid is critical from this share',
  },
  contingencyMw: {
    standard: 50,
    maximum: Infinity,
    description: 'raise contingency if further outages would lose more than this many MW',
  },
  contingencyBuses: {
    standard: 10,
    maximum: Infinity,
    description: 'raise contingency if they would cut off this many buses',
  },
  overloadLoading: {
    standard: 1,
    maximum: Infinity,
    description: "raise overload above this share of a line's rating",
  },
  loadingDeadband: {
    standard: 0.02,
    maximum: 1,
    description: 'clear an overload only this far below that',
  },
  voltageDeadband: {
    standard: 0.005,
    maximum: 1,
    description: 'clear a voltage alert only this many p.u. inside the limit',
  },
  defaultMinVm: {
    standard: 0.9,
    maximum: 2,
    description: 'the lowest voltage, in p.u., of a bus that states none',
  },
  defaultMaxVm: {
    standard: 1.1,
    maximum: 2,
    description: 'the highest voltage, in p.u., of a bus that states none',
  },
};

type ThresholdName = keyof typeof thresholdRules;

/** The model of the live power flow, the rounds and what-if. The realistic one unless given. */
export interface LiveModel {
  distributedSlack?: boolean;
  reactiveLimits?: boolean;
  /** The limit after a contingency. */
  rating?: 'permanent' | 'short-term';
}

type DefaultBand = 'defaultMinVm' | 'defaultMaxVm';

export type Thresholds = Record<Exclude<ThresholdName, DefaultBand>, number> &
  Partial<Record<DefaultBand, number>> &
  LiveModel;

export const thresholdNames = Object.keys(thresholdRules) as ThresholdName[];

const MODEL_CHOICES: Record<keyof LiveModel, unknown[]> = {
  distributedSlack: [true, false],
  reactiveLimits: [true, false],
  rating: ['permanent', 'short-term'],
};

/** Checks the thresholds that are given, and fills in the standard value of the rest. */
export function resolveThresholds(given: Partial<Thresholds> = {}): Thresholds {
  const entries = thresholdNames.map((name) => {
    const { standard, maximum } = thresholdRules[name];
    const value = given[name] ?? standard;
    if (!Number.isFinite(value) || value < 0 || value > maximum) {
      const range =
        maximum === 1
          ? 'a share from 0 to 1'
          : `a number from 0 ${maximum < Infinity ? `to ${maximum}` : 'up'}`;
      throw new InputError(`the threshold ${name} must be ${range}, not ${quote(value)}`);
    }
    return [name, value];
  });
  const model = Object.entries(MODEL_CHOICES).flatMap(([name, choices]) => {
    const value = given[name as keyof LiveModel];
    if (value === undefined) return [];
    if (choices.includes(value)) return [[name, value]];
    throw new InputError(`${name} must be ${choices.join(' or ')}, not ${quote(value)}`);
  });
  const thresholds = Object.fromEntries([...entries, ...model]) as Thresholds;
  if (thresholds.defaultMinVm! < thresholds.defaultMaxVm!) return thresholds;
  throw new InputError('defaultMinVm must be below defaultMaxVm');
}
