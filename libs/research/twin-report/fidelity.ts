// How like its original a twin is. Every figure of the twin is measured on the twin itself.
import type { Grid } from '../../grid/grid.js';
import { attack } from '../attack/queries.js';
import type { AttackResult } from '../attack/schemas.js';
import type { Strategy } from '../attack/strategies.js';
import { sizeOf, type Distribution } from '../../generators/twin/distribution.js';
import { compareValues, type LabelValue } from '../../generators/twin/labelled-graph.js';
import type { Shape } from '../../generators/twin/shape.js';

export type AttackCurve = Pick<AttackResult, 'strategy' | 'removedFor' | 'curve'>;

/** What a saved distribution does not tell of its original is absent. */
export interface Profile extends Partial<Shape> {
  buses: number;
  /** Buses with at least one link. */
  linkedBuses: number;
  /** Parallel lines count as one link. */
  links: number;
  labelShares: { value: LabelValue; share: number; shareOfLinked: number }[];
  /** By the labels of a link's ends. */
  linkShares: { values: [LabelValue, LabelValue]; share: number }[];
  bridges?: number;
  attacks?: AttackCurve[];
}

export interface Fidelity {
  label: string;
  scale: number;
  /** Total variation between the two distributions: 0 if they match, 1 at most. */
  distance: number;
  /** Swaps between the parts of a twin that was built in parallel. */
  stitches: number;
  original: Profile;
  twin: Profile;
}

/** Buses × links up to which a strategy is quick enough for a report. */
const AFFORDABLE: Record<Strategy, number> = {
  random: Infinity,
  degree: Infinity,
  betweenness: 3e8,
  cascading: 1e7,
};

export function profileOf(distribution: Distribution): Profile {
  const { classes, links, shape } = distribution;
  const size = sizeOf(distribution);
  const values = [...new Set(classes.map(({ value }) => value))].sort(compareValues);
  const labelOf = classes.map(({ value }) => values.indexOf(value));
  const all = values.map(() => 0);
  const linked = values.map(() => 0);
  classes.forEach(({ degree, buses }, c) => {
    all[labelOf[c]] += buses;
    if (degree > 0) linked[labelOf[c]] += buses;
  });
  const linkedBuses = linked.reduce((sum, buses) => sum + buses);
  const byEnds = values.map(() => values.map(() => 0));
  for (const [a, b, count] of links) {
    byEnds[Math.min(labelOf[a], labelOf[b])][Math.max(labelOf[a], labelOf[b])] += count;
  }
  return {
    buses: size.buses,
    linkedBuses,
    links: size.links,
    labelShares: values.map((value, i) => ({
      value,
      share: all[i] / size.buses,
      shareOfLinked: linked[i] / Math.max(1, linkedBuses),
    })),
    linkShares: byEnds.flatMap((row, i) =>
      row.flatMap((count, j): Profile['linkShares'] =>
        count === 0 ? [] : [{ values: [values[i], values[j]], share: count / size.links }],
      ),
    ),
    ...shape,
  };
}

/** The strategies that a twin of this size can afford. */
export function strategiesFor(distribution: Distribution): Strategy[] {
  const { buses, links } = sizeOf(distribution);
  const strategies = Object.keys(AFFORDABLE) as Strategy[];
  return strategies.filter((strategy) => buses * links <= AFFORDABLE[strategy]);
}

export function attackCurves(grid: Grid, strategies: Strategy[]): AttackCurve[] {
  return strategies.map((strategy) => {
    const runs = strategy === 'random' && grid.buses.count <= 20_000 ? 20 : 1;
    const { removedFor, curve } = attack(grid, { strategy, runs, top: 0 });
    return { strategy, removedFor, curve };
  });
}
