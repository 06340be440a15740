// From a distribution to a random simple graph that has it exactly.
import { limits } from '../../grid/limits.js';
import { checkChoice, checkWhole } from '../../grid/options.js';
import { identity } from '../../graph/random/shuffle.js';
import { seeded } from '../synthesis/seed.js';
import { checkedDistribution } from './check-distribution.js';
import { scaled, type Distribution } from './distribution.js';
import { mendIslands } from './islands.js';
import { compareValues, type LabelledGraph } from './labelled-graph.js';
import { Matcher } from './matching.js';
import { wireInParallel } from './parallel.js';
import { partition } from './partition.js';
import { schemes, type Scheme } from './schemes.js';
import { steer } from './steer.js';
import { stitch } from './stitch.js';
import { Wiring } from './wiring.js';

export interface BuildOptions {
  seed?: number;
  /** A whole number of times the original's size. */
  scale?: number;
  /** False leaves the path length and transitivity as chance has them. */
  shape?: boolean;
  /** More than one are built on worker threads, and stitched. */
  parts?: number;
  scheme?: Scheme;
  /** The most worker threads; the twin does not depend on it. */
  threads?: number;
}

export interface BuiltTwin {
  graph: LabelledGraph;
  /** The distribution that it has, and the shape that it aimed for, after scaling. */
  target: Distribution;
  /** Swaps between parts. */
  stitches: number;
}

export async function buildTwin(
  distribution: Distribution,
  options: BuildOptions = {},
): Promise<BuiltTwin> {
  const { parts = 1, scheme = 'divided', threads } = options;
  checkWhole('parts', parts, 1, limits.twinParts);
  checkWhole('threads', threads, 1, limits.twinParts);
  checkChoice('scheme', scheme, schemes);
  const random = seeded(options.seed);
  const target = scaled(checkedDistribution(distribution), options.scale ?? 1);
  const { classes, links, shape } = target;
  const wiring = new Wiring(classes);

  const split = parts > 1 && partition(links, parts, scheme, random);
  const built = split ? await wireInParallel(wiring, split, random, threads) : undefined;
  const matcher = new Matcher(wiring, random);
  // Hubs go first, while there are many stubs to choose from.
  for (const [a, b, count] of (built?.unplaced ?? links).toReversed()) {
    for (let placed = 0; placed < count; placed++) matcher.link(a, b);
  }

  const islands = shape ?? { islands: 1, largestIsland: wiring.count };
  const mend = () => mendIslands(wiring, islands, identity(wiring.count), random);
  mend();
  const stitches = built ? stitch(wiring, built.partOf, shape?.pathLength ?? 0, random) : 0;
  if (stitches > 0) mend();
  if (shape && options.shape !== false) steer(wiring, shape, random);
  return { graph: labelled(wiring, target), target, stitches };
}

function labelled(wiring: Wiring, { label, classes }: Distribution): LabelledGraph {
  const { count, offsets, targets, classOf } = wiring;
  const values = [...new Set(classes.map(({ value }) => value))].sort(compareValues);
  const labelOfClass = classes.map(({ value }) => values.indexOf(value));
  return { count, offsets, targets, label, values, labels: classOf.map((c) => labelOfClass[c]) };
}
