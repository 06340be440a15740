// 40,000 outages and restores of lines drawn uniformly from those with no parallel line, 20 out at
// a time, each timed. NetworKit's `DynConnectedComponents` follows the same events, called from
// Python, and the island count must agree after each. Its time leaves out the edit of its graph,
// and ours includes connectivity, loss and unserved load. The recounts are of every 1,000th state.
import { countConnectedComponents } from 'graphology-components';
import { Engine } from '../../../libs/topology/engine.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import type { Change } from '../../../libs/grid/change.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import {
  agree,
  mean,
  median,
  medianMs,
  percentile,
  speedUp,
  timeMs,
  type Row,
  type Timed,
} from '../measure.js';
import { peerGraph } from '../peer-graph.js';
import { switching } from '../switching.js';
import { Workload } from './workload.js';

const EVENTS = 40_000;
const RECOUNT_EVERY = 1000;

interface Answer {
  dynamic: Timed<number>[];
  recounts: Record<string, Timed<number>[]>;
}

/** One outage or restore, beside a recount of the components and NetworKit's dynamic ones. */
export async function benchEvents(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const workload = new Workload(grid);
  const events = switching(grid, EVENTS, 20, workload.soleLines());
  const { dynamic, recounts } = workload.ask<Answer>('components.py', {
    events: events.map(({ type, line }) => [workload.linkOf(line), type === 'line.restore']),
    recountEvery: RECOUNT_EVERY,
  });

  const pipeline = new Pipeline(grid);
  const pipelineMs = events
    .map((event) => JSON.stringify(event))
    .map((text) => timeMs(() => pipeline.submit(text)));
  agree('islands at the end', pipeline.summary.islands, dynamic[EVENTS - 1][1]);

  const engine = new Engine(grid);
  recounts.graphology = [];
  const engineMs = events.map(({ type, line }, index) => {
    const action = type === 'line.outage' ? 'outage' : 'restore';
    const change: Change = { kind: 'line', action, id: line };
    const ms = timeMs(() => {
      engine.apply(change);
      engine.settle();
      engine.totals();
    });
    agree(`islands after event ${index}`, engine.totals().islands, dynamic[index][1]);
    if (index % RECOUNT_EVERY === 0) {
      const graph = peerGraph(grid);
      let islands = 0;
      recounts.graphology.push([
        timeMs(() => (islands = countConnectedComponents(graph))),
        islands,
      ]);
    }
    return ms;
  });

  const dynamicMs = dynamic.map(([ms]) => ms);
  const measure = 'outage or restore in the engine';
  const peer = 'NetworKit, dynamic';
  return [
    ...Object.entries(recounts).map(([name, runs]) => {
      runs.forEach(([, islands], k) =>
        agree(`${name}'s islands`, dynamic[k * RECOUNT_EVERY][1], islands),
      );
      const target = name === 'graphology' ? 500 : undefined;
      const peerMs = medianMs(runs);
      return speedUp(`${measure}, median`, median(engineMs), `${name}, recount`, peerMs, target);
    }),
    speedUp(`${measure}, median`, median(engineMs), peer, median(dynamicMs)),
    speedUp(`${measure}, mean`, mean(engineMs), peer, mean(dynamicMs)),
    speedUp(`${measure}, p99`, percentile(engineMs, 0.99), peer, percentile(dynamicMs, 0.99)),
    speedUp('from JSON through all stages, median', median(pipelineMs), peer, median(dynamicMs)),
  ];
}
