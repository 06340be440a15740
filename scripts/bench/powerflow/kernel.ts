// The security kernel against the earlier release and Open Load Flow, and on two threads.
import { basename } from 'node:path';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { securityOnThreads } from '../../../libs/studies/security/security-threads.js';
import {
  planSecurity,
  security,
  SecurityAnalysis,
} from '../../../libs/studies/security/security.js';
import { agree, speedUp, timeMs, type Row } from '../measure.js';
import { askPython } from '../python.js';
import { EARLIER_COMMIT, earlierSecurity } from './earlier-release.js';
import { peerCase } from './peer-case.js';

const SAMPLE = { ours: 4000, openLoadFlow: 30 };
const REALISTIC = { distributedSlack: true, reactiveLimits: true };
const MOST_MB = 300;

/** Seeded, so a shorter sample is the start of a longer one. */
function sampleOf(grid: Grid, count: number): number[] {
  const random = new Random(1);
  const lines = grid.lines.inOrder().filter((line) => grid.conducts(line));
  const sample = new Set<number>();
  while (sample.size < Math.min(count, lines.length)) sample.add(random.pick(lines));
  return [...sample];
}

const outagesOf = (grid: Grid, lines: number[]) => ({
  contingencies: lines.map((line) => ({ lines: [grid.lines.id(line)] })),
});

function timed<Result>(work: () => Result): [number, Result] {
  let result: Result;
  return [timeMs(() => (result = work())), result!];
}

/** Both times hold the base case, and the outages that have no solution. */
export async function againstEarlierRelease(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const options = outagesOf(grid, sampleOf(grid, SAMPLE.ours));
  const earlier = await earlierSecurity(path);
  const [ms, ours] = timed(() => security(grid, options));
  const [earlierMs, theirs] = timed(() => earlier(options));
  const count = ours.contingencies.length;
  ours.contingencies.forEach((result, k) => {
    for (const name of ['minVm', 'maxLoading'] as const) {
      const what = `${name} without line ${result.lines?.[0]}`;
      agree(what, result[name] ?? -1, theirs.contingencies[k][name] ?? -1, 1e-6);
    }
  });
  const measure = `AC contingency, ${basename(path, '.m')} (${count} outages)`;
  return [speedUp(measure, ms / count, `at ${EARLIER_COMMIT}`, earlierMs / count, 5)];
}

/** As a live round runs. Neither time holds the base case. */
export async function againstOpenLoadFlow(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const sample = sampleOf(grid, SAMPLE.ours);
  const { cases, settings } = planSecurity(grid, { ...REALISTIC, ...outagesOf(grid, sample) });
  const analysis = new SecurityAnalysis(grid, settings, { quick: true });
  const [ms, results] = timed(() => analysis.runAll(cases));
  const outages = sample.slice(0, SAMPLE.openLoadFlow).map((line) => `L${line}`);
  const peer = askPython<{ ms: number; converged: boolean[] }>(
    'open-load-flow/timed.py',
    ['pypowsybl'],
    { case: peerCase(grid), outages },
  );
  peer.converged.forEach((converged, k) => {
    agree(
      `convergence without ${outages[k]}`,
      Number(results[k].status === 'converged'),
      +converged,
    );
  });
  const measure = `Realistic contingency, ${basename(path, '.m')} (${cases.length} outages)`;
  return [speedUp(measure, ms / cases.length, 'Open Load Flow', peer.ms, 100)];
}

/** Every line, with the start of the threads. */
export async function onTwoThreads(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const run = async (threads: number) => {
    const startMs = performance.now();
    const before = process.memoryUsage.rss();
    let peak = before;
    const onProgress = () => (peak = Math.max(peak, process.memoryUsage.rss()));
    await securityOnThreads(grid, { threads, onProgress });
    return { ms: performance.now() - startMs, mb: (peak - before) / 2 ** 20 };
  };
  const [one, two] = [await run(1), await run(2)];
  const name = basename(path, '.m');
  return [
    speedUp(`Every line of ${name}, 2 threads`, two.ms, 'on one', one.ms, 1.8),
    {
      measure: `Memory that a thread adds, ${name}`,
      ours: `${Math.round(one.mb)} MB`,
      peer: '',
      ratio: '',
      target: { text: `under ${MOST_MB} MB`, met: one.mb < MOST_MB },
    },
  ];
}
