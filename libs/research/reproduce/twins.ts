// Study 4: random graphs with the labelled joint degree distribution of an original.
import { Grid } from '../../grid/grid.js';
import { Random } from '../../graph/random/random.js';
import type { Profile } from '../twin-report/fidelity.js';
import { schemes } from '../../generators/twin/schemes.js';
import { twinOfGrid } from '../twin-report/twin.js';
import { distributions } from '../islands.js';
import { affords, timed, tooLong } from './findings.js';
import type { Figure, Section, Series, Setting } from './findings.js';

export const BLOG_LABEL = 'value';
const PARTS = 4;
/** The share of a stand-in's edges that stay within a label. */
const HOMOPHILY = 0.9;

type Reading = [name: string, original: number, twin: number | null, of: (p: Profile) => number];

const linkShare = (a: number, b: number) => (profile: Profile) => {
  const wanted = [a, b].map((k) => profile.labelShares[k]?.value);
  const link = profile.linkShares.find(({ values }) => values.every((v, k) => v === wanted[k]));
  return 100 * (link?.share ?? 0);
};
const labelShare = (k: number) => (p: Profile) => 100 * (p.labelShares[k]?.shareOfLinked ?? 0);
const SHARES: Reading[] = [
  ['label A', 48, 66, labelShare(0)],
  ['label B', 52, 34, labelShare(1)],
  ['A-A edges', 44, 31, linkShare(0, 0)],
  ['B-B edges', 48, 48, linkShare(1, 1)],
  ['A-B edges', 8, 19, linkShare(0, 1)],
];

export async function twinSections(setting: Setting): Promise<Section[]> {
  const { blogs, seed } = setting;
  const original = blogs ?? twoCamps(1224, 16_714, seed);
  const source = {
    input: blogs
      ? 'The political blogs graph of Adamic and Glance (2005), as given'
      : 'A random graph of two camps, as large as the political blogs graph (give that with --blogs)',
    standIn: !blogs,
  };
  return [
    { ...source, ...(await likeness(original, seed)) },
    { ...source, ...(await inParts(original, setting)) },
    await large(setting),
  ];
}

async function likeness(original: Grid, seed: number) {
  const { grid, fidelity } = await twinOfGrid(original, {
    label: BLOG_LABEL,
    seed,
    attacks: false,
  });
  const figures = (['original', 'twin'] as const).flatMap((side, k): Figure[] => {
    const profile = fidelity[side];
    const name = (what: string) => `The ${side}: ${what}`;
    return [
      { name: name('linked nodes'), published: [1224, 617][k], ours: profile.linkedBuses },
      ...SHARES.map(([what, before, after, of]): Figure => {
        const published = [before, after][k];
        return { name: name(what), published, ours: of(profile), unit: '%', decimals: 1 };
      }),
      {
        name: name('transitivity'),
        published: [0.22, null][k],
        ours: profile.transitivity!,
        decimals: 2,
      },
      { name: name('mean path length'), published: null, ours: profile.pathLength!, decimals: 2 },
    ];
  });
  const degrees = (name: string, of: Grid, mark: Series['mark']): Series => ({
    name,
    mark,
    points: distributions(of).degrees.map(({ degree, buses }) => [degree, buses]),
  });
  return {
    title: 'An original and its twin',
    figures,
    notes: [
      "The paper's generator ran out of free stubs and rounded its counts, which left label shares " +
        'about 40% off on average. Ours moves a neighbour to an equivalent node with a free stub ' +
        '(Gjoka, Tillman and Markopoulou, 2015), so compare our twin with our original.',
      'Our original is read as a simple graph, without directions, repeats or loops, which can ' +
        'shift its figures a little. Those of a stand-in are its own.',
    ],
    charts: [
      {
        title: 'Degrees',
        x: { label: 'degree', log: true },
        y: { label: 'nodes', log: true },
        series: [degrees('original', original, 'rings'), degrees('twin', grid, 'dots')],
      },
    ],
  };
}

async function inParts(original: Grid, setting: Setting) {
  const figures: Figure[] = [];
  for (const scheme of schemes) {
    const drift = { name: `${scheme}: path length off by`, published: 'aims for 0.25' };
    if (scheme !== 'divided' && !affords(setting, 'standard')) {
      figures.push(tooLong(drift, 'standard'));
      continue;
    }
    const options = { label: BLOG_LABEL, seed: setting.seed, attacks: false, parts: PARTS, scheme };
    const { original: before, twin, distance } = (await twinOfGrid(original, options)).fidelity;
    figures.push(
      { ...drift, ours: Math.abs(twin.pathLength! - before.pathLength!), decimals: 3 },
      {
        name: `${scheme}: distance between distributions`,
        published: null,
        ours: distance,
        decimals: 3,
      },
    );
  }
  return {
    title: `Built in ${PARTS} parts and stitched`,
    figures,
    notes: [
      'The paper found it best to divide each count among the parts. The distance is the total ' +
        'variation between the two labelled joint degree distributions: 0 if they match.',
    ],
  };
}

async function large(setting: Setting): Promise<Section> {
  const { seed } = setting;
  const time = { name: 'Time', published: '19 h; 15 min' };
  const figures = [tooLong(time, 'full')];
  if (affords(setting, 'full')) {
    const original = twoCamps(749_878, 2_008_476, seed);
    const options = { label: BLOG_LABEL, seed, attacks: false };
    const { value, seconds } = await timed(() => twinOfGrid(original, options));
    const { distance } = value.fidelity;
    figures[0] = { ...time, ours: seconds, unit: 's', decimals: 1 };
    figures.push({
      name: 'Distance between distributions',
      published: null,
      ours: distance,
      decimals: 3,
    });
  }
  return {
    title: 'A large twin',
    input: 'A random graph of two camps, with 749,878 nodes and 2,008,476 edges',
    standIn: true,
    figures,
    notes: [
      'The published times are of the sequential build and of stitching on Spark. Ours includes ' +
        'measuring both graphs.',
    ],
  };
}

/** A simple graph with skewed degrees. Odd and even nodes are the two labels. */
function twoCamps(nodes: number, edges: number, seed: number): Grid {
  const random = new Random(seed);
  const grid = new Grid();
  for (let v = 0; v < nodes; v++) grid.addBus(String(v), { [BLOG_LABEL]: v % 2 });
  const draw = (camp: number) => 2 * Math.floor((nodes / 2) * random.next() ** 2) + camp;
  const joined = new Set<number>();
  while (joined.size < edges) {
    const a = joined.size < nodes ? joined.size : draw(random.below(2));
    const b = draw((random.chance(HOMOPHILY) ? a : a + 1) % 2);
    const pair = Math.min(a, b) * nodes + Math.max(a, b);
    if (a === b || joined.has(pair)) continue;
    grid.addLine(String(joined.add(pair).size), String(a), String(b));
  }
  return grid;
}
