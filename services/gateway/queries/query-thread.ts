// The entry of a gateway's query thread. It reads the log through the gateway, and starts the jobs.
import { connectToParent, Thread } from '../../../libs/concurrency/thread.js';
import { messageOf } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import { toFault, type Job } from '../../../libs/history/jobs.js';
import type { Query, QueryHost, QueryThread, Reply } from '../../../libs/history/protocol.js';
import { QueryWorker } from '../../../libs/history/query-worker.js';
import { runInBackground } from '../../../libs/runtime/background.js';
import type { JobThread } from './job-thread.js';

runInBackground();

const gateway = connectToParent<QueryHost>({ answer } satisfies QueryThread);
const worker = new QueryWorker((topic, from) =>
  gateway.call('read', { topic, from }).catch((error: unknown) => {
    throw new Error(`the log cannot be read: ${messageOf(error)}`);
  }),
);
/** The worker takes one query at a time. Jobs run beside it. */
let queue: Promise<unknown> = Promise.resolve();
let jobs = 0;

async function answer(query: Query, signal: AbortSignal): Promise<Reply> {
  const turn = queue.then(() => {
    signal.throwIfAborted();
    return worker.answer(query);
  });
  queue = turn.then(
    () => {},
    () => {},
  );
  try {
    const outcome = await turn;
    return Array.isArray(outcome) ? { pieces: outcome } : await runInThread(outcome, signal);
  } catch (error) {
    return toFault(error);
  }
}

async function runInThread(job: Job, signal: AbortSignal): Promise<Reply> {
  signal.throwIfAborted();
  if (jobs >= limits.jobs)
    return { status: 429, fault: `${limits.jobs} long studies are running already` };
  const thread = new Thread<JobThread>(new URL('job-thread.js', import.meta.url));
  jobs++;
  try {
    return await thread.call('run', job, signal);
  } finally {
    jobs--;
    void thread.stop();
  }
}
