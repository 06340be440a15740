import type { Command } from 'commander';
import { readConfig } from '../../../libs/runtime/config.js';
import { readTls } from '../../../libs/runtime/tls.js';
import { InputError, messageOf } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { resolveThresholds, thresholdNames } from '../../../libs/alerts/thresholds.js';
import { kafkaAccess, redisAccess } from '../../../libs/log/cluster-access.js';
import type { TopicOptions } from '../../../libs/log/kafka/topic-plan.js';
import { retainedMs } from '../../../libs/log/snapshots/retention.js';
import { Supervisor } from '../../../libs/runtime/supervisor.js';
import { joinCluster } from '../../monitor/cluster.js';
import { runs, type ProcessRole } from '../../monitor/composition.js';
import { printReady, openLog, type ListenFlags } from '../output/start-up.js';
import { fitHeapTo, fitHeapToMemory } from '../../monitor/heap.js';
import { readPointFile } from '../input/point-file.js';
import { interrupted } from '../input/signals.js';
import { warn, write } from '../output/terminal.js';

export interface ClusterFlags extends ListenFlags, TopicOptions {
  kafka?: string;
  redis?: string;
  name: string;
  role: ProcessRole;
  trim?: boolean;
  list?: string;
  retain?: string;
  points?: string;
  feedSilence?: number;
}

/** A last checkpoint waits for Kafka and Redis, which may be the very reason for stopping. */
const STOP_TIMEOUT_MS = 10_000;

function boundStopping({ signal }: Supervisor): void {
  const giveUp = () => {
    warn(`gridwarden: ${messageOf(signal.reason)}; no time is left for a last checkpoint`);
    process.exit(1);
  };
  signal.addEventListener('abort', () => setTimeout(giveUp, STOP_TIMEOUT_MS).unref());
}

async function start(
  supervisor: Supervisor,
  flags: ClusterFlags,
  command: Command,
  readGrid: () => Promise<Grid | undefined>,
): Promise<void> {
  const { name, role, host, partitions, trim, replicas, minInsyncReplicas, maxMessageBytes } =
    flags;
  const given = (flag: string) => command.getOptionValueSource(flag) === 'cli';
  if (!flags.kafka || !flags.redis)
    throw new InputError('a cluster needs both --kafka and --redis');
  if (given('data')) throw new InputError('a cluster keeps its data in Kafka; leave out --data');
  const logger = openLog(flags);
  if (
    !runs(role, 'router') &&
    [...thresholdNames, 'feedSilence', 'distributedSlack', 'reactiveLimits', 'rating'].some(given)
  ) {
    logger.warn("thresholds are taken from the router's flags, not from these");
  }
  if (!runs(role, 'alerter') && flags.retain !== undefined)
    logger.warn("retention follows the alerter's --retain, not this one");
  const config = readConfig(flags.config, process.env);
  const grid = await readGrid();
  const list =
    flags.list === undefined
      ? undefined
      : await (await import('../input/live-list.js')).readLiveList(flags, grid);
  const { url, gateway } = await joinCluster(
    {
      kafka: kafkaAccess(flags.kafka, process.env),
      redis: redisAccess(flags.redis, process.env),
      // The usual port is the gateway's, so that all four roles can start on one machine.
      address: {
        host,
        port: runs(role, 'gateway') || given('port') ? flags.port : 0,
        tls: readTls(flags.tlsCert, flags.tlsKey),
      },
      config,
      retainMs: flags.retain === undefined ? undefined : retainedMs(flags.retain),
      thresholds: resolveThresholds(flags),
      grid,
      list,
      points: await readPointFile(flags),
      feedSilence: flags.feedSilence,
      ...{ name, role, partitions, trim, logger, replicas, minInsyncReplicas, maxMessageBytes },
    },
    supervisor,
  );
  const summary = gateway?.feed.view.summary;
  if (role === 'alerter') fitHeapTo(0);
  else if (role !== 'all') fitHeapToMemory();
  else if (summary?.buses) fitHeapTo(summary.buses);
  if (summary) await printReady(url!, summary, logger);
  else await write(`gridwarden is listening on ${url} as ${role} of ${name}\n`);
}

export async function serveCluster(
  flags: ClusterFlags,
  command: Command,
  readGrid: () => Promise<Grid | undefined>,
): Promise<void> {
  const supervisor = new Supervisor();
  boundStopping(supervisor);
  // A process may wait long for the others, and must leave its groups if it is stopped meanwhile.
  void interrupted().then(() => supervisor.stop().catch(() => {}));
  start(supervisor, flags, command, readGrid).catch((error: unknown) => {
    if (!supervisor.signal.aborted) supervisor.fail(error);
  });
  await supervisor.done;
}
