import type { Grid } from '../grid/grid.js';
import { CentralityStudy } from './centrality/study.js';
import { IslandingStudy } from './islanding/study.js';
import type { LiveStudy } from './study.js';

type StudyClass = new (grid: Grid) => LiveStudy;

/** The studies that share a thread; the power flow and its rounds have their own. No result depends on their order. */
export const liveStudies: StudyClass[] = [CentralityStudy, IslandingStudy];
