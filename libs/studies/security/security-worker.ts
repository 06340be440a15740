import { workerData } from 'piscina';
import { Grid, type GridAttributes } from '../../grid/grid.js';
import { installChunk, type GridChunk } from '../../grid/chunk.js';
import type { Case } from './contingency-list.js';
import type { Security } from '../../powerflow/schemas.js';
import { SecurityAnalysis } from './analysis.js';
import type { SecuritySettings } from './settings.js';

export interface WorkerData {
  attributes: GridAttributes;
  tables: { slots: number[]; section: GridChunk }[];
  settings: SecuritySettings;
}

export interface Range {
  cases: Case[];
  /** Only the first answer carries the base case. */
  first: boolean;
}

let analysis: SecurityAnalysis | undefined;

function prepare({ attributes, tables, settings }: WorkerData): SecurityAnalysis {
  const grid = new Grid();
  grid.attributes = attributes;
  for (const { section: chunk, slots } of tables) installChunk(grid, chunk, slots);
  return new SecurityAnalysis(grid, settings);
}

export default function study({ cases, first }: Range): Partial<Security> {
  const prepared = (analysis ??= prepare(workerData as WorkerData));
  const contingencies = prepared.runAll(cases);
  return first ? { base: prepared.base, contingencies } : { contingencies };
}
