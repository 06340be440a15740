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

export type StudyName = 'screening' | 'pagerank' | 'betweenness';

/** How many islands, or for betweenness large blocks, took each path. */
export interface StudyRun extends PathCounts {
  study: StudyName;
}

export interface StudyOptions {
  /** Forcing a method is for tests and benchmarks. A first run is always full. */
  method?: StudyMethod;
}

/**
 * Keeps N-1 screening, PageRank and betweenness current, looking only at islands that changed.
 *
 *     const study = new Study(grid);
 *     study.apply({ kind: 'line', action: 'outage', id: '7' });
 *     study.run();
 *     for (const part of study.report()) …
 */
export class Study {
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

  constructor(
    private readonly grid: Grid,
    { method = 'auto' }: StudyOptions = {},
  ) {
    this.method = method;
    this.results = new CentralityScores(grid);
    this.island = new IslandGraph(grid);
    this.betweenness = new BetweennessStudy(method);
    for (let bus = 0; bus < grid.buses.ids.length; bus++) this.touch(bus);
  }

  /** Applies a valid change to the grid, and notes what it touches. */
  apply(change: Change): void {
    if (change.kind === 'generator' || change.action === 'update') this.grid.apply(change);
    else if (change.kind === 'line') this.applyToLine(change);
    else this.applyToBus(change);
  }

  /** For each bus of a whole region that is put into the grid, or taken out, without `apply`. */
  touch(bus: number): void {
    if (bus >= this.isTouched.length) this.isTouched = fit(this.isTouched, bus);
    if (this.isTouched[bus]) return;
    this.isTouched[bus] = 1;
    this.touched.push(bus);
  }

  /** Brings every study up to date, the most urgent first. `onDone` must not change the grid. */
  run(onDone?: (run: StudyRun) => void): void {
    const { island, results } = this;
    results.reserve();
    const seeds = this.takeSeeds();
    const phase = (study: StudyName, studyIsland: (counts: PathCounts) => void) => {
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

  private applyToLine(change: Change): void {
    const { grid } = this;
    const conducted = change.action !== 'add' && grid.conducts(grid.lines.find(change.id));
    const line = grid.apply(change);
    if (grid.conducts(line) === conducted) return;
    this.touch(grid.lines.bus(line, 0));
    this.touch(grid.lines.bus(line, 1));
  }

  private applyToBus(change: Change): void {
    const { grid } = this;
    const { terminals } = grid.lines;
    const known = grid.buses.find(change.id);
    const wasInService = known !== NONE && grid.buses.inService(known);
    if (wasInService && change.action !== 'restore') {
      for (let t = terminals.first(known); t !== NONE; t = terminals.next(t)) {
        if (grid.conducts(t >> 1)) this.touch(terminals.bus(t ^ 1));
      }
    }
    const bus = grid.apply(change);
    if (grid.buses.inService(bus) !== wasInService) this.touch(bus);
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
    for (let v = 0; v < island.count; v++) {
      const bus = island.buses[v];
      results.island[bus] = firstBus;
      results.degree[bus] = degree(island, v);
      results.busLossPairs[bus] = blocks.vertexLossPairs(v);
      for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
        results.lineLossPairs[t >> 1] = 0;
      }
    }
    for (let b = 0; b < blocks.count; b++) {
      if (blocks.size(b) > 2) continue;
      const line = island.soleLine(blocks.members[blocks.starts[b]], blocks.heads[b]);
      if (line !== NONE) results.lineLossPairs[line] = blocks.bridgeLossPairs(b);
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
