// An attack on worker threads. They start only for work that repays their start: many meshed
// components, a large and dense block, or many random runs. A forest is done sooner on one thread.
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { AdjacencyBuilder, copyGraph, neighbours } from '../../graph/arrays/adjacency.js';
import type { Adjacency, WeightedAdjacency } from '../../graph/arrays/adjacency.js';
import { Betweenness } from '../../graph/betweenness/betweenness.js';
import type { Removals } from '../../graph/removal/cascade.js';
import { Pieces } from '../../graph/removal/pieces.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkWhole } from '../../grid/options.js';
import { Campaign, type AttackProgress, type WholeAttack } from './campaign.js';
import { randomDigests, type RunDigest } from './losses.js';
import type { AttackOptions } from './schemas.js';
import type * as worker from './worker.js';

export interface ThreadOptions {
  /** The most threads to use; by default one for each core. The result does not depend on it. */
  threads?: number;
  /** Called after each removal of a cascading attack, as long as a bus has any betweenness. */
  onProgress?: (now: AttackProgress) => void;
}

type Tasks = typeof worker;

/** Each of these is a few tenths of a second on one thread. Sizes are squared, as the cost is. */
const WORTH_THREADS = { blockSquares: 1e7, componentSquares: 3e6, randomRemovals: 4e6 };
/** A larger component stays on the calling thread, which shares its blocks and shows progress. */
const LARGEST_SENT_COMPONENT = 2000;
const TASKS_PER_THREAD = 3;

export async function attackOnThreads(
  grid: Grid,
  given: AttackOptions & ThreadOptions,
): Promise<WholeAttack> {
  const cores = Math.min(availableParallelism(), limits.attackThreads);
  const { threads = cores, onProgress, ...options } = { ...given };
  const campaign = new Campaign(grid, options);
  checkWhole('threads', threads, 1, limits.attackThreads);
  const pool = new Pool(threads);
  try {
    // An attack that stops early would waste most of what the threads had worked out.
    const toTheEnd = options.stopAfter === undefined && options.stopAtLoss === undefined;
    const byComponent = options.strategy === 'cascading' && toTheEnd && threads > 1;
    const plan = campaign.plan(byComponent ? await pool.cascades(campaign.graph) : [], onProgress);
    let step = plan.next();
    while (!step.done) step = plan.next(await pool.score(step.value));
    return campaign.conclude(step.value, await pool.laterRuns(campaign));
  } finally {
    await pool.close();
  }
}

class Pool {
  private workers: Promise<Piscina> | undefined;
  private readonly kernel = new Betweenness();
  private blockSquares = 0;

  constructor(private readonly threads: number) {}

  async score(block: WeightedAdjacency): Promise<Float64Array> {
    const scores = new Float64Array(block.count);
    if (this.kernel.scoreBySeparators(block, scores) !== undefined) return scores;
    this.blockSquares += block.count ** 2;
    if (this.threads === 1 || this.blockSquares < WORTH_THREADS.blockSquares) {
      this.kernel.brandes.score(block, scores);
      return scores;
    }
    const copy = copyGraph(block);
    const shares = this.ranges(0, block.count).map((range) =>
      this.run('scoreRange', { block: copy, ...range }),
    );
    for (const share of await Promise.all(shares)) share.forEach((part, v) => (scores[v] += part));
    return scores;
  }

  async cascades(graph: Adjacency): Promise<Removals[]> {
    const meshes = meshedComponents(graph).sort((a, b) => b.length - a.length);
    const squares = meshes.reduce((sum, { length }) => sum + length ** 2, 0);
    if (meshes.length < 2 || squares < WORTH_THREADS.componentSquares) return [];
    const tasks = Math.min(meshes.length, this.threads * TASKS_PER_THREAD);
    const places = new Int32Array(graph.count);
    const batches = Array.from({ length: tasks }, async (_, task) => {
      // Sorted, so that ties fall the same way as in the whole graph.
      const vertices = Int32Array.from(meshes.filter((_, m) => m % tasks === task).flat()).sort();
      const removals = await this.run('cascade', subgraph(graph, vertices, places));
      return { ...removals, vertices: removals.vertices.map((place) => vertices[place]) };
    });
    return Promise.all(batches);
  }

  async laterRuns({ graph, options, normal }: Campaign): Promise<RunDigest[]> {
    const { runs = 1 } = options;
    const target = { graph, options, normal };
    if (this.threads === 1 || (runs - 1) * graph.count < WORTH_THREADS.randomRemovals) {
      return randomDigests(target, 1, runs);
    }
    const shares = this.ranges(1, runs).map((range) =>
      this.run('randomRuns', { target, ...range }),
    );
    return (await Promise.all(shares)).flat();
  }

  async close(): Promise<void> {
    await (await this.workers)?.destroy();
  }

  private ranges(from: number, to: number) {
    const parts = Math.min(to - from, this.threads * TASKS_PER_THREAD);
    const edge = (part: number) => from + Math.round(((to - from) * part) / parts);
    return Array.from({ length: parts }, (_, part) => ({ from: edge(part), to: edge(part + 1) }));
  }

  private async run<Name extends keyof Tasks>(name: Name, task: Parameters<Tasks[Name]>[0]) {
    this.workers ??= import('piscina').then(
      ({ Piscina }) =>
        new Piscina({
          filename: new URL('worker.js', import.meta.url).href,
          minThreads: this.threads,
          maxThreads: this.threads,
        }),
    );
    return (await (await this.workers).run(task, { name })) as ReturnType<Tasks[Name]>;
  }
}

function meshedComponents(graph: Adjacency): number[][] {
  const meshes: number[][] = [];
  const pieces = new Pieces(graph);
  for (let v = 0; v < graph.count; v++) {
    if (!pieces.load(v) || pieces.isTree || pieces.size > LARGEST_SENT_COMPONENT) continue;
    meshes.push(Array.from(pieces.members.subarray(0, pieces.size)));
  }
  return meshes;
}

/** `vertices` holds whole components. `places` is scratch room. */
function subgraph(graph: Adjacency, vertices: Int32Array, places: Int32Array): Adjacency {
  vertices.forEach((v, place) => (places[v] = place));
  const part = new AdjacencyBuilder();
  for (const v of vertices) {
    for (const w of neighbours(graph, v)) part.addArc(places[w]);
    part.endVertex();
  }
  return part;
}
