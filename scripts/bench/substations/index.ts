// What substations cost: a grid with a single busbar at every bus, against the plain one.
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { withSubstations } from '../../../libs/generators/substations/expand.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import { powerFlow } from '../../../libs/powerflow/power-flow.js';
import { analyzeGrid } from '../../../libs/studies/centrality/analyze.js';
import { CentralityStudy } from '../../../libs/studies/centrality/study.js';
import { busBranch } from '../../../libs/topology/bus-branch/bus-branch.js';
import { agree, duration, median, timeMs, times, type Benchmarks, type Row } from '../measure.js';

const ROUNDS = 5;
const ELEMENTS_PER_ROUND = 500;
/** A prime, to spread the events over the grid. */
const STRIDE = 7919;

/** Does one round of work, and returns its times. */
type Trial = (round: number) => number[];

function switching(grid: Grid): Trial {
  const pipeline = new Pipeline(grid);
  const table = grid.hasSwitches ? grid.switches : grid.lines;
  const actions = grid.hasSwitches ? ['open', 'close'] : ['outage', 'restore'];
  return (round) =>
    Array.from({ length: ELEMENTS_PER_ROUND }, (_, index) => {
      const id = table.id(((round * ELEMENTS_PER_ROUND + index) * STRIDE) % table.count);
      return actions.map((action) => {
        const text = JSON.stringify({ type: `${table.kind}.${action}`, [table.kind]: id });
        return timeMs(() => {
          const { status, reason } = pipeline.submit(text);
          if (status !== 'accepted') throw new Error(`${text}: ${reason}`);
        });
      });
    }).flat();
}

async function benchSubstations(path: string): Promise<Row[]> {
  const plain = await readCompactGrid(path, {});
  const expanded = withSubstations(plain, { layout: 'single' });

  /** The two take turns, and the first round only warms up. */
  function compare(measure: string, most: number, trialOn: (grid: Grid) => Trial): Row {
    const trials = [expanded, plain].map(trialOn);
    const rounds = Array.from({ length: ROUNDS + 1 }, (_, n) => trials.map((trial) => trial(n)));
    const [oursMs, plainMs] = [0, 1].map((n) => median(rounds.slice(1).flatMap((r) => r[n])));
    return {
      measure: `${measure}, ${expanded.switches.count} switches`,
      ours: duration(oursMs),
      peer: `${duration(plainMs)} without substations`,
      ratio: `${times(oursMs / plainMs)} as long`,
      target: { text: `at most ${most}× as long`, met: oursMs <= most * plainMs },
    };
  }
  const timed = (study: (grid: Grid) => unknown) => (grid: Grid) => () => [
    timeMs(() => study(grid)),
  ];
  /** Live studies are handed the electrical buses, which switch events keep current. */
  const live = (study: (grid: Grid) => unknown) => (grid: Grid) =>
    timed(study)(busBranch(grid).grid);
  const centrality = (grid: Grid) => new CentralityStudy(grid).run();
  const [ours, theirs] = [expanded, plain].map((grid) => powerFlow(grid).lossesMw ?? NaN);
  agree('losses', ours, theirs, 1e-6);
  return [
    compare('A switch event against a line event', 5, switching),
    compare('Power flow on the electrical buses', 1.5, live(powerFlow)),
    compare('Centrality on the electrical buses', 1.5, live(centrality)),
    compare('Power flow from the nodes', 1.5, timed(powerFlow)),
    compare('Centrality and summary from the nodes', 1.5, timed(analyzeGrid)),
  ];
}

export const benchmarks: Benchmarks = { substations: benchSubstations };
