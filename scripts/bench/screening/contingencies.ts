// Median of 41 runs of the whole query on case9241pegase, from the loaded grid: building the graph,
// counting, ranking and confirming the worst 10. Beside it is one `countConnectedComponents` of
// graphology on a simple graph that is already built. graphology recounts `lossPairs` for the worst
// five sets at each depth. The live row is the median run of the exposure study as 41 random lines
// go out in turn.
import { createRequire } from 'node:module';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import type { Change } from '../../../libs/grid/change.js';
import type { Graph } from '../../../libs/grid/graphology.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import { IslandingStudy } from '../../../libs/studies/islanding/study.js';
import { contingencies } from '../../../libs/studies/islanding/queries.js';
import { agree, duration, median, timeMs, type Row } from '../measure.js';
import { peerGraph } from '../peer-graph.js';
import { LiveGrid } from '../../../libs/studies/live-grid.js';

const { countConnectedComponents, connectedComponents } = createRequire(import.meta.url)(
  'graphology-components',
) as {
  countConnectedComponents: (graph: Graph) => number;
  connectedComponents: (graph: Graph) => string[][];
};

const ROUNDS = 41;
const medianMs = (work: () => void) => median(Array.from({ length: ROUNDS }, () => timeMs(work)));

export async function benchContingencies(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const graph = peerGraph(grid);
  const countMs = medianMs(() => countConnectedComponents(graph));
  const row = (measure: string, ms: number, counts?: number): Row => ({
    measure,
    ours: duration(ms),
    peer: `${duration(countMs)} one graphology component count`,
    ratio: `${Number((ms / countMs).toPrecision(2))} counts`,
    target: counts ? { text: `under ${counts} counts`, met: ms < counts * countMs } : undefined,
  });
  const screenMs = (depth: number) => medianMs(() => contingencies(grid, { depth }));
  const rows = [
    row('all of N-1 and N-2, ranked', screenMs(2), 5),
    row('all of N-1 to N-3, ranked', screenMs(3), 1000),
    row('live N-1 and N-2 exposures after an outage', watchMs(grid)),
  ];
  checkWorst(grid);
  return rows;
}

/** Leaves the grid as it found it. */
function watchMs(grid: Grid): number {
  const owner = new LiveGrid(grid);
  const watch = owner.attach((view) => new IslandingStudy(view));
  const random = new Random(1);
  const conducting = grid.lines.inOrder().filter((line) => grid.conducts(line));
  const ids = Array.from({ length: ROUNDS }, () => grid.lines.id(random.pick(conducting)));
  const step = (change: Change) => {
    owner.apply(change);
    return timeMs(() => watch.run({ contingencyMw: 50, contingencyBuses: 10 }));
  };
  const times = ids.map((id) => step({ kind: 'line', action: 'outage', id }));
  for (const id of ids) step({ kind: 'line', action: 'restore', id });
  return median(times);
}

/** graphology must find the same loss for each of the worst sets of lines. */
function checkWorst(grid: Grid): void {
  const connectivity = () =>
    connectedComponents(peerGraph(grid)).reduce((sum, { length: n }) => sum + n * (n - 1), 0);
  const whole = connectivity();
  for (const depth of [1, 2, 3]) {
    const options = { depth, top: 5, rankBy: 'lossPairs', elements: 'lines' } as const;
    for (const { lines, lossPairs } of contingencies(grid, options).worst) {
      for (const id of lines) grid.lines.setInService(grid.lines.find(id), false);
      agree(`lossPairs of lines ${lines.join()}`, lossPairs, whole - connectivity());
      for (const id of lines) grid.lines.setInService(grid.lines.find(id), true);
    }
  }
}
