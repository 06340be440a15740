// Study 1: attacks on the Lebanese grid, and the spatial correlation of the buses that they remove.
import type { Grid } from '../../grid/grid.js';
import type { WholeAttack } from '../attack/campaign.js';
import { attack, wholeAttack } from '../attack/queries.js';
import type { Strategy } from '../attack/strategies.js';
import { correlate } from '../correlation/correlate.js';
import { distributions } from '../islands.js';
import { lebanonGrid } from '../../generators/lebanon.js';
import { Random } from '../../graph/random/random.js';
import { permutation } from '../../graph/random/shuffle.js';
import { affords, timed, tooLong } from './findings.js';
import type { Figure, Section, Series, Setting } from './findings.js';

const LEVELS = ['0.6', '0.8'] as const;
/** The percentage of buses removed at each level. */
const PUBLISHED: [Strategy, number[]][] = [
  ['cascading', [4.3, 14.6]],
  ['betweenness', [11.6, 27.8]],
  ['degree', [7.7, 29.5]],
  ['random', [59.8, 79.7]],
];
const PUBLISHED_TIMES: [number, string | null][] = [
  [1, '312 s; 31 s on 32 cores'],
  [2, null],
  [4, '1,577 s; 121 s on 32 cores'],
];
const STAND_IN = {
  input: 'Random trees with the component sizes and the degrees of the Lebanese grid',
  standIn: true,
};

export async function attackSections(setting: Setting): Promise<Section[]> {
  const grid = lebanonGrid({ seed: setting.seed });
  return [
    makeUp(grid),
    losses(grid, setting),
    await correlations(grid, setting),
    await times(grid, setting),
  ];
}

function makeUp(grid: Grid): Section {
  const { buses, links, islands, degrees, islandSizes } = distributions(grid);
  return {
    title: 'The grid',
    ...STAND_IN,
    figures: [
      { name: 'Buses', published: 899_162, ours: buses },
      { name: 'Lines', published: 679_965, ours: links },
      { name: 'Components', published: 199_004, ours: islands },
      { name: 'Buses in the largest', published: 145, ours: islandSizes.at(-1)!.buses },
    ],
    notes: [
      "The authors' result files hold 878,969 buses, not the paper's 899,162. That number makes " +
        'the grid exactly a forest, and the stand-in follows it. Only the two histograms go into ' +
        'the stand-in; nothing in it is fitted to the results below.',
    ],
    charts: [
      {
        title: 'Degrees and component sizes',
        x: { label: 'degree, or buses in the component', log: true },
        y: { label: 'count', log: true },
        series: [
          { name: 'buses', mark: 'dots', points: degrees.map((d) => [d.degree, d.buses]) },
          {
            name: 'components',
            mark: 'dots',
            points: islandSizes.map((s) => [s.buses, s.islands]),
          },
        ],
      },
    ],
  };
}

function losses(grid: Grid, { seed }: Setting): Section {
  const share = (name: string, level: string, published: number | null, ours: number): Figure => ({
    name: `${name}: ${100 * Number(level)}% loss`,
    published,
    ours: 100 * ours,
    unit: '%',
    decimals: 1,
  });
  const figures: Figure[] = [];
  const withoutSelf: Figure[] = [];
  const series: Series[] = [];
  PUBLISHED.forEach(([strategy, published], colour) => {
    const whole = wholeAttack(grid, { strategy, seed, countSelf: true });
    const { removedFor, curve } = whole.result;
    const pairs = attack(grid, { strategy, seed }).removedFor;
    LEVELS.forEach((level, k) => {
      figures.push(share(strategy, level, published[k], removedFor[level]!));
      withoutSelf.push(share(`${strategy}, counting n(n−1)`, level, null, pairs[level]!));
    });
    if (strategy === 'random') {
      shuffledShares(whole, seed).forEach((ours, k) => {
        figures.push(share('random, losses shuffled', LEVELS[k], published[k], ours));
      });
    }
    const ours = curve.map(({ removed, loss }): [number, number] => [100 * removed, 100 * loss]);
    const theirs = published.map((x, k): [number, number] => [x, 100 * Number(LEVELS[k])]);
    series.push(
      { name: strategy, mark: 'line', colour, points: ours },
      { name: `${strategy}, published`, mark: 'rings', colour, points: theirs },
    );
  });
  return {
    title: 'Share of buses removed to reach a loss',
    ...STAND_IN,
    figures: [...figures, ...withoutSelf],
    notes: [
      'The paper defines connectivity as n(n−1), but its code counts n². The rows that compare ' +
        'count n² too (--count-self); the last rows follow the definition.',
      "The paper's code shuffles the losses of the random attack after computing them, which " +
        'makes any curve a straight line. A true random order loses connectivity much faster, ' +
        'and is the one drawn. The rows with losses shuffled repeat that step.',
      'Most buses tie on degree, so that row depends on their order in the file. Here they are ' +
        'grouped by component.',
    ],
    charts: [
      {
        title: 'Loss of connectivity, counting n²',
        x: { label: 'buses removed, %' },
        y: { label: 'loss, %' },
        series,
      },
    ],
  };
}

/** The share removed for each level, once the steps' losses are dealt out at random. */
function shuffledShares({ losses, slots }: WholeAttack, seed: number): number[] {
  const steps = permutation(slots.length, new Random(seed + 2 ** 51));
  return LEVELS.map(Number).map((level) => {
    let loss = 0;
    const last = steps.findIndex((step) => (loss += losses[step + 1] - losses[step]) >= level);
    return (last + 1) / slots.length;
  });
}

async function correlations(standIn: Grid, setting: Setting): Promise<Section> {
  const { seed, mapped } = setting;
  const grids: [string, Grid][] = affords(setting, 'standard') ? [['the stand-in', standIn]] : [];
  if (mapped) grids.push([mapped.attributes.name ?? 'the given grid', mapped]);
  const figures: Figure[] = [];
  const series: Series[] = [];
  for (const [colour, [name, grid]] of grids.entries()) {
    const { bins, fit } = await correlate(grid, { seed });
    figures.push({
      name: `γ on ${name}`,
      published: 1.13,
      ours: fit?.gamma ?? 'no fit',
      decimals: 2,
    });
    const points = bins.map((bin): [number, number] => [bin.distance, bin.correlation ?? 0]);
    series.push({ name, mark: 'dots', colour, points });
    if (!fit) continue;
    figures.push({ name: 'R² of that fit', published: null, ours: fit.rSquared, decimals: 2 });
    const ends = [fit.from, fit.to].map((r): [number, number] => [
      r,
      fit.amplitude / r ** fit.gamma,
    ]);
    series.push({ name: 'its fit', mark: 'line', colour, points: ends });
  }
  if (!affords(setting, 'standard')) {
    figures.push(tooLong({ name: 'γ on the stand-in', published: 1.13 }, 'standard'));
  }
  return {
    title: 'Spatial correlation: the exponent γ with which C(r) falls',
    input: `The stand-in, at synthetic coordinates${mapped ? ', and the given grid' : ''}`,
    standIn: true,
    figures,
    notes: [
      "The paper's coordinates are not public, so these exponents are not comparable with its own. " +
        'That of the stand-in shows only how its trees are laid out. Give a real grid with --grid.',
      'C(r) is taken over all pairs of buses at distance r, marking those that the cascading ' +
        'attack removes up to 90% loss. Over failed pairs alone, as printed, it would be constant.',
    ],
    charts: [
      {
        title: 'C(r), where it is positive',
        x: { label: 'distance, km if geographic', log: true },
        y: { label: 'C(r)', log: true },
        series,
      },
    ],
  };
}

async function times(single: Grid, setting: Setting): Promise<Section> {
  const figures: Figure[] = [];
  for (const [copies, published] of PUBLISHED_TIMES) {
    const figure = { name: copies === 1 ? 'G' : `G${copies}, ${copies} copies`, published };
    if (copies > 1 && !affords(setting, 'standard')) {
      figures.push(tooLong(figure, 'standard'));
      continue;
    }
    const grid = copies === 1 ? single : lebanonGrid({ seed: setting.seed, copies });
    const { seconds } = await timed(() => attack(grid, { strategy: 'cascading', countSelf: true }));
    figures.push({ ...figure, ours: seconds, unit: 's', decimals: 2 });
  }
  return {
    title: 'Time of the cascading attack, on one thread',
    ...STAND_IN,
    figures,
    notes: [
      'The published times are on Spark and on other hardware; ours is for a grid already in ' +
        "memory. A tree's betweenness follows from its subtree sizes in one pass, and a removal " +
        'rescores only the pieces that it leaves.',
    ],
  };
}
