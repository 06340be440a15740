import { countConnectedComponents } from 'graphology-components';
import { Engine } from '../../libs/engine/engine.js';
import { readCompactGrid } from '../../libs/formats/read-grid.js';
import type { Change } from '../../libs/model/change.js';
import { Pipeline } from '../../services/cli/pipeline.js';
import { agree, median, percentile, speedUp, timeMs, type Row } from './measure.js';
import { peerGraph } from './peer-graph.js';
import { switching } from './switching.js';

const EVENTS = 40_000;
const RECOUNT_EVERY = 1000;

/** One outage or restore, beside a recount of the components. */
export async function benchEvents(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const events = switching(grid, EVENTS, 20);
  const pipeline = new Pipeline(grid);
  const pipelineMs = events
    .map((event) => JSON.stringify(event))
    .map((text) => timeMs(() => pipeline.submit(text)));

  const engine = new Engine(grid);
  const recountMs: number[] = [];
  const engineMs = events.map(({ type, line }, index) => {
    const change: Change = {
      kind: 'line',
      action: type === 'line.outage' ? 'outage' : 'restore',
      id: line,
    };
    const ms = timeMs(() => {
      engine.apply(change);
      engine.settle();
      engine.totals();
    });
    if (index % RECOUNT_EVERY === 0) {
      const graph = peerGraph(grid);
      agree('islands', engine.totals().islands, countConnectedComponents(graph));
      recountMs.push(timeMs(() => countConnectedComponents(graph)));
    }
    return ms;
  });
  agree('islands', pipeline.summary.islands, countConnectedComponents(peerGraph(grid)));

  const peer = ['graphology recount', median(recountMs)] as const;
  return [
    speedUp('outage or restore, engine, median', median(engineMs), ...peer, 500),
    speedUp('outage or restore, engine, p99', percentile(engineMs, 0.99), ...peer),
    speedUp('the same from JSON through all stages, median', median(pipelineMs), ...peer),
  ];
}
