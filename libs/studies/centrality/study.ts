import { degree } from '../../graph/arrays/adjacency.js';
import { Blocks } from '../../graph/connectivity/blocks.js';
import { fit, NONE } from '../../graph/arrays/lists.js';
import { PageRank } from '../../graph/pagerank/pagerank.js';
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import type { ReportPart } from './report.js';
import { BetweennessStudy, type PathCounts, type StudyMethod } from './betweenness.js';
import { IslandGraph } from './island-graph.js';
import { CentralityScores } from './scores.js';
import type { LiveStudy, ReportTask, StudyRun } from '../study.js';
import { weightedLosses } from '../../graph/connectivity/weighted-losses.js';
import { BUS_COUNT, busCount } from '../../topology/bus-branch/rows.js';

export type CentralityPhase = 'screening' | 'pagerank' | 'betweenness';

/** It counts islands, or for betweenness large blocks. */
type CentralityRun = StudyRun<CentralityPhase>;

export interface CentralityOptions {
  /** Forcing a method is for tests and benchmarks. A first run is always full. */
  method?: StudyMethod;
}

const bearsOnLinks = ({ kind, action }: Change) =>
  (kind === 'bus' || kind === 'line') && action !== 'update';

/** Keeps N-1 lossPairs, PageRank and betweenness current, looking only at islands that changed. */
export class CentralityStudy implements LiveStudy {
  readonly reportTask: ReportTask = this;
  private readonly method: StudyMethod;
  private readonly results: CentralityScores;
  private readonly island: IslandGraph;
  private readonly blocks = new Blocks();
  private readonly pageRank = new PageRank();
  private readonly betweenness: BetweennessStudy;
  private mass = new Float64Array(0);
  /** Holds a bus of every island that changed, and every bus that left its island. */
  private touched: number[] = [];
  private isTouched = new Uint8Array(0);
  /** Of the element that is being changed. */
  private wasConnected = false;

  constructor(
    private readonly grid: Grid,
    { method = 'auto' }: CentralityOptions = {},
  ) {
    this.method = method;
    this.results = new CentralityScores(grid);
    this.island = new IslandGraph(grid);
    this.betweenness = new BetweennessStudy(method);
    for (let bus = 0; bus < grid.buses.ids.length; bus++) this.touch(bus);
  }

  beforeChange(change: Change): void {
    if (!bearsOnLinks(change)) return;
    const { grid } = this;
    const slot = grid.table(change.kind).find(change.id);
    this.wasConnected = slot !== NONE && this.isConnected(change, slot);
    if (change.kind !== 'bus' || !this.wasConnected || change.action === 'restore') return;
    const { terminals } = grid.lines;
    for (let t = terminals.first(slot); t !== NONE; t = terminals.next(t)) {
      if (grid.conducts(terminals.line(t))) this.touch(terminals.farBus(t));
    }
  }

  afterChange(change: Change, slot: number): void {
    if (change.kind === 'bus' && change.attributes?.[BUS_COUNT] !== undefined) this.touch(slot);
    if (!bearsOnLinks(change) || this.isConnected(change, slot) === this.wasConnected) return;
    for (const bus of this.grid.table(change.kind).places(slot)) this.touch(bus);
  }

  busMoved(bus: number): void {
    this.touch(bus);
  }

  /** Brings every phase up to date, the most urgent first. `onDone` must not change the grid. */
  run(onDone?: (run: CentralityRun) => void): void {
    const { island, results } = this;
    results.reserve();
    const seeds = this.takeSeeds();
    const phase = (study: CentralityPhase, studyIsland: (counts: PathCounts) => void) => {
      const run = { study, incremental: 0, full: 0 };
      for (const seed of seeds) {
        // Reading an island again is cheaper than holding all of them; a sole one is still loaded.
        if (seeds.length > 1) island.load(seed);
        studyIsland(run);
      }
      onDone?.(run);
    };
    try {
      phase('screening', (counts) => this.screen(counts));
      phase('pagerank', (counts) => this.rank(counts));
      phase('betweenness', (counts) => this.betweenness.run(island, results.betweenness, counts));
    } catch (error) {
      // Otherwise the next run would pass half-studied islands off as current.
      for (const seed of seeds) this.touch(seed);
      throw error;
    }
  }

  /** The results of the last run, made as they are read: read them before the next change. */
  report(rowsPerPart = 2000): Iterable<ReportPart> {
    return this.results.parts(rowsPerPart);
  }

  private isConnected({ kind }: Change, slot: number): boolean {
    return kind === 'line' ? this.grid.conducts(slot) : this.grid.buses.inService(slot);
  }

  private touch(bus: number): void {
    if (bus >= this.isTouched.length) this.isTouched = fit(this.isTouched, bus);
    if (this.isTouched[bus]) return;
    this.isTouched[bus] = 1;
    this.touched.push(bus);
  }

  /** One bus of each touched island. Touched buses that are in none lose their results. */
  private takeSeeds(): number[] {
    const { island, isTouched } = this;
    const seeds: number[] = [];
    for (const bus of this.touched) {
      if (!isTouched[bus]) continue;
      if (this.grid.buses.inService(bus)) {
        seeds.push(bus);
        island.load(bus);
        for (let v = 0; v < island.count; v++) isTouched[island.buses[v]] = 0;
      } else {
        isTouched[bus] = 0;
        this.results.clearBus(bus);
        this.betweenness.forget(bus);
      }
    }
    this.touched = [];
    return seeds;
  }

  private screen(counts: PathCounts): void {
    const { island, blocks, results } = this;
    const { terminals } = this.grid.lines;
    const firstBus = island.firstBus();
    blocks.find(island);
    const weighted = this.grid.buses.columns.has(BUS_COUNT);
    const weightOf = (v: number) => busCount(this.grid, island.buses[v]);
    const losses = weighted ? weightedLosses(blocks, island.count, weightOf) : blocks;
    for (let v = 0; v < island.count; v++) {
      const bus = island.buses[v];
      results.island[bus] = firstBus;
      results.degree[bus] = degree(island, v);
      results.busLossPairs[bus] = losses.vertexLossPairs(v);
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        results.lineLossPairs[terminals.line(t)] = 0;
      }
    }
    for (let b = 0; b < blocks.count; b++) {
      if (blocks.size(b) > 2) continue;
      const line = island.soleLine(blocks.members[blocks.starts[b]], blocks.heads[b]);
      if (line !== NONE) results.lineLossPairs[line] = losses.bridgeLossPairs(b);
    }
    counts.full++;
  }

  private rank(counts: PathCounts): void {
    const { count, buses } = this.island;
    const { rankMass } = this.results;
    const mass = (this.mass = fit(this.mass, count));
    let restarted = false;
    for (let v = 0; v < count; v++) {
      const former = this.method === 'full' ? 0 : rankMass[buses[v]];
      mass[v] = former || 1;
      restarted ||= former > 0;
    }
    this.pageRank.solve(this.island, mass);
    for (let v = 0; v < count; v++) rankMass[buses[v]] = mass[v];
    if (restarted) counts.incremental++;
    else counts.full++;
  }
}
