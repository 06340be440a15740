// The entry of a thread that runs one job and ends.
import { parentPort, workerData } from 'node:worker_threads';
import { runInBackground } from '../../../libs/runtime/background.js';
import { runJob, toFault, type Job } from '../../../libs/history/jobs.js';

runInBackground();
try {
  parentPort!.postMessage({ pieces: runJob(workerData as Job) });
} catch (error) {
  parentPort!.postMessage(toFault(error));
}
