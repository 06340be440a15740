import { analyzeGrid } from '../studies/centrality/analyze.js';
import type { Reply } from './protocol.js';
import type { AsOf, WhatIfOptions } from './schemas.js';
import { InputError, messageOf } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { powerFlow, security } from '../studies/security/queries.js';
import { casesOf } from '../studies/security/contingency-list.js';
import type { LiveList } from '../studies/security/live/list.js';
import { answerPlan } from '../formats/schedule/request.js';
import { cascade } from '../studies/cascade/cascade.js';
import { rankCascades } from '../studies/cascade/ranking.js';
import { remedies } from '../studies/remedies/remedies.js';
import { attack } from '../research/attack/queries.js';
import {
  contingencies,
  evaluateContingencies,
  minCut,
  neighbourhood,
  path,
} from '../studies/islanding/queries.js';
import { DroppedError, type CheckpointEntries } from '../log/ports.js';
import { restoreGrid } from '../stages/saved-grid.js';
import type { Fork } from './what-if/fork.js';
import { whatIf } from './what-if/what-if.js';
import { resolveThresholds, type Thresholds } from '../alerts/thresholds.js';
import { faults } from '../studies/faults/faults.js';
import { exposures } from '../studies/islanding/exposure-query.js';
import { checkGrid } from '../formats/check/check.js';

/** Work that can take minutes. It gets a copy of its input and a thread that can be stopped. */
export type Job = { asOf?: AsOf } & (
  | { name: string; seq: number; entries: CheckpointEntries; options: unknown }
  | { name: 'whatif'; fork: Fork; options: WhatIfOptions }
);

/** The gateway has checked the options against the schema of the same name. */
const studies: Record<string, (grid: Grid, options: never) => object> = {
  contingencies,
  'contingencies/evaluate': evaluateContingencies,
  faults,
  check: checkGrid,
  mincut: minCut,
  path,
  neighbourhood,
  powerflow: powerFlow,
  security,
  'security/list': (grid, list: LiveList) => ({
    contingencies: casesOf(grid, { ...list, include: [] }).length,
  }),
  attack,
  remedies,
  cascade,
  'cascade/ranking': rankCascades,
};

export function isLong(name: string, options: unknown): boolean {
  const { depth } = options as { depth?: number };
  return (
    [
      'report',
      'security',
      'attack',
      'faults',
      'remedies',
      'cascade',
      'cascade/ranking',
      'plan',
    ].includes(name) ||
    (name === 'contingencies' && depth === 3)
  );
}

export function runStudy(
  name: string,
  grid: Grid,
  seq: number,
  options: unknown,
  thresholds: Thresholds = resolveThresholds(undefined),
): string[] {
  if (name === 'report') return [...analyzeGrid(grid, seq).json()];
  const result =
    name === 'exposures'
      ? exposures(grid, options as never, thresholds)
      : studies[name](grid, options as never);
  return [JSON.stringify({ seq, ...result })];
}

async function answerJob(job: Job): Promise<string[]> {
  if ('fork' in job) return [JSON.stringify(whatIf(job.fork, job.options))];
  const { name, seq, options } = job;
  const grid = restoreGrid(job.entries);
  if (name !== 'plan') return runStudy(name, grid, seq, options);
  // A schedule may be a workbook, whose reader is asynchronous.
  return [JSON.stringify({ seq, ...(await answerPlan(grid, options as never)) })];
}

export async function runJob(job: Job): Promise<string[]> {
  const pieces = await answerJob(job);
  return job.asOf ? withAsOf(pieces, job.asOf) : pieces;
}

/** Adds the field to an answer, which is a JSON object. */
export function withAsOf([first, ...rest]: string[], asOf: AsOf): string[] {
  return [`{"asOf":${JSON.stringify(asOf)},${first.slice(1)}`, ...rest];
}

export function toFault(error: unknown): Reply {
  if (error instanceof DroppedError) return { fault: error.message, status: 410 };
  return { fault: messageOf(error), status: error instanceof InputError ? 400 : 500 };
}
