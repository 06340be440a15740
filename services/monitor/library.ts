// The monitor, for programs. Its services load on demand, so a program that only analyses skips them.
import { readCompactGrid } from '../../libs/formats/read-grid.js';
import { DEFAULT_PORT } from '../../libs/client/address.js';
import { InputError, quote } from '../../libs/grid/errors.js';
import { fromGraph, type Graph } from '../../libs/grid/graphology.js';
import type { ClusterSettings } from './cluster-monitor.js';
import type { StartOptions } from './options.js';
import type { Monitor, RunningMonitor } from './running-monitor.js';

export type { Monitor, RunningMonitor };

interface LocalOptions extends Omit<StartOptions, 'grid'> {
  /** A graph, or the path of a grid file. */
  grid?: Graph | string;
}

export type MonitorOptions = LocalOptions & ClusterSettings;
export type ServeOptions = LocalOptions & { data: string };

const CLUSTER_OPTIONS = [
  'kafka',
  'redis',
  'name',
  'role',
  'trim',
  'replicas',
  'minInsyncReplicas',
  'maxMessageBytes',
] as const;
const LOCAL_OPTIONS = [
  'grid',
  'data',
  'host',
  'port',
  'tls',
  'partitions',
  'thresholds',
  'points',
  'feedSilence',
  'config',
  'logger',
  'checkpointMs',
  'retain',
  'snapshotEvents',
] as const;

/** Runs a monitor in memory, on a folder or on a cluster. Resolves once it is loaded and caught up. */
export async function createMonitor(options: MonitorOptions = {}): Promise<RunningMonitor> {
  // A misspelt `data` would otherwise give a monitor that keeps nothing.
  const known: string[] = [...LOCAL_OPTIONS, ...CLUSTER_OPTIONS];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`${quote(unknown)} is not an option; there are ${known.join(', ')}`);
  }
  const given = CLUSTER_OPTIONS.find((name) => options[name] !== undefined);
  if (given === undefined) return startLocally(options);
  const { kafka, redis } = options;
  if (!kafka || !redis) {
    throw new InputError(`${given} is for a cluster, which needs both kafka and redis`);
  }
  const { startOnCluster } = await import('./cluster-monitor.js');
  return startOnCluster({ ...options, kafka, redis, grid: await gridOf(options) });
}

/** Runs the monitor on a folder and a port. Resolves once it is loaded and caught up. */
export async function serve({ port = DEFAULT_PORT, ...options }: ServeOptions): Promise<Monitor> {
  if (options.data === undefined) {
    throw new InputError('serve needs a folder as data; createMonitor runs without one');
  }
  const monitor = await startLocally({ ...options, port });
  return { ...monitor, url: monitor.url! };
}

async function startLocally(options: LocalOptions): Promise<RunningMonitor> {
  const { startMonitor } = await import('./embedded.js');
  return startMonitor({ ...options, grid: await gridOf(options) });
}

async function gridOf({ grid }: LocalOptions) {
  return typeof grid === 'string' ? readCompactGrid(grid) : grid && fromGraph(grid);
}
