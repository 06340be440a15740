import { InputError } from '../grid/errors.js';
import { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { CLOSED } from '../grid/table.js';
import { Random } from '../graph/random/random.js';

export interface FeederOptions {
  buses: number;
  seed?: number;
  /** Puts a generator at each feeder's root and a load on each of its other buses. */
  loads?: boolean;
}

const SMALLEST = 2;
const LARGEST = 7;

/** Exactly `buses` buses in separate small random trees. Ids count from 1, feeder by feeder. */
export function feederGrid({ buses: total, seed = 1, loads = false }: FeederOptions): Grid {
  if (!Number.isInteger(total) || total < SMALLEST || total > limits.elements) {
    throw new InputError(`a grid of feeders has ${SMALLEST} to ${limits.elements} buses`);
  }
  const shape = new Random(seed);
  // Its own stream, so that a seed gives the same trees with or without loads.
  const demand = new Random(seed + 2 ** 32);
  const grid = new Grid();
  const { buses, lines, generators } = grid;
  grid.attributes.name = `feeders-${total}`;

  while (buses.count < total) {
    const left = total - buses.count;
    let size = Math.min(left, SMALLEST + shape.below(LARGEST - SMALLEST + 1));
    if (left - size === 1) size += size < LARGEST ? 1 : -1;

    const root = buses.insert(String(buses.count + 1), CLOSED, []);
    let totalKw = 0;
    for (let placed = 1; placed < size; placed++) {
      const bus = buses.insert(String(buses.count + 1), CLOSED, []);
      lines.insert(String(lines.count + 1), CLOSED, [root + shape.below(placed), bus]);
      if (!loads) continue;
      const kw = 100 + demand.below(1900);
      buses.setNumber('loadMw', bus, kw / 1000);
      totalKw += kw;
    }
    if (!loads) continue;
    const generator = generators.insert(String(generators.count + 1), CLOSED, [root]);
    generators.setNumber('mw', generator, totalKw / 1000);
    generators.setNumber('maxMw', generator, Math.ceil((1.25 * totalKw) / 1000));
  }
  return grid;
}
