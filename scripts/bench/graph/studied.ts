import { Study, type StudyName } from '../../../libs/studies/centrality/study.js';
import type { Grid } from '../../../libs/grid/grid.js';

/** A grid's studies, which run in the order screening, PageRank, betweenness. */
export class Studied {
  private readonly study: Study;

  constructor(
    grid: Grid,
    private readonly buses: string[],
  ) {
    this.study = new Study(grid);
  }

  /** Milliseconds from the change until each study is done. */
  run(action?: 'outage' | 'restore', lines: string[] = []): Record<StudyName, number> {
    const ms = { screening: 0, pagerank: 0, betweenness: 0 };
    const startMs = performance.now();
    if (action) for (const id of lines) this.study.apply({ kind: 'line', action, id });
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
