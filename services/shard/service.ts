import { unpack } from '../../libs/stages/codec.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import {
  takeAssignment,
  type Assignment,
  type AssignmentPlan,
} from '../../libs/runtime/assignment.js';
import type { Command } from '../../libs/stages/messages.js';
import { OversizeError } from '../../libs/log/ports.js';
import { SolverThreads } from '../../libs/rounds/solver-threads.js';
import { SpareCore } from '../../libs/rounds/spare-core.js';
import { shardMetrics } from './metrics.js';
import { Shard } from '../../libs/stages/shard/shard.js';
import { startRounds } from './rounds.js';
import { StudyPool } from './study-pool.js';
import type { Followed, FromThread, StudyThread } from './study-protocol.js';

/** Runs a shard for each partition that falls to this process, and the threads that study them. */
export async function startShards(context: ServiceContext): Promise<Assignment> {
  const { storage, logger } = context;
  const metrics = shardMetrics(context.metrics);
  const supervisor = new Supervisor();
  const threads = new SolverThreads();
  const solver = new SpareCore(threads);
  /** The studies that have reported on each partition that is held. */
  const studied = new Map<number, Set<string>>();

  function receive(message: FromThread) {
    const { partition } = message;
    if (message.type === 'reply') {
      storage.log.append(message.records).catch((error: unknown) => {
        if (error instanceof OversizeError)
          logger.error({ partition, reason: error.message }, 'study dropped');
        else if (!supervisor.signal.aborted) supervisor.fail(error);
      });
    } else if (message.type === 'failed') {
      logger.error({ partition, seq: message.seq, reason: message.reason }, 'study failed');
    } else {
      const { study, incremental, full } = message.run;
      if (studied.get(partition)?.add(study))
        metrics.studySeq.set({ partition, study }, message.seq);
      metrics.runs.inc({ study, path: 'incremental' }, incremental);
      metrics.runs.inc({ study, path: 'full' }, full);
      metrics.seconds.inc({ study }, message.seconds);
      if (study === 'security') metrics.roundSeconds.observe(message.seconds);
    }
  }
  /** Each follows every partition on a copy of its own. */
  const pools: Pick<StudyPool<StudyThread>, 'threadOf'>[] = [];
  const threadsOf = (partition: number) => pools.map((pool) => pool.threadOf(partition));

  function forget(partition: number) {
    for (const thread of threadsOf(partition)) thread.notify('forget', partition);
    for (const study of studied.get(partition)!) metrics.studySeq.remove({ partition, study });
    for (const gauge of [metrics.buses, metrics.seq]) gauge.remove({ partition });
    studied.delete(partition);
  }

  function planFor(partition: number): AssignmentPlan<Command, Shard> {
    let applied: Followed[] = [];
    return {
      name: `shard-${partition}`,
      topic: 'commands',
      partition,
      consumes: true,
      decode: unpack,
      restore(entries) {
        const shard: Shard = new Shard(partition, entries, (command) => {
          const isRequest = command.operation.type === 'report';
          applied.push(isRequest ? { ...command, totals: shard.totals() } : command);
        });
        studied.set(partition, new Set());
        for (const thread of threadsOf(partition))
          thread.notify('restore', { partition, entries, seq: shard.seq });
        return shard;
      },
      afterBatch(shard) {
        metrics.buses.set({ partition }, shard.totals().buses);
        metrics.seq.set({ partition }, shard.seq);
        if (applied.length === 0) return;
        solver.count(applied.length);
        const json = JSON.stringify(applied);
        for (const thread of threadsOf(partition)) thread.notify('follow', { partition, json });
        applied = [];
      },
      onAssigned: (lease) => lease.defer(() => forget(partition)),
    };
  }

  let assignment!: Assignment;
  await supervisor.assemble(async () => {
    supervisor.defer(() => threads.close());
    pools.push(
      supervisor.add(
        new StudyPool<StudyThread>('./study-thread.js', storage.partitions, { receive }),
      ),
      await startRounds(context, solver, receive, supervisor),
    );
    assignment = supervisor.add(await takeAssignment(context, 'shard', planFor));
  });
  return { done: supervisor.done, stop: () => supervisor.stop(), ready: () => assignment.ready() };
}
