// The entry of a gateway's query thread. It reads the log through the gateway, and starts the jobs.
import { connectToParent, Thread } from '../../../libs/concurrency/thread.js';
import { messageOf } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import { toFault, type Job } from '../../../libs/history/jobs.js';
import { Timelines } from '../../../libs/history/look-back/timelines.js';
import type {
  Archive,
  Head,
  ReadHistory,
  Query,
  QueryHost,
  QueryThread,
  Reply,
} from '../../../libs/history/protocol.js';
import { QueryWorker } from '../../../libs/history/query-worker.js';
import { DroppedError } from '../../../libs/log/ports.js';
import { runAheadOfStudies } from '../../../libs/runtime/priority.js';
import type { JobThread } from './job-thread.js';

const gateway = connectToParent<QueryHost>({ answer, snapshot } satisfies QueryThread);
const read: ReadHistory = (topic, from) => fromLog(gateway.call('read', { topic, from }));
const archive: Archive = {
  kept: () => fromLog(gateway.call('kept', undefined)),
  section: (snapshot, name) => fromLog(gateway.call('section', { snapshot, name })),
};
const worker = new QueryWorker(read, undefined, archive);
/** The worker takes one query at a time. Jobs run beside it. */
let queue: Promise<unknown> = Promise.resolve();
let jobs = 0;

async function fromLog<T>(call: Promise<T | null>): Promise<T> {
  const found = await call.catch((error: unknown) => {
    throw new Error(`the log cannot be read: ${messageOf(error)}`);
  });
  if (found === null) throw new DroppedError('that part of the history has just been dropped');
  return found;
}

async function snapshot(head: Head) {
  return (await Timelines.open(archive, read, await archive.kept(), Infinity)).snapshot(head);
}

async function answer(query: Query, signal: AbortSignal): Promise<Reply> {
  // Not on loading, since an urgent snapshot has the same entry and keeps the priority of events.
  runAheadOfStudies();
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
