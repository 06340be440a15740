import type { Grid } from '../grid/grid.js';
import { CentralityStudy } from './centrality/study.js';
import { IslandingStudy } from './islanding/study.js';
import { SecurityStudy } from './security/study.js';
import type { LiveStudy } from './study.js';

export type StudyFactory = (grid: Grid) => LiveStudy;

/** The studies that the monitor keeps current. No result depends on their order. */
export const liveStudies: StudyFactory[] = [
  (grid) => new CentralityStudy(grid),
  (grid) => new IslandingStudy(grid),
  (grid) => new SecurityStudy(grid),
];
