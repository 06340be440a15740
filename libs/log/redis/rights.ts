import type { Redis } from 'ioredis';
import { messageOf } from '../../grid/errors.js';

/** Why this Redis can never keep checkpoints, if so. Within a script, Redis 7.0 does not name a refused command. */
export async function unfitnessOf(redis: Redis, prefix: string): Promise<string | undefined> {
  const key = `${prefix}probe`;
  const probes = [
    ['TIME'],
    ['EVAL', 'return 1', 1, key],
    ['HGET', key, 'probe'],
    ['HMGET', key, 'probe'],
    ['HGETALL', key],
    ['HSET', key, 'probe', 1],
    ['HDEL', key, 'probe'],
  ] as const;
  for (const [command, ...args] of probes) {
    const refusal = await redis.call(command, args).then(() => '', messageOf);
    if (refusal.startsWith('READONLY')) {
      return 'it is a read-only replica; give the primary, or its sentinels';
    }
    if (/^(NOPERM|ERR unknown command)/.test(refusal)) {
      return `its user needs the command ${command}, and the keys ${prefix}*`;
    }
    if (/^(MOVED|CLUSTERDOWN)/.test(refusal)) return 'Redis Cluster is not supported';
  }
  return undefined;
}
