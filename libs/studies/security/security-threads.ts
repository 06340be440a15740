// The security analysis on worker threads. Each solves the base case once, then takes runs of
// contingencies as it becomes free.
import { availableParallelism } from 'node:os';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkFields, checkWhole, refuse } from '../../grid/options.js';
import { toChunk } from '../../grid/chunk.js';
import type { Security, SecurityOptions } from '../../powerflow/schemas.js';
import type { Case } from './contingency-list.js';
import type { Range, WorkerData } from './security-worker.js';
import { planSecurity, security, type Progress } from './security.js';
import { SECURITY_FIELDS } from './settings.js';

export interface ThreadOptions {
  /** By default one for each core, or none for a study that is done before they would start. */
  threads?: number;
  onProgress?: Progress;
}

/** In buses × contingencies, which is about a tenth of a microsecond each. */
const WORTH_THREADS = 3_000_000;
/** A long run keeps the kernel's lanes full. */
const RANGE = { most: 768, least: 64 };

/** The runs get shorter, so that the threads end together. */
function runsOf(cases: Case[], threads: number): Case[][] {
  const least = Math.min(RANGE.least, Math.ceil(cases.length / (4 * threads)));
  const runs: Case[][] = [];
  for (let first = 0; first < cases.length; first += runs.at(-1)!.length) {
    const share = Math.ceil((cases.length - first) / (3 * threads));
    runs.push(cases.slice(first, first + Math.min(RANGE.most, Math.max(least, share))));
  }
  return runs;
}

export async function securityOnThreads(
  grid: Grid,
  given: SecurityOptions & ThreadOptions = {},
): Promise<Security> {
  checkFields('the options', given, [...SECURITY_FIELDS, 'threads', 'onProgress']);
  const { threads: asked, onProgress, ...options } = given;
  const most = limits.securityThreads;
  checkWhole('threads', asked, 1, most);
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    refuse('onProgress', 'a function', onProgress);
  }
  const { cases, settings } = planSecurity(grid, options);
  const total = cases.length;
  if (total === 0 || (asked === undefined && total * grid.buses.count < WORTH_THREADS)) {
    return security(grid, options, onProgress);
  }

  const threads = Math.min(asked ?? availableParallelism(), most, total);
  const tables = [grid.buses, ...grid.equipment].map((table) => {
    // The same slots on every thread, so that the cases mean the same and the sums round alike.
    const slots = table.inOrder().sort((a, b) => a - b);
    return { slots, section: toChunk(grid, table, slots) };
  });
  const { Piscina } = await import('piscina');
  const pool = new Piscina({
    filename: new URL('security-worker.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    workerData: { attributes: grid.attributes, tables, settings } satisfies WorkerData,
  });
  try {
    let done = 0;
    const runs = runsOf(cases, threads).map(async (run, index) => {
      const range: Range = { cases: run, first: !index };
      const part = (await pool.run(range)) as Security;
      done += part.contingencies.length;
      onProgress?.(done, total);
      return part;
    });
    const parts = await Promise.all(runs);
    return { base: parts[0].base, contingencies: parts.flatMap((part) => part.contingencies) };
  } finally {
    await pool.destroy();
  }
}
