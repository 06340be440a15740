import { analyzeGrid } from '../studies/centrality/analyze.js';
import type { Reply } from './protocol.js';
import type { AsOf, WhatIfOptions } from './schemas.js';
import { InputError, messageOf } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { powerFlow, security } from '../studies/security/queries.js';
import { casesOf } from '../studies/security/contingency-list.js';
import type { LiveList } from '../studies/security/live/list.js';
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
};

export function isLong(name: string, options: unknown): boolean {
  const { depth } = options as { depth?: number };
  return (
    ['report', 'security', 'attack', 'faults'].includes(name) ||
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

export function runJob(job: Job): string[] {
  const pieces =
    'fork' in job
      ? [JSON.stringify(whatIf(job.fork, job.options))]
      : runStudy(job.name, restoreGrid(job.entries), job.seq, job.options);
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
