// A generated, connected graph of 750,000 buses and 2,000,000 links, mostly short, with hubs and a
// binary label. Timed from its distribution to a simple graph in memory, on one thread: first exact
// and connected (`--no-shape`), then with the swaps for path length and transitivity. Each twin's
// distribution and island count are counted again. The peer is networkx's `joint_degree_graph` on
// the same distribution without its labels; it neither connects nor shapes its graph, so the ratio
// is of the first. Neither side's time includes files.
import { buildTwin } from '../../../libs/generators/twin/build.js';
import {
  distanceBetween,
  distributionOf,
  type Distribution,
} from '../../../libs/generators/twin/distribution.js';
import { shapeOf } from '../../../libs/generators/twin/shape.js';
import { agree, duration, speedUp, type Row } from '../measure.js';
import { askPython } from '../python.js';
import { largeGraph } from './large-graph.js';

const BUSES = 750_000;
const LINKS = 2_000_000;

interface PeerResult {
  ms: number;
  nodes: number;
  edges: number;
}

export async function benchTwin(): Promise<Row[]> {
  const original = largeGraph(BUSES, LINKS);
  const shape = shapeOf(original);
  const distribution = { ...distributionOf(original), shape };
  const timed = async (options: Parameters<typeof buildTwin>[1]) => {
    const startMs = performance.now();
    const { graph } = await buildTwin(distribution, options);
    const ms = performance.now() - startMs;
    agree('distance', distanceBetween(distribution, distributionOf(graph)), 0);
    const reached = shapeOf(graph);
    agree('islands', reached.islands, shape.islands);
    return { ms, reached };
  };
  const exact = await timed({ shape: false });
  const shaped = await timed({});
  const peer = buildWithNetworkx(distribution);
  agree('buses', BUSES, peer.nodes);
  agree('links', LINKS, peer.edges);
  const [ours, theirs] = [shaped.reached, shape].map(
    (each) =>
      `path length ${each.pathLength.toFixed(1)}, transitivity ${each.transitivity.toFixed(3)}`,
  );
  return [
    speedUp('twin of 750,000 buses, exact and connected', exact.ms, 'networkx', peer.ms, 5),
    {
      measure: 'the same, with its shape too',
      ours: `${duration(shaped.ms)}: ${ours}`,
      peer: `${theirs} in the original`,
      ratio: '',
    },
  ];
}

function buildWithNetworkx({ classes, links }: Distribution): PeerResult {
  const byDegrees = links.map(([a, b, count]) => [classes[a].degree, classes[b].degree, count]);
  return askPython('synthesis/joint-degree.py', ['networkx'], byDegrees);
}
