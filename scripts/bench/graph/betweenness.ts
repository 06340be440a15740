// Our times include reading the island, screening and PageRank. From nothing: the median of 9 runs,
// of 3 for each Python peer, and one run of graphology-metrics. Outage: 200 lines with no parallel
// line, each taken out of the intact grid; the fastest peer recomputes the last three. Restore: 60
// such lines are out, and return one by one. NetworKit's `DynBetweenness` takes only insertions.
// Scores must agree to 1e-8, and the dynamic ones to 1e-6, since NetworKit's drift.
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import type { Grid } from '../../../libs/grid/grid.js';
import {
  agree,
  mean,
  median,
  medianMs,
  speedUp,
  timeMs,
  type Row,
  type Timed,
} from '../measure.js';
import { peerBetweenness, peerGraph } from '../peer-graph.js';
import { Studied } from './studied.js';
import { Workload } from './workload.js';

const LIBRARIES = ['igraph', 'NetworKit', 'rustworkx'];
const OUR_RUNS = 9;
const PEER_RUNS = 3;
const OUTAGES = 200;
const RESTORES = 60;

type Answer = Record<string, Timed<number[]>[]>;

function agreeOnAll(peer: string, ours: number[], theirs: number[], tolerance = 1e-8): void {
  ours.forEach((score, v) =>
    agree(`${peer}'s betweenness of bus ${v + 1}`, score, theirs[v], tolerance),
  );
}

/** Our times include screening and PageRank, and are of one thread whatever the peers have. */
export async function benchBetweenness(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const workload = new Workload(grid);
  const { rows, fastest } = fromNothing(grid, workload);
  return [...rows, ...afterOutage(grid, workload, fastest), ...afterRestore(grid, workload)];
}

function fromNothing(grid: Grid, workload: Workload): { rows: Row[]; fastest: string } {
  const studies = Array.from({ length: OUR_RUNS }, () => new Studied(grid, workload.buses));
  const ourMs = studies.map((studied) => studied.run().betweenness);
  const scores = studies[0].read('betweenness');

  const graph = peerGraph(grid);
  let byId: Record<string, number> = {};
  const graphologyMs = timeMs(() => (byId = peerBetweenness(graph)));
  agreeOnAll(
    'graphology',
    scores,
    workload.buses.map((id) => byId[id]),
  );

  const [one, two] = [1, 2].map((threads) => {
    const input = { libraries: LIBRARIES, states: new Array(PEER_RUNS).fill([]) };
    const answer = workload.ask<Answer>('betweenness.py', input, threads);
    for (const name of LIBRARIES) agreeOnAll(name, scores, answer[name][0][1]);
    return LIBRARIES.map((name) => ({ name, ms: medianMs(answer[name]) })).sort(
      (a, b) => a.ms - b.ms,
    );
  });
  const beside = (measure: string, peers: typeof one) =>
    peers.map(({ name, ms }, rank) =>
      speedUp(measure, median(ourMs), name, ms, rank ? undefined : 5),
    );
  const rows = [
    ...beside('betweenness, 1 thread', one),
    speedUp('betweenness, 1 thread', median(ourMs), 'graphology', graphologyMs, 10),
    ...beside('betweenness, 2 threads', two),
    speedUp('betweenness, our first run', ourMs[0], one[0].name, one[0].ms),
  ];
  return { rows, fastest: one[0].name };
}

/** Each outage is of the intact grid. */
function afterOutage(grid: Grid, workload: Workload, peer: string): Row[] {
  const lines = workload.soleLines().slice(0, OUTAGES);
  const states = lines.slice(-PEER_RUNS).map((line) => [workload.linkOf(line)]);
  const runs = workload.ask<Answer>('betweenness.py', { libraries: [peer], states })[peer];
  const studied = new Studied(grid, workload.buses);
  studied.run();
  const ourMs = lines.map((line, k) => {
    const ms = studied.run('outage', [line]).betweenness;
    const checked = runs[k + PEER_RUNS - lines.length];
    if (checked) agreeOnAll(peer, studied.read('betweenness'), checked[1]);
    studied.run('restore', [line]);
    return ms;
  });
  const recompute = [`${peer}, recompute`, medianMs(runs)] as const;
  return [
    speedUp('betweenness after an outage, median', median(ourMs), ...recompute, 8),
    speedUp('betweenness after an outage, mean', mean(ourMs), ...recompute),
    speedUp('betweenness after an outage, worst', Math.max(...ourMs), ...recompute),
  ];
}

function afterRestore(grid: Grid, workload: Workload): Row[] {
  const lines = workload.soleLines().slice(0, RESTORES);
  const { ms, scores } = workload.ask<{ ms: number[]; scores: number[] }>(
    'dynamic_betweenness.py',
    {
      restored: lines.map(workload.linkOf),
    },
  );
  const studied = new Studied(grid, workload.buses);
  studied.run('outage', lines);
  const ourMs = lines.map((line) => studied.run('restore', [line]).betweenness);
  const peer = 'NetworKit, dynamic';
  // Its scores drift as it subtracts: one that is exactly 0 ends near -1e-8.
  agreeOnAll(peer, studied.read('betweenness'), scores, 1e-6);
  return [
    speedUp('betweenness after a restore, median', median(ourMs), peer, median(ms)),
    speedUp('betweenness after a restore, mean', mean(ourMs), peer, mean(ms)),
  ];
}
