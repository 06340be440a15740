// The entry of a thread that solves slices of the live security rounds.
import { connectToParent } from '../concurrency/thread.js';
import { JobSolver } from '../studies/security/live/job-solver.js';
import { runAheadOfStudies } from '../runtime/priority.js';
import type { Slice } from './dispatcher.js';

/** The job whose slices are still coming. A job of one slice, such as a quick pass, does not displace it. */
let kept: { id: string; solver: JobSolver } | undefined;

const handlers = {
  solve({ job, index, count }: Slice): string {
    if (count > 1 && kept?.id !== job.id) kept = undefined;
    const solver = kept?.id === job.id ? kept.solver : new JobSolver(job.text);
    if (count > 1) kept = { id: job.id, solver };
    return JSON.stringify(solver.solve(index, count));
  },
};
export type SolverThread = typeof handlers;

runAheadOfStudies();
connectToParent(handlers);
