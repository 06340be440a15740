import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { plan } from '../../studies/plan/plan.js';
import { scheduleOfBytes } from './read.js';
import type { PlanAnswer, PlanRequest } from './schemas.js';

/** Reads the request's schedule, if it is a file, and studies it. */
export async function answerPlan(grid: Grid, request: PlanRequest): Promise<PlanAnswer> {
  const { schedule, outages, ...options } = request;
  const { name = 'schedule', text, base64, ...reading } = schedule ?? {};
  if ([outages, text, base64].filter((given) => given !== undefined).length !== 1)
    throw new InputError('give one of outages, schedule.text and schedule.base64');
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const bytes = base64 === undefined ? Buffer.from(text ?? '') : Buffer.from(base64, 'base64');
  const listed = outages ?? (await scheduleOfBytes(name, bytes, grid, { ...reading, warn }));
  return { ...plan(grid, { ...options, outages: listed }), warnings };
}
