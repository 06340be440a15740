// The median over 41 outages as in betweenness.ts, 5 for graphology. An error is the largest
// relative one against SciPy's direct solution. igraph has no tolerance to set, and the target
// counts only if our error is no larger. NetworKit and rustworkx get the loosest tolerance that
// matches igraph's error on the first outage, and rustworkx starts from the former vector, as we
// do. graphology stops at an error of 1e-8.
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { agree, median, medianMs, speedUp, timeMs, type Row, type Timed } from '../measure.js';
import { peerGraph, peerPageRank } from '../peer-graph.js';
import { Studied } from './studied.js';
import { Workload } from './workload.js';

const OUTAGES = 41;
const GRAPHOLOGY_EVERY = 10;

/** Each run has its largest relative error. */
interface Answer {
  runs: Record<string, Timed<number>[]>;
  exact: number[][];
}

function worstError(scores: number[], exact: number[]): number {
  const sum = scores.reduce((total, score) => total + score);
  return scores.reduce(
    (worst, score, v) => Math.max(worst, Math.abs(score / sum / exact[v] - 1)),
    0,
  );
}

const errorOf = (runs: Timed<number>[]) => Math.max(...runs.map(([, error]) => error));

/** After one outage of the intact grid. We use one thread, whatever the peers have. */
export async function benchPageRank(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const workload = new Workload(grid);
  const lines = workload.soleLines().slice(0, OUTAGES);
  const input = { outages: lines.map(workload.linkOf) };
  const answers = [1, 2].map((threads) => workload.ask<Answer>('pagerank.py', input, threads));
  const [{ exact, runs: single }] = answers;

  const studied = new Studied(grid, workload.buses);
  studied.run();
  single.graphology = [];
  const fromEventMs: number[] = [];
  const ours = lines.map((line, k): Timed<number> => {
    const { screening, pagerank } = studied.run('outage', [line]);
    fromEventMs.push(pagerank);
    const error = worstError(studied.read('rankMass'), exact[k]);
    if (k % GRAPHOLOGY_EVERY === 0) {
      const graph = peerGraph(grid);
      let byId: Record<string, number> = {};
      const peerMs = timeMs(() => (byId = peerPageRank(graph)));
      single.graphology.push([
        peerMs,
        worstError(
          workload.buses.map((id) => byId[id]),
          exact[k],
        ),
      ]);
    }
    studied.run('restore', [line]);
    return [pagerank - screening, error];
  });
  agree('our error in PageRank', errorOf(ours), 0, 1e-8);

  const error = (runs: Timed<number>[]) => `(error ${errorOf(runs).toExponential(0)})`;
  const rows = answers.flatMap(({ runs: byName }, k) =>
    Object.entries(byName).map(([name, runs]) => {
      agree(`${name}'s error in PageRank`, errorOf(runs), 0, 1e-6);
      const measure = `PageRank after an outage, ${['1 thread', '2 threads'][k]} ${error(ours)}`;
      const target = name === 'igraph' ? 3 : undefined;
      const row = speedUp(
        measure,
        medianMs(ours),
        `${name} ${error(runs)}`,
        medianMs(runs),
        target,
      );
      if (row.target) row.target.met &&= errorOf(ours) <= errorOf(runs);
      return row;
    }),
  );
  const whole = 'the same from the event, with the island read and screened first';
  return [...rows, speedUp(whole, median(fromEventMs), 'igraph', medianMs(single.igraph))];
}
