// Study 2: Newton-Raphson, contingency analysis, two ways to find islands, and sparsification.
import { powerFlow, security } from '../../powerflow/queries.js';
import { demoGrid } from '../demo-grid.js';
import { findIslands } from '../islands.js';
import { Random } from '../random.js';
import { affords, grouped, timed } from './findings.js';
import type { Figure, Section, Series, Setting } from './findings.js';
import { measures, sparsification } from './sparsification.js';

/** Newton-Raphson iterations from a flat start. */
export const PUBLISHED_CASES: Record<string, number | string> = {
  case30: 3,
  case300: 5,
  case1354pegase: 5,
  case2383wp: 6,
  case3375wp: 6,
  case9241pegase: 'too large',
};
const LINES_OUT = 0.05;

export async function powerFlowSections(setting: Setting): Promise<Section[]> {
  return [
    await iterations(setting),
    contingencies(setting),
    await islands(setting),
    sparsification(setting),
    measures(setting),
  ];
}

async function iterations({ cases }: Setting): Promise<Section> {
  const figures: Figure[] = [];
  const points: Series['points'] = [];
  for (const [name, published] of Object.entries(PUBLISHED_CASES)) {
    const grid = cases?.get(name);
    if (!grid) {
      const notRun = cases ? `${name}.m is not in the folder` : 'needs --cases';
      figures.push({ name, published, ours: null, notRun });
      continue;
    }
    const { value: flow, seconds } = await timed(() => powerFlow(grid, { flatStart: true }));
    const [main] = flow.islands.toSorted((a, b) => b.buses - a.buses);
    const ours = main.status === 'converged' ? main.iterations : main.status;
    figures.push({ name, published, ours });
    if (main.startupSteps > 0) {
      figures.push({ name: `${name}, start-up steps`, published: null, ours: main.startupSteps });
    }
    points.push([main.buses, 1000 * seconds]);
  }
  const chart = {
    title: 'Time of one solution',
    x: { label: 'buses', log: true },
    y: { label: 'ms', log: true },
    series: [{ name: 'from a flat start', mark: 'dots' as const, points }],
  };
  return {
    title: 'Newton-Raphson iterations from a flat start',
    input: 'The MATPOWER cases',
    standIn: false,
    figures,
    notes: [
      'Ours are to a mismatch of 1e-8 p.u., and follow a few linear and fast-decoupled start-up ' +
        'steps, which save iterations. Without such steps Newton-Raphson diverges on case3375wp ' +
        'from a flat start, as it does in MATPOWER.',
      "The paper's solver is dense and could not run 9,241 buses; ours is sparse.",
    ],
    charts: points.length > 1 ? [chart] : [],
  };
}

function contingencies({ seed }: Setting): Section {
  const grid = demoGrid({ seed, buses: 300 });
  const { base, contingencies: all } = security(grid);
  const count = (name: string, holds: (one: (typeof all)[number]) => boolean): Figure => ({
    name,
    published: null,
    ours: all.filter(holds).length,
  });
  return {
    title: 'Contingency analysis',
    input: `The demo grid, with ${grid.buses.count} buses`,
    standIn: true,
    figures: [
      count('Line outages solved, island by island', () => true),
      count('Those that split the grid', ({ islands }) => islands > base.islands),
      count('Those that break a limit', ({ violations }) => violations.length > 0),
      count('Those with no solution', ({ status }) => status !== 'converged'),
    ],
    notes: [
      "The paper's procedure: solve the base case, apply the outage, find the islands, solve each " +
        'and list the irregularities. There is no published figure to compare.',
    ],
  };
}

async function islands(setting: Setting): Promise<Section> {
  const sizes = [250, 500, 1000, ...(affords(setting, 'standard') ? [2000, 4000] : [])];
  const random = new Random(setting.seed);
  const runs = [];
  for (const buses of sizes) {
    const grid = demoGrid({ seed: setting.seed, buses });
    for (const line of grid.lines.inOrder()) {
      if (random.chance(LINES_OUT)) grid.lines.setInService(line, false);
    }
    const search = await timed(() => findIslands(grid).islands);
    const matrix = await timed(() => findIslands(grid, { method: 'matrix' }));
    const same = JSON.stringify(search.value) === JSON.stringify(matrix.value.islands);
    runs.push({ buses, same, ms: [1000 * search.seconds, 1000 * matrix.seconds], ...matrix.value });
  }
  const { buses, ms, squarings } = runs.at(-1)!;
  const at = `at ${grouped(buses)} buses`;
  const methods = ['graph search', 'matrix squaring'];
  const series: Series[] = [];
  for (const [k, name] of methods.entries()) {
    series.push({ name, mark: 'line', points: runs.map((run) => [run.buses, run.ms[k]]) });
  }
  return {
    title: 'Islands, by graph search and by matrix squaring',
    input: `Demo grids with ${100 * LINES_OUT}% of their lines out`,
    standIn: true,
    figures: [
      { name: 'Both agree', published: null, ours: runs.every((run) => run.same) ? 'yes' : 'no' },
      { name: `The faster ${at}`, published: methods[0], ours: methods[ms[0] <= ms[1] ? 0 : 1] },
      { name: 'Time of squaring ÷ time of search', published: null, ours: ms[1] / ms[0] },
      {
        name: `Squarings ${at}`,
        published: `at most ${Math.ceil(Math.log2(buses))}`,
        ours: squarings!,
      },
    ],
    notes: ['A search is linear in the size of the grid. A squaring is cubic, even on bitsets.'],
    charts: [
      {
        title: 'Time to find the islands',
        x: { label: 'buses', log: true },
        y: { label: 'ms', log: true },
        series,
      },
    ],
  };
}
