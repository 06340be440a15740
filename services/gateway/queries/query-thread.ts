// The entry of a gateway's desk. It reads the log through the gateway, and starts the jobs.
import { parentPort, Worker } from 'node:worker_threads';
import { runInBackground } from '../../../libs/runtime/background.js';
import type { FromWorker, Query, Reply, ToWorker } from '../../../libs/history/protocol.js';
import { limits } from '../../../libs/grid/limits.js';
import type { LogRecord } from '../../../libs/log/ports.js';
import { QueryWorker } from '../../../libs/history/query-worker.js';
import { toFault, type Job } from '../../../libs/history/jobs.js';

runInBackground();

const port = parentPort!;
const post = (message: FromWorker) => port.postMessage(message);
const wanted = new Set<number>();
const jobs = new Map<number, Worker>();
let reading: { resolve(records: LogRecord[]): void; reject(error: Error): void } | undefined;
let queue = Promise.resolve();

const worker = new QueryWorker(
  (topic, from) =>
    new Promise((resolve, reject) => {
      reading = { resolve, reject };
      post({ type: 'read', topic, from });
    }),
);

function reply(id: number, reply: Reply): void {
  jobs.delete(id);
  if (wanted.delete(id)) post({ type: 'reply', id, reply });
}

function startJob(id: number, job: Job): void {
  if (jobs.size >= limits.jobs) {
    return reply(id, { status: 429, fault: `${limits.jobs} long studies are running already` });
  }
  const thread = new Worker(new URL('job-thread.js', import.meta.url), { workerData: job });
  jobs.set(id, thread);
  thread.on('message', (answer: Reply) => reply(id, answer));
  thread.on('error', (error) => reply(id, toFault(error)));
}

async function answer(id: number, question: Query): Promise<void> {
  if (!wanted.has(id)) return;
  try {
    const outcome = await worker.answer(question);
    if (Array.isArray(outcome)) reply(id, { pieces: outcome });
    else if (wanted.has(id)) startJob(id, outcome);
  } catch (error) {
    reply(id, toFault(error));
  }
}

port.on('message', (message: ToWorker) => {
  if (message.type === 'ask') {
    wanted.add(message.id);
    queue = queue.then(() => answer(message.id, message.question));
  } else if (message.type === 'cancel') {
    wanted.delete(message.id);
    void jobs.get(message.id)?.terminate();
    jobs.delete(message.id);
  } else if (message.fault === undefined) {
    reading!.resolve(message.records);
  } else {
    reading!.reject(new Error(`the log cannot be read: ${message.fault}`));
  }
});
