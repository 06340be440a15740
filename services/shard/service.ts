import { Counter, Gauge, type Registry } from 'prom-client';
import { unpack } from '../../libs/stream/codec.js';
import type { ServiceContext } from '../../libs/stream/context.js';
import { Crew } from '../../libs/stream/crew.js';
import type { Command } from '../../libs/stream/messages.js';
import { runStage, type Running } from '../../libs/stream/runner.js';
import { Shard } from './shard.js';
import { StudyPool } from './study-pool.js';
import type { Followed } from './study-protocol.js';

function shardMetrics(registry: Registry) {
  const define = (name: string, help: string, ...labelNames: string[]) => ({
    name: `gridwarden_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  return {
    buses: new Gauge(define('partition_buses', 'Buses that a partition owns', 'partition')),
    seq: new Gauge(define('partition_seq', 'The last seq that a partition applied', 'partition')),
    studySeq: new Gauge(
      define('study_seq', 'The seq that a study describes', 'partition', 'study'),
    ),
    runs: new Counter(define('study_runs_total', 'Islands and blocks studied', 'study', 'path')),
    seconds: new Counter(define('study_seconds_total', 'Time spent on studies', 'study')),
  };
}

/** Runs a shard for every partition, and the threads that study them. */
export async function startShards(context: ServiceContext): Promise<Running> {
  const { backbone, logger } = context;
  const metrics = shardMetrics(context.metrics);
  const crew = new Crew();

  const pool = new StudyPool(backbone.partitions, (message) => {
    const { partition } = message;
    if (message.type === 'reply') {
      backbone.log.append(message.records).catch((error: unknown) => crew.fail(error));
    } else if (message.type === 'failed') {
      logger.error({ partition, seq: message.seq, reason: message.reason }, 'study failed');
    } else {
      const { study, incremental, full } = message.run;
      metrics.studySeq.set({ partition, study }, message.seq);
      metrics.runs.inc({ study, path: 'incremental' }, incremental);
      metrics.runs.inc({ study, path: 'full' }, full);
      metrics.seconds.inc({ study }, message.seconds);
    }
  });
  crew.add(pool);

  function startShard(partition: number) {
    let applied: Followed[] = [];
    return runStage<Command, Shard>(
      backbone,
      {
        name: `shard-${partition}`,
        topic: 'commands',
        partition,
        consumes: true,
        decode: unpack,
        restore(parts) {
          const shard: Shard = new Shard(partition, parts, (command) => {
            const isRequest = command.operation.type === 'report';
            applied.push(isRequest ? { ...command, totals: shard.totals() } : command);
          });
          pool.post({ type: 'restore', partition, parts, seq: shard.seq });
          return shard;
        },
        afterBatch(shard) {
          metrics.buses.set({ partition }, shard.totals().buses);
          metrics.seq.set({ partition }, shard.seq);
          if (applied.length === 0) return;
          pool.post({ type: 'commands', partition, json: JSON.stringify(applied) });
          applied = [];
        },
      },
      context,
    );
  }

  return crew.assemble(async () => {
    for (let partition = 0; partition < backbone.partitions; partition++) {
      crew.add(await startShard(partition));
    }
  });
}
