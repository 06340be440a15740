import { Counter, Gauge } from 'prom-client';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { follow } from '../../libs/runtime/follow.js';
import { Dispatcher, type Solver } from '../../libs/rounds/dispatcher.js';
import { WORKER_HEARTBEAT_MS, Workers } from '../../libs/rounds/workers.js';
import type { Supervisor } from '../../libs/runtime/supervisor.js';
import { StudyPool } from './study-pool.js';
import type { SecurityHost, SecurityThread, StudyHost } from './study-protocol.js';

/** Starts the threads of the power flow and the rounds, and shares the rounds' slices out. */
export async function startRounds(
  { storage, metrics, logger }: ServiceContext,
  threads: Solver,
  receive: StudyHost['receive'],
  supervisor: Supervisor,
): Promise<StudyPool<SecurityThread>> {
  const registers = [metrics];
  const slices = new Counter({
    name: 'gridwarden_round_slices_total',
    help: 'Slices of security rounds: solved by a thread or a worker, or lost with one and given again',
    labelNames: ['fate'],
    registers,
  });
  const known = new Gauge({
    name: 'gridwarden_study_workers',
    help: 'Study workers that take slices',
    registers,
  });
  const dispatcher = new Dispatcher(threads, (fate) => slices.inc({ fate }));
  const workers = new Workers(storage.log, dispatcher, (count) => {
    known.set(count);
    logger.info({ workers: count }, 'study workers');
  });
  const host: SecurityHost = {
    receive,
    solve: ({ job, slices: count, urgent }) => dispatcher.run(job, count, urgent),
  };
  const pool = supervisor.add(
    new StudyPool<SecurityThread>('./security-thread.js', storage.partitions, host),
  );
  supervisor.add(
    await follow(storage.log, 'rounds', (message) => {
      if (message.type !== 'wanted') return workers.receive(message);
      for (const partition of message.partitions) {
        pool.threadOf(partition).notify('report', { partition, request: message.request });
      }
    }),
  );
  if (storage.groups) supervisor.every(WORKER_HEARTBEAT_MS, () => workers.check());
  return pool;
}
