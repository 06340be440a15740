import type { Command } from 'commander';
import { letThreadsCompile } from '../../../libs/runtime/priority.js';
import { readConfig, type Config } from '../../../libs/runtime/config.js';
import { readTls } from '../../../libs/runtime/tls.js';
import { InputError } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { printReady, openLog, type ListenFlags } from '../output/start-up.js';
import { fitHeapTo, keepHeapTight } from '../../monitor/heap.js';
import type { RunningMonitor } from '../../monitor/running-monitor.js';
import type { FeedSettings } from '../../../libs/stages/router/telemetry/settings.js';
import { readPointFile } from '../input/point-file.js';
import { interrupted } from '../input/signals.js';
import type { ClusterFlags } from './serve-cluster.js';
import type { LiveList } from '../../../libs/studies/security/live/list.js';

export type { ListenFlags };

const CLUSTER_FLAGS = ['name', 'trim', 'replicas', 'min-insync-replicas', 'max-message-bytes'];

keepHeapTight();
letThreadsCompile();

/** Starts the monitor and says where it is. */
export async function startAndPrint(
  grid: Grid | undefined,
  flags: ListenFlags & Pick<ClusterFlags, 'retain'>,
  config: Config = readConfig(flags.config, process.env),
  feed: FeedSettings & { list?: LiveList } = {},
): Promise<RunningMonitor> {
  const { data, host, port, partitions } = flags;
  const logger = openLog(flags);
  const { startMonitor } = await import('../../monitor/embedded.js');
  const monitor = await startMonitor({
    grid,
    data,
    host,
    port,
    tls: readTls(flags.tlsCert, flags.tlsKey),
    partitions,
    retain: flags.retain,
    logger,
    config,
    thresholds: flags,
    ...feed,
  });
  const { buses } = monitor.summary();
  // An empty monitor may yet be given a grid of any size.
  if (buses > 0) fitHeapTo(buses);
  await printReady(monitor.url!, monitor.summary(), logger);
  return monitor;
}

export async function run(
  flags: ClusterFlags & { grid?: string },
  command: Command,
): Promise<void> {
  async function read() {
    if (flags.grid === undefined) return undefined;
    const grid = await (await import('../input/study-input.js')).readGridFile(flags.grid, flags);
    (await import('../output/short-check.js')).printShortCheck(grid);
    return grid;
  }
  if (flags.kafka !== undefined || flags.redis !== undefined) {
    return (await import('./serve-cluster.js')).serveCluster(flags, command, read);
  }
  const stray = command.options
    .find(
      (option) =>
        CLUSTER_FLAGS.includes(option.name()) &&
        command.getOptionValueSource(option.attributeName()) === 'cli',
    )
    ?.name();
  if (stray || flags.role !== 'all') {
    throw new InputError(`--${stray ?? 'role'} is for a cluster, which needs --kafka and --redis`);
  }
  // No variable here holds the grid, which is garbage once it is in the log.
  const monitor = await read().then(async (grid) => {
    const feed = { points: await readPointFile(flags, grid), feedSilence: flags.feedSilence };
    const list = await (await import('../input/live-list.js')).readLiveList(flags, grid);
    return startAndPrint(grid, flags, undefined, { ...feed, list });
  });
  await Promise.race([interrupted(), monitor.done]);
  await monitor.stop();
}
