import type { Command } from 'commander';
import { InputError } from '../../../libs/grid/errors.js';
import { restoreBackup } from '../../../libs/history/backup/restore.js';
import { kafkaAccess, redisAccess } from '../../../libs/log/cluster-access.js';
import type { TopicOptions } from '../../../libs/log/kafka/topic-plan.js';
import type { Origin } from '../../../libs/log/origin.js';
import type { Storage } from '../../../libs/log/ports.js';
import { write } from '../output/terminal.js';

interface RestoreFlags extends TopicOptions {
  data: string;
  kafka?: string;
  redis?: string;
  name: string;
  json?: boolean;
}

const CLUSTER_OPTIONS = [
  'kafka',
  'redis',
  'name',
  'replicas',
  'minInsyncReplicas',
  'maxMessageBytes',
];

export async function run(file: string, flags: RestoreFlags, command: Command): Promise<void> {
  const { data, kafka, redis, name } = flags;
  const given = (option: string) => command.getOptionValueSource(option) === 'cli';
  const isCluster = CLUSTER_OPTIONS.some(given);
  if (isCluster && !(kafka && redis))
    throw new InputError('a cluster needs both --kafka and --redis');
  if (isCluster && given('data'))
    throw new InputError('a cluster keeps its data in Kafka; leave out --data');

  async function open(origin: Origin): Promise<Storage> {
    if (!isCluster) {
      const { openEmbedded } = await import('../../../libs/log/embedded/open.js');
      return openEmbedded(data, undefined, origin);
    }
    const { openCluster } = await import('../../../libs/log/open-cluster.js');
    const { env } = process;
    return openCluster({
      ...flags,
      origin,
      kafka: kafkaAccess(kafka!, env),
      redis: redisAccess(redis!, env),
    });
  }
  const account = await restoreBackup(file, open);
  const text = `${isCluster ? `The cluster ${name}` : data} holds the monitor at seq ${account.seq}, as of ${account.time}. Start it with gridwarden serve.`;
  await write(`${flags.json ? JSON.stringify(account) : text}\n`);
}
