import { Redis, type RedisOptions } from 'ioredis';
import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { backoffMs } from '../../concurrency/retry.js';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';

export interface RedisAccess {
  /** `redis://`, or `rediss://` for TLS. With `sentinel`, its host is the first sentinel's. */
  url: string;
  username?: string;
  password?: string;
  tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'>;
  sentinel?: {
    addresses: { host: string; port: number }[];
    primary: string;
    username?: string;
    password?: string;
  };
}

export const REDIS_BACKOFF = { firstMs: 50, longestMs: 1000 };
const SENTINEL_ANSWER_MS = 2000;

function optionsOf({ url, username, password, tls, sentinel }: RedisAccess): RedisOptions {
  const address = new URL(url);
  const secure = tls ?? (address.protocol === 'rediss:' ? {} : undefined);
  const retryStrategy = (failures: number) => backoffMs(REDIS_BACKOFF, failures);
  const options: RedisOptions = {
    db: Number(address.pathname.slice(1)),
    username: username ?? (decodeURIComponent(address.username) || undefined),
    password: password ?? (decodeURIComponent(address.password) || undefined),
    maxRetriesPerRequest: null,
    retryStrategy,
    // After a failover, the address leads to the new primary.
    reconnectOnError: (error) => error.message.startsWith('READONLY'),
  };
  if (!sentinel) {
    const host = address.hostname.replace(/^\[|\]$/g, '');
    const servername = isIP(host) ? undefined : host;
    return {
      ...options,
      host,
      port: Number(address.port || 6379),
      tls: secure && { ...secure, servername },
    };
  }
  return {
    ...options,
    sentinels: sentinel.addresses.map((given) => ({ ...given })),
    name: sentinel.primary,
    sentinelUsername: sentinel.username,
    sentinelPassword: sentinel.password,
    sentinelRetryStrategy: retryStrategy,
    sentinelCommandTimeout: SENTINEL_ANSWER_MS,
    // A frozen primary closes no connection, so the sentinels are listened to.
    failoverDetector: true,
    ...(secure && { tls: secure, sentinelTLS: secure, enableTLSForSentinelMode: true }),
  };
}

/** The URL itself may hold the password. */
export const cannotUseRedis = ({ url }: RedisAccess, reason: string): InputError =>
  new InputError(`cannot use Redis at ${new URL(url).host}: ${reason}`);

/** Resolves once Redis answers. From then on, commands wait out any loss of the connection. */
export function connectRedis(
  access: RedisAccess,
  onTrouble: (reason: string) => void,
): Promise<Redis> {
  const redis = new Redis(optionsOf(access));
  return new Promise((resolve, reject) => {
    let reason = 'it does not answer';
    const giveUp = () => {
      clearTimeout(timer);
      redis.disconnect();
      reject(cannotUseRedis(access, reason));
    };
    const timer = setTimeout(giveUp, limits.connectMs);
    let starting = true;
    redis.on('error', (error: Error & { code?: string }) => {
      reason = error.message || (error.code ?? reason);
      if (access.sentinel && /^All sentinels are unreachable[^:]*$/.test(reason)) {
        reason = `no sentinel names a primary for ${access.sentinel.primary}`;
      }
      if (starting && /^ERR|NOAUTH|WRONGPASS|certificate/.test(reason)) giveUp();
      else onTrouble(reason);
    });
    redis.once('ready', () => {
      starting = false;
      clearTimeout(timer);
      resolve(redis);
    });
  });
}
