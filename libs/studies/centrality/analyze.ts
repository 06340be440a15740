import type { Grid } from '../../grid/grid.js';
import { ReportTable } from './report-table.js';
import { summarise } from '../../topology/totals.js';
import { recount } from '../../topology/recount.js';
import { CentralityStudy } from './study.js';
import { busBranch } from '../../topology/bus-branch/bus-branch.js';

/** Every number of a whole grid as it stands, on the calling thread. The grid is not changed. */
export function analyzeGrid(grid: Grid, seq = 0): ReportTable {
  const summary = summarise(seq, recount(grid));
  const study = new CentralityStudy(busBranch(grid).grid);
  study.run();
  return new ReportTable(summary, study.report());
}
