// A stand-in for the Lebanese grid, which is not public: random trees with its component sizes and
// its degrees. A tree of n buses is a Prüfer sequence of n − 2 places, in which a bus of degree d
// appears d − 1 times; so the buses are dealt out to the places, and the sequences are decoded.
import { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { checkWhole } from '../grid/options.js';
import { CLOSED } from '../grid/table.js';
import { BUSES_BY_DEGREE, COMPONENTS_BY_SIZE } from './lebanon-histograms.js';
import { LARGEST_SEED, Random } from '../graph/random/random.js';
import { shuffle } from '../graph/random/shuffle.js';

export interface LebanonOptions {
  seed?: number;
  /** Identical copies, side by side; 1 by default. */
  copies?: number;
}

export const STAND_IN =
  'A generated stand-in, not the Lebanese grid: random trees with its component sizes and ' +
  'degrees, at synthetic coordinates.';

/** A slanted strip of about the country's size, in degrees. */
const STRIP = { south: 33.1, height: 1.5, west: 35.15, width: 0.6, slant: 0.8 };
const SPAN_DEGREES = { shortest: 0.0003, longest: 0.0015 };

/** Ids count from 1, tree by tree, in the order in which the lines first mention them. */
export function lebanonGrid({ seed = 1, copies = 1 }: LebanonOptions = {}): Grid {
  checkWhole('seed', seed, 0, LARGEST_SEED);
  checkWhole('copies', copies, 1, limits.lebanonCopies);
  const random = new Random(seed);
  const sizes = shuffle(spellOut(COMPONENTS_BY_SIZE), random);
  const trees = dealDegrees(sizes, random).map((degrees) => randomTree(degrees, random));

  const grid = new Grid();
  const name = `lebanon-stand-in${copies > 1 ? `-x${copies}` : ''}`;
  grid.attributes = { name, description: STAND_IN, seed };
  for (let copy = 0; copy < copies; copy++) {
    const places = new Random(seed + 2 ** 32);
    for (const parents of trees) plant(grid, parents, places, copy * STRIP.width);
  }
  return grid;
}

/** Each value as often as it is counted, ascending. */
function spellOut(histogram: Record<number, number>): Int32Array {
  const runs = Object.entries(histogram).map(([value, count]) => Array<number>(count).fill(+value));
  return Int32Array.from(runs.flat());
}

/**
 * The degrees above 1 in each tree. The highest go first, each to a tree drawn in proportion to its
 * free places among those that have enough; buses of degree 2 then fill what is left exactly.
 */
function dealDegrees(sizes: Int32Array, random: Random): number[][] {
  const free = sizes.map((size) => size - 2);
  const owners = [...sizes.keys()].flatMap((tree) => Array<number>(free[tree]).fill(tree));
  const degrees = Array.from(sizes, (): number[] => []);
  for (const degree of spellOut(BUSES_BY_DEGREE).reverse()) {
    if (degree <= 2) break;
    let tree: number;
    do tree = random.pick(owners);
    while (free[tree] < degree - 1 || random.below(sizes[tree] - 2) >= free[tree]);
    free[tree] -= degree - 1;
    degrees[tree].push(degree);
  }
  return degrees.map((high, tree) => high.concat(Array<number>(free[tree]).fill(2)));
}

/** A uniform tree with these inner degrees, as each bus's parent, which comes before the bus. */
function randomTree(innerDegrees: number[], random: Random): number[] {
  const code = innerDegrees.flatMap((degree, bus) => Array<number>(degree - 1).fill(bus));
  shuffle(code, random);
  const left = innerDegrees.map((degree) => degree - 1);
  const leaves: number[] = [];
  for (let bus = innerDegrees.length; bus < code.length + 2; bus++) leaves.push(bus);

  // Buses are numbered against the order in which they are plucked, so parents come first.
  const numbers: number[] = [];
  code.forEach((bus, step) => {
    numbers[leaves.pop()!] = code.length + 1 - step;
    if (--left[bus] === 0) leaves.push(bus);
  });
  numbers[leaves[0]] = 0;
  numbers[leaves[1]] = 1;
  return [0, 0, ...code.reverse().map((bus) => numbers[bus])];
}

function plant({ buses, lines }: Grid, parents: number[], random: Random, eastward: number): void {
  const root = buses.count;
  const add = (lat: number, lon: number) => {
    const bus = buses.insert(String(buses.count + 1), CLOSED, []);
    buses.setNumber('lat', bus, Math.round(lat * 1e5) / 1e5);
    buses.setNumber('lon', bus, Math.round(lon * 1e5) / 1e5);
    return bus;
  };
  const north = random.next();
  const west = STRIP.west + eastward + north * STRIP.slant;
  add(STRIP.south + north * STRIP.height, west + random.next() * STRIP.width);
  for (let child = 1; child < parents.length; child++) {
    const parent = root + parents[child];
    const span = random.between(SPAN_DEGREES.shortest, SPAN_DEGREES.longest);
    const bearing = random.between(0, 2 * Math.PI);
    const lat = buses.number('lat', parent) + span * Math.cos(bearing);
    const lon = buses.number('lon', parent) + span * Math.sin(bearing);
    lines.insert(String(lines.count + 1), CLOSED, [parent, add(lat, lon)]);
  }
}
