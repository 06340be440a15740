// Study 2: Newton-Raphson, contingency analysis, two ways to find islands, and sparsification.
import type { Grid } from '../../grid/grid.js';
import { flatten } from '../../powerflow/flat-start.js';
import { IslandSearch } from '../../grid/island-search.js';
import { Newton } from '../../powerflow/newton.js';
import { powerFlow, security } from '../../studies/security/queries.js';
import { solveIsland } from '../../powerflow/solve-island.js';
import { demoGrid } from '../../generators/demo-grid.js';
import { findIslands } from '../islands.js';
import { Random } from '../../graph/random/random.js';
import { affords, fastest, grouped } from './findings.js';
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

export function powerFlowSections(setting: Setting): Section[] {
  return [
    iterations(setting),
    contingencies(setting),
    islands(setting),
    sparsification(setting),
    measures(setting),
  ];
}

function iterations({ cases }: Setting): Section {
  const plain: Figure[] = [];
  const started: Figure[] = [];
  const points: Series['points'] = [];
  for (const [name, published] of Object.entries(PUBLISHED_CASES)) {
    const grid = cases?.get(name);
    if (!grid) {
      const notRun = cases ? `no ${name}.m` : '--cases';
      plain.push({ name, published, ours: null, notRun });
      continue;
    }
    const { value: flow, ms } = fastest(3, () => powerFlow(grid, { flatStart: true }));
    const [main] = flow.islands.toSorted((a, b) => b.buses - a.buses);
    const steps = `${main.startupSteps} + ${main.iterations}`;
    plain.push({ name, published, ours: plainIterations(grid) });
    started.push({
      name: `${name}, start-up steps + iterations`,
      published: null,
      ours: main.status === 'converged' ? steps : main.status,
    });
    points.push([main.buses, ms]);
  }
  const chart = {
    title: 'Time of one solution',
    x: { label: 'buses', log: true },
    y: { label: 'ms', log: true },
    series: [{ name: 'from a flat start, with start-up steps', mark: 'dots' as const, points }],
  };
  return {
    title: 'Newton-Raphson iterations from a flat start',
    input: 'The MATPOWER cases',
    standIn: false,
    figures: [...plain, ...started],
    notes: [
      'The rows that compare are plain Newton-Raphson to a mismatch of 1e-8 p.u.; another ' +
        'tolerance or start changes the count. It diverges on case3375wp, in MATPOWER too. So ' +
        'powerflow --flat-start first takes a few linear and fast-decoupled steps.',
      "The paper's solver is dense and could not run 9,241 buses; ours is sparse.",
    ],
    charts: points.length > 1 ? [chart] : [],
  };
}

/** On the largest island, without the start-up steps that the solver otherwise takes. */
function plainIterations(grid: Grid): number | string {
  const islands = [...new IslandSearch(grid).around(grid.buses.inOrder())];
  const { solution, status } = solveIsland(grid, islands.sort((a, b) => b.length - a.length)[0]);
  if (!solution) return status;
  const newton = new Newton(solution.network);
  flatten(newton);
  return newton.converge() ? newton.iterations : 'diverges';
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

function islands(setting: Setting): Section {
  const sizes = [250, 500, 1000, ...(affords(setting, 'standard') ? [2000, 4000] : [])];
  const random = new Random(setting.seed);
  const runs = sizes.map((buses) => {
    const grid = demoGrid({ seed: setting.seed, buses });
    for (const line of grid.lines.inOrder()) {
      if (random.chance(LINES_OUT)) grid.lines.setInService(line, false);
    }
    const search = fastest(20, () => findIslands(grid).islands);
    const matrix = fastest(2, () => findIslands(grid, { method: 'matrix' }));
    const same = JSON.stringify(search.value) === JSON.stringify(matrix.value.islands);
    return { buses, same, ms: [search.ms, matrix.ms], squarings: matrix.value.squarings };
  });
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
