import type { CascadeSettings } from './schemas.js';

/** The model in words, as the settings make it. */
export function assumptionsOf(settings: CascadeSettings, isShared: boolean): string[] {
  const { trip, rating = 'permanent', loadingLimit = 1, spareOverloaded } = settings;
  const limit = `${Number((100 * loadingLimit).toFixed(2))}% of its ${rating} rating`;
  return [
    'Each stage is a steady AC power flow. Time, frequency, stability and operators are left out.',
    trip === 'worst'
      ? `In each stage the most loaded line trips, if it is beyond ${limit}.`
      : `In each stage every line beyond ${limit} trips at once.`,
    spareOverloaded
      ? 'A line that is overloaded at the start trips only once its loading grows by a point.'
      : 'A line that is overloaded at the start trips like any other.',
    'Nothing trips on voltage, a line without a rating never trips, and nothing is reclosed.',
    isShared
      ? "Generators share their island's imbalance by capacity, within their limits."
      : "An island's reference takes its imbalance. If it cannot, the generators share it by capacity.",
    'An island short of generation sheds all its loads in proportion. In one with too much, generators may run down to zero.',
    'An island without a solution is taken to black out, and its load counts as unserved.',
  ];
}
