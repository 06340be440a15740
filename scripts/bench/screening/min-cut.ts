import graphology from 'graphology';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { minimumCut } from '../../../libs/graph/max-flow.js';
import { Multigraph, type EdgeList } from '../../../libs/graph/multigraph.js';
import type { Graph } from '../../../libs/model/graphology.js';
import { Random } from '../../../libs/scenarios/random.js';
import { minCut } from '../../../libs/screening/library.js';
import { agree, median, speedUp, timeMs, type Row } from '../measure.js';
import { runPython } from '../python.js';

const VERTICES = 10_000;
const EDGES = 1_150_000;
const SIGMA = 1.3;
const PAIRS = 9;

const GraphClass = graphology as unknown as new (options: object) => Graph;

export function benchMinCut(): Row[] {
  const random = new Random(1);
  const edges = logNormalEdges(random);
  const pairs = Array.from({ length: PAIRS }, () => {
    const source = random.below(VERTICES);
    return [source, (source + 1 + random.below(VERTICES - 1)) % VERTICES];
  });
  const peer = igraphCuts(edges, pairs);
  const peerMs = median(peer.map(({ ms }) => ms));
  const medianMs = (cut: (source: number, sink: number) => number) =>
    median(
      pairs.map(([source, sink], i) =>
        timeMs(() => agree(`the cut from ${source} to ${sink}`, cut(source, sink), peer[i].value)),
      ),
    );

  const kernelMs = medianMs((from, to) => minimumCut(new Multigraph(edges), [from], [to])!.value);
  const graph = new GraphClass({ type: 'directed', multi: true });
  for (let v = 0; v < VERTICES; v++) graph.addNode(v);
  edges.from.forEach((from, edge) => graph.addEdgeWithKey(edge, from, edges.to[edge]));
  const libraryMs = medianMs((from, to) => minCut(graph, { from: [from], to: [to] }).value);
  return [
    speedUp('minimum cut, 1.15 million edges, from edge arrays', kernelMs, 'igraph', peerMs, 1),
    speedUp('the same, from a graphology graph', libraryMs, 'igraph', peerMs, 1),
  ];
}

/** Log-normal out-degrees, scaled to the number of edges, and uniform targets. */
function logNormalEdges(random: Random): EdgeList {
  const normal = () =>
    Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const shares = Array.from({ length: VERTICES }, () => Math.exp(SIGMA * normal()));
  const scale = EDGES / shares.reduce((sum, share) => sum + share);
  const from = new Int32Array(EDGES);
  let filled = 0;
  shares.forEach((share, v) =>
    from.fill(v, Math.round(filled), Math.round((filled += share * scale))),
  );
  const to = from.map((v) => (v + 1 + random.below(VERTICES - 1)) % VERTICES);
  return { count: VERTICES, from, to, oneWay: new Uint8Array(EDGES).fill(1) };
}

function igraphCuts({ from, to }: EdgeList, pairs: number[][]): { value: number; ms: number }[] {
  const folder = mkdtempSync(join(tmpdir(), 'gridwarden-bench-'));
  try {
    const file = join(folder, 'edges.txt');
    writeFileSync(file, Array.from(from, (v, edge) => `${v} ${to[edge]}\n`).join(''));
    return runPython('screening/igraph_cuts.py', ['igraph'], [file, JSON.stringify(pairs)]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
