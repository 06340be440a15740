// What a graphology user would run in place of `gridwarden analyze`, less the N-1 losses.
import { connectedComponents } from 'graphology-components';
import { readCompactGrid } from '../../libs/formats/read-grid.js';
import { peerBetweenness, peerGraph, peerPageRank } from './peer-graph.js';

const graph = peerGraph(await readCompactGrid(process.argv[2]));
const islands = connectedComponents(graph);
console.log(
  JSON.stringify({ islands, betweenness: peerBetweenness(graph), pagerank: peerPageRank(graph) }),
);
