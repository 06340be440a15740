import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Report } from '../../libs/alerts/schemas.js';
import { agree, medianMs, speedUp, timeMs, type Row, type Timed } from './measure.js';
import { MAIN } from './server.js';

const RUNS = 3;

function timeProcess<Output>(...args: string[]): Timed<Output> {
  let output = '';
  const ms = timeMs(() => {
    output = execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: Infinity });
  });
  return [ms, JSON.parse(output) as Output];
}

/** From the start of the process to its end. */
export function benchAnalyze(path: string): Row[] {
  const script = fileURLToPath(new URL('peer-analyze.js', import.meta.url));
  const [peerMs, expected] = timeProcess<Record<string, Record<string, number>>>(script, path);
  const runs = Array.from({ length: RUNS }, () =>
    timeProcess<Report>(MAIN, 'analyze', path, '--json'),
  );
  for (const { id, betweenness, pagerank } of runs[0][1].buses) {
    agree(`betweenness of ${id}`, betweenness, expected.betweenness[id], 1e-8);
    agree(`PageRank of ${id}`, pagerank / expected.pagerank[id], 1, 1e-6);
  }
  return [speedUp('the analyze process', medianMs(runs), 'graphology script', peerMs, 6)];
}
