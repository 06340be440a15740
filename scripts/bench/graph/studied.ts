import { CentralityStudy, type CentralityPhase } from '../../../libs/studies/centrality/study.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { LiveGrid } from '../../../libs/studies/live-grid.js';

/** A grid's studies, which run in the order screening, PageRank, betweenness. */
export class Studied {
  private readonly live: LiveGrid;
  private readonly study: CentralityStudy;

  constructor(
    grid: Grid,
    private readonly buses: string[],
  ) {
    this.live = new LiveGrid(grid);
    this.study = this.live.attach((view) => new CentralityStudy(view));
  }

  /** Milliseconds from the change until each study is done. */
  run(action?: 'outage' | 'restore', lines: string[] = []): Record<CentralityPhase, number> {
    const ms = { screening: 0, pagerank: 0, betweenness: 0 };
    const startMs = performance.now();
    if (action) for (const id of lines) this.live.apply({ kind: 'line', action, id });
    this.study.run(({ study }) => (ms[study] = performance.now() - startMs));
    return ms;
  }

  /** In the order of `buses`. */
  read(column: 'betweenness' | 'rankMass'): number[] {
    const byId = new Map<string, number>();
    for (const part of this.study.report()) {
      if ('buses' in part)
        part.buses.id.forEach((id, row) => byId.set(id, part.buses[column][row]));
    }
    return this.buses.map((id) => byId.get(id)!);
  }
}
