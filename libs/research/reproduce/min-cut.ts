// Study 3: unit-capacity minimum cuts of a directed graph with log-normal out-degrees.
import { minimumCut } from '../../graph/connectivity/max-flow.js';
import { Multigraph } from '../../graph/arrays/multigraph.js';
import { lognormalGrid } from '../../generators/lognormal.js';
import { Random } from '../../graph/random/random.js';
import { permutation } from '../../graph/random/shuffle.js';
import { affords, timed, type Section, type Setting } from './findings.js';

export async function minCutSections(setting: Setting): Promise<Section[]> {
  const { buses, lines } = lognormalGrid({ seed: setting.seed });
  const ends = (end: number) => new Int32Array(lines.count).map((_, line) => lines.bus(line, end));
  const oneWay = new Uint8Array(lines.count).fill(1);
  const graph = new Multigraph({ count: buses.count, from: ends(0), to: ends(1), oneWay });
  const leaving = new Int32Array(graph.count);
  const entering = new Int32Array(graph.count);
  for (const v of graph.from) leaving[v]++;
  for (const v of graph.to) entering[v]++;

  const pairs = affords(setting, 'standard') ? 41 : 5;
  const drawn = permutation(graph.count, new Random(setting.seed + 2 ** 32));
  const cuts: { value: number; seconds: number; out: number; atAnEnd: boolean }[] = [];
  for (let pair = 0; pair < pairs; pair++) {
    const [source, sink] = drawn.subarray(2 * pair);
    const { value, seconds } = await timed(() => minimumCut(graph, [source], [sink])!.value);
    const atAnEnd = value === Math.min(leaving[source], entering[sink]);
    cuts.push({ value, seconds, out: leaving[source], atAnEnd });
  }
  const values = cuts.map(({ value }) => value).sort((a, b) => a - b);
  const seconds = cuts.map((cut) => cut.seconds).sort((a, b) => a - b)[pairs >> 1];
  return [
    {
      title: 'Minimum cut',
      input: `A random directed graph of the paper's kind, cut between ${pairs} random pairs`,
      standIn: true,
      figures: [
        { name: 'Vertices', published: 10_000, ours: graph.count },
        { name: 'Edges', published: 1_148_734, ours: lines.count },
        { name: 'Mean out-degree', published: 127.1, ours: lines.count / graph.count, decimals: 1 },
        { name: 'Cut, the median', published: 54, ours: values[pairs >> 1] },
        { name: 'Cuts, least to most', published: null, ours: `${values[0]} to ${values.at(-1)}` },
        {
          name: 'Cuts that lie at the source or the sink',
          published: null,
          ours: `${cuts.filter(({ atAnEnd }) => atAnEnd).length} of ${pairs}`,
        },
        {
          name: 'Time of a cut, the median',
          published: 462,
          ours: seconds,
          unit: 's',
          decimals: 3,
        },
      ],
      notes: [
        'The published cut is one draw on another random graph. In a graph this well knit a cut ' +
          'lies at the source or at the sink, so it varies as their degrees do. The published ' +
          'mean out-degree is that of the distribution, and ours is that of the sample.',
        'The published time is of Edmonds-Karp on three Spark machines. Ours is of blocking flows ' +
          'on one thread, with the graph in memory.',
      ],
      charts: [
        {
          title: 'The cut of each pair',
          x: { label: "the source's out-degree", log: true },
          y: { label: 'edges in the cut' },
          series: [
            { name: 'pairs', mark: 'dots', points: cuts.map((cut) => [cut.out, cut.value]) },
          ],
        },
      ],
    },
  ];
}
