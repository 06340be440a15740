// The entry of a thread that runs one job.
import { connectToParent } from '../../../libs/concurrency/thread.js';
import { runJob, toFault, type Job } from '../../../libs/history/jobs.js';
import type { Reply } from '../../../libs/history/protocol.js';
import { runAheadOfStudies } from '../../../libs/runtime/priority.js';

const handlers = {
  async run(job: Job): Promise<Reply> {
    try {
      return { pieces: await runJob(job) };
    } catch (error) {
      return toFault(error);
    }
  },
};
export type JobThread = typeof handlers;

runAheadOfStudies();
connectToParent(handlers);
