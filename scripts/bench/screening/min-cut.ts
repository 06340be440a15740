// A directed graph of 10,000 vertices and 1.15 million edges, with log-normal out-degrees (μ = 3.9,
// σ = 1.3) and unit capacities. Median over nine random pairs, beside igraph's `st_mincut` on a
// graph that is already loaded; the values must agree. The first row is the library's `minCut` on a
// `GraphIndex`, which is likewise already loaded. The second passes the graphology graph itself,
// which is then read on each call.
import graphology from 'graphology';
import type { EdgeList } from '../../../libs/graph/arrays/multigraph.js';
import type { Graph } from '../../../libs/grid/graphology.js';
import { lognormalGrid } from '../../../libs/generators/lognormal.js';
import { Random } from '../../../libs/graph/random/random.js';
import { GraphIndex, minCut } from '../../../libs/studies/islanding/library.js';
import { Scope } from '../../../libs/studies/islanding/scope.js';
import { agree, median, speedUp, timeMs, type Row } from '../measure.js';
import { runPython, withInputFile } from '../python.js';

const VERTICES = 10_000;
/** Gives a mean out-degree of 115. */
const MU = 3.9;
const PAIRS = 9;

const GraphClass = graphology as unknown as new (options: object) => Graph;

export function benchMinCut(): Row[] {
  const random = new Random(1);
  const edges = logNormalEdges();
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

  const graph = new GraphClass({ type: 'directed', multi: true });
  for (let v = 0; v < VERTICES; v++) graph.addNode(v);
  edges.from.forEach((from, edge) => graph.addEdgeWithKey(edge, from, edges.to[edge]));
  const cutMs = (subject: Graph | GraphIndex) =>
    medianMs((from, to) => minCut(subject, { from: [from], to: [to] }).value);
  const measure = `minimum cut, ${(edges.from.length / 1e6).toFixed(2)} million edges`;
  return [
    speedUp(measure, cutMs(new GraphIndex(graph)), 'igraph', peerMs, 1),
    speedUp('the same, reading a graphology graph first', cutMs(graph), 'igraph', peerMs),
  ];
}

function logNormalEdges(): EdgeList {
  const { from, to } = Scope.whole(lognormalGrid({ buses: VERTICES, mu: MU }));
  return { count: VERTICES, from, to };
}

function igraphCuts({ from, to }: EdgeList, pairs: number[][]): { value: number; ms: number }[] {
  const text = Array.from(from, (v, edge) => `${v} ${to[edge]}\n`).join('');
  return withInputFile(text, (file) =>
    runPython('screening/igraph_cuts.py', ['igraph'], [file, JSON.stringify(pairs)]),
  );
}
