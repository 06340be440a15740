import { InputError } from '../grid/errors.js';
import { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { checkNumber, checkWhole } from '../grid/options.js';
import { CLOSED } from '../grid/table.js';
import { LARGEST_SEED, Random } from '../graph/random/random.js';

export interface LognormalOptions {
  seed?: number;
  /** 10,000 by default. */
  buses?: number;
  /** The mean and deviation of the logarithm of an out-degree; 4 and 1.3 give a mean of 127.1. */
  mu?: number;
  sigma?: number;
}

/**
 * A random graph in which each bus starts a log-normal number of lines, at most one to each other
 * bus. Read from `from` to `to`, it is a directed graph without loops or repeats.
 */
export function lognormalGrid(options: LognormalOptions = {}): Grid {
  const { seed = 1, buses: count = 10_000, mu = 4, sigma = 1.3 } = options;
  checkWhole('seed', seed, 0, LARGEST_SEED);
  checkWhole('buses', count, 2, limits.elements);
  checkNumber('mu', mu, -10, 20);
  checkNumber('sigma', sigma, 0, 10);
  const random = new Random(seed);
  const degrees = Int32Array.from({ length: count }, () =>
    Math.min(count - 1, Math.round(Math.exp(mu + sigma * standardNormal(random)))),
  );
  const total = degrees.reduce((sum, degree) => sum + degree, 0);
  if (total > limits.elements) {
    throw new InputError(
      `that makes ${total} lines, over the limit of ${limits.elements}; lower buses, mu or sigma`,
    );
  }

  const grid = new Grid();
  const { buses, lines } = grid;
  grid.attributes = { name: `lognormal-${count}`, seed };
  for (let bus = 0; bus < count; bus++) buses.insert(String(bus + 1), CLOSED, []);
  // A partial shuffle draws without repeats, and leaves a list that serves the next bus as well.
  const steps = Int32Array.from({ length: count - 1 }, (_, k) => k + 1);
  degrees.forEach((degree, from) => {
    for (let k = 0; k < degree; k++) {
      const drawn = k + random.below(steps.length - k);
      [steps[k], steps[drawn]] = [steps[drawn], steps[k]];
      lines.insert(String(lines.count + 1), CLOSED, [from, (from + steps[k]) % count]);
    }
  });
  return grid;
}

/** Box and Muller's transform. */
function standardNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
}
