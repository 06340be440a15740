import { setFlagsFromString } from 'node:v8';
import { destination, pino } from 'pino';
import { readConfig, type Config } from '../../../libs/access/config.js';
import type { Grid } from '../../../libs/model/grid.js';
import type { Thresholds } from '../../../libs/model/thresholds.js';
import { startMonitor, type Monitor } from '../monitor.js';
import { interrupted } from '../signals.js';
import { readGridFile, type ReaderFlags } from '../study-input.js';
import { counted, write } from '../terminal.js';

export interface ListenFlags extends Thresholds, ReaderFlags {
  data: string;
  host: string;
  port: number;
  partitions?: number;
  logLevel: string;
  config?: string;
}

// Where memory is plentiful V8 lets a heap grow fourfold between collections, which on a large
// grid is gigabytes of garbage.
setFlagsFromString('--heap-growing-percent=25');

/** Starts the monitor and says where it is. */
export async function announce(
  grid: Grid | undefined,
  flags: ListenFlags,
  config: Config = readConfig(flags.config, process.env),
): Promise<Monitor> {
  const { data, host, port, partitions } = flags;
  const logger = pino({ level: flags.logLevel }, destination({ fd: 2, sync: true }));
  const monitor = await startMonitor({
    grid,
    data,
    host,
    port,
    partitions,
    logger,
    config,
    thresholds: flags,
  });
  const { buses, lines, seq } = monitor.summary();
  if (buses === 0) logger.warn('the grid is empty: give --grid, or send bus.add events');
  const size = `${counted(buses, 'bus', 'buses')} and ${counted(lines, 'line')}`;
  await write(`gridwarden is listening on ${monitor.url} with ${size}, at seq ${seq}\n`);
  return monitor;
}

export async function run(flags: ListenFlags & { grid?: string }): Promise<void> {
  const read = async () => (flags.grid === undefined ? undefined : readGridFile(flags.grid, flags));
  // No variable here holds the grid, which is garbage once it is in the log.
  const monitor = await read().then((grid) => announce(grid, flags));
  await Promise.race([interrupted(), monitor.done]);
  await monitor.stop();
}
