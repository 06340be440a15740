import { analyzeGrid } from '../studies/centrality/analyze.js';
import type { Reply } from './protocol.js';
import type { WhatIfOptions } from './schemas.js';
import { InputError, messageOf } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { powerFlow, security } from '../studies/security/queries.js';
import { attack } from '../research/attack/queries.js';
import {
  contingencies,
  evaluateContingencies,
  minCut,
  neighbourhood,
  path,
} from '../studies/islanding/queries.js';
import type { CheckpointEntries } from '../log/ports.js';
import { restoreGrid } from '../stages/saved-grid.js';
import type { Fork } from './what-if/fork.js';
import { whatIf } from './what-if/what-if.js';

/** Work that can take minutes. It gets a copy of its input and a thread that can be stopped. */
export type Job =
  | { name: string; seq: number; entries: CheckpointEntries; options: unknown }
  | { name: 'whatif'; fork: Fork; options: WhatIfOptions };

/** The gateway has checked the options against the schema of the same name. */
const studies: Record<string, (grid: Grid, options: never) => object> = {
  contingencies,
  'contingencies/evaluate': evaluateContingencies,
  mincut: minCut,
  path,
  neighbourhood,
  powerflow: powerFlow,
  security,
  attack,
};

export function isLong(name: string, options: unknown): boolean {
  const { depth } = options as { depth?: number };
  return (
    ['report', 'security', 'attack'].includes(name) || (name === 'contingencies' && depth === 3)
  );
}

export function runStudy(name: string, grid: Grid, seq: number, options: unknown): string[] {
  if (name === 'report') return [...analyzeGrid(grid, seq).json()];
  return [JSON.stringify({ seq, ...studies[name](grid, options as never) })];
}

export function runJob(job: Job): string[] {
  return 'fork' in job
    ? [JSON.stringify(whatIf(job.fork, job.options))]
    : runStudy(job.name, restoreGrid(job.entries), job.seq, job.options);
}

export function toFault(error: unknown): Reply {
  return { fault: messageOf(error), status: error instanceof InputError ? 400 : 500 };
}
