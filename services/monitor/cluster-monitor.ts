// A member of a cluster, inside a user's program.
import { DEFAULT_NAME } from '../../libs/client/address.js';
import { InputError, quote } from '../../libs/grid/errors.js';
import { kafkaAccess, redisAccess } from '../../libs/log/cluster-access.js';
import type { TopicOptions } from '../../libs/log/kafka/topic-plan.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import { joinCluster } from './cluster.js';
import type { Composition } from './composition.js';
import { resolveOptions, type StartOptions } from './options.js';
import { runningMonitor, type RunningMonitor } from './running-monitor.js';

/** Credentials and certificates come from the environment, as they do for `gridwarden serve`. */
export interface ClusterSettings extends TopicOptions {
  /** Brokers, as `HOST:PORT` with commas between. */
  kafka?: string;
  /** A URL. */
  redis?: string;
  /** Begins the names of the monitor's topics, groups and keys. */
  name?: string;
  /** A `gateway` only sends and listens, and leaves the stages and thresholds to other processes. */
  role?: 'all' | 'gateway';
  /** Delete commands and results once they are checkpointed. */
  trim?: boolean;
}

export async function startOnCluster(
  options: StartOptions & ClusterSettings & { kafka: string; redis: string },
): Promise<RunningMonitor> {
  const { name = DEFAULT_NAME, role = 'all', grid, partitions, trim } = options;
  const { replicas, minInsyncReplicas, maxMessageBytes } = options;
  if (options.data !== undefined) {
    throw new InputError('a cluster keeps its data in Kafka; leave out data');
  }
  if (role !== 'all' && role !== 'gateway') {
    throw new InputError(`role must be all or gateway, not ${quote(role)}`);
  }
  if (role === 'gateway' && options.thresholds !== undefined) {
    throw new InputError("a gateway follows the router's thresholds; leave out thresholds");
  }
  const member = {
    ...resolveOptions(options),
    ...{ name, role, grid, partitions, trim, replicas, minInsyncReplicas, maxMessageBytes },
    list: options.list,
    kafka: kafkaAccess(options.kafka, process.env),
    redis: redisAccess(options.redis, process.env),
  };
  const supervisor = new Supervisor();
  let composition!: Composition;
  await supervisor.assemble(async () => {
    composition = await joinCluster(member, supervisor);
  });
  return runningMonitor(composition, supervisor);
}
