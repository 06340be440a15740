// One Kafka and one Redis for all the files that neither stop, wipe nor configure them.
import { kafkaLacks } from '../../scripts/local/kafka.js';
import { redisLacks } from '../../scripts/local/redis.js';
import { Servers } from '../../scripts/local/servers.js';

export default async function setup(project) {
  if (kafkaLacks() ?? redisLacks()) return;
  const servers = new Servers();
  await servers.start();
  project.provide('servers', { kafkaAddress: servers.kafkaAddress, redisUrl: servers.redisUrl });
  return () => servers.remove();
}
