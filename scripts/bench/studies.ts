import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Study } from '../../libs/engine/study.js';
import { readCompactGrid } from '../../libs/formats/read-grid.js';
import type { Report } from '../../libs/model/schemas.js';
import { agree, median, speedUp, timeMs, type Row } from './measure.js';
import { peerBetweenness, peerGraph } from './peer-graph.js';
import { MAIN } from './server.js';
import { switching } from './switching.js';

const RUNS = 3;

/** Betweenness from nothing and after an event. Our times include screening and PageRank. */
export async function benchBetweenness(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const graph = peerGraph(grid);
  let expected: Record<string, number> = {};
  const peerMs = timeMs(() => (expected = peerBetweenness(graph)));

  const studies = Array.from({ length: RUNS }, () => new Study(grid));
  const fullMs = studies.map((study) => timeMs(() => study.run()));
  const [study] = studies;
  for (const part of study.report()) {
    if (!('buses' in part)) continue;
    const { id, betweenness } = part.buses;
    id.forEach((bus, row) => agree(`betweenness of ${bus}`, betweenness[row], expected[bus], 1e-8));
  }

  const updateMs = switching(grid, 60, 5).map(({ type, line }) => {
    study.apply({ kind: 'line', action: type === 'line.outage' ? 'outage' : 'restore', id: line });
    return timeMs(() => study.run());
  });
  return [
    speedUp('betweenness', median(fullMs), 'graphology-metrics', peerMs, 10),
    speedUp('betweenness after one event, median', median(updateMs), 'graphology-metrics', peerMs),
  ];
}

function timeProcess<Output>(...args: string[]): [number, Output] {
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
  return [
    speedUp('the analyze process', median(runs.map(([ms]) => ms)), 'graphology script', peerMs, 6),
  ];
}
