import { Counter } from 'prom-client';
import { limits } from '../../libs/grid/limits.js';
import type { Assignment } from '../../libs/runtime/assignment.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { SolverThreads } from '../../libs/rounds/solver-threads.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import { takeSlices } from './slice-taker.js';

/** A worker for the live security rounds. Its group gives it a partition of `slices` that no other reads. */
export function startStudyWorker(context: ServiceContext): Assignment {
  const { storage, logger, metrics } = context;
  const supervisor = new Supervisor();
  const threads = new SolverThreads();
  supervisor.defer(() => threads.close());
  const solved = new Counter({
    name: 'gridwarden_worker_slices_total',
    help: 'Slices of security rounds that this worker has solved',
    registers: [metrics],
  });
  let post: { partition: number; supervisor: Supervisor } | undefined;
  let confirmedAtMs = -Infinity;

  const membership = storage.groups!.join('study', limits.studyWorkers, (held) => {
    confirmedAtMs = performance.now();
    if (supervisor.signal.aborted || (post ? held.includes(post.partition) : held.length === 0))
      return;
    post?.supervisor.stop().catch(() => {});
    post = held.length > 0 ? { partition: held[0], supervisor: new Supervisor() } : undefined;
    if (post === undefined) return;
    logger.info({ role: 'study', partition: post.partition }, 'took over');
    post.supervisor.done.catch((error: unknown) => supervisor.fail(error));
    takeSlices(storage.log, post, threads, () => solved.inc()).catch((error: unknown) =>
      supervisor.fail(error),
    );
  });
  supervisor.add(membership);
  supervisor.defer(() => post?.supervisor.stop());
  return {
    done: supervisor.done,
    stop: () => supervisor.stop(),
    ready: () => performance.now() - confirmedAtMs < limits.sessionMs,
  };
}
