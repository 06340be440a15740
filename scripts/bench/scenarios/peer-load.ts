// What a graphology user must do before any attack: load the edges. Start-up is not timed.
import graphology from 'graphology';
import { readFileSync } from 'node:fs';
import type { Graph } from '../../../libs/grid/graphology.js';

const GraphClass = graphology as unknown as new (options: object) => Graph;

const startMs = performance.now();
const graph = new GraphClass({ type: 'undirected' });
for (const row of readFileSync(process.argv[2], 'utf8').split('\n')) {
  if (row === '' || row[0] === '#') continue;
  const gap = row.indexOf(' ');
  graph.mergeEdge(row.slice(0, gap), row.slice(gap + 1));
}
console.log(JSON.stringify({ ms: performance.now() - startMs, buses: graph.order }));
